import { RAD_PER_DEG } from '../../../common/angles.js';
import { zeroVector, type ComplexVector } from '../../../common/complex-matrix.js';
import type { PortModel } from '../../antenna/port-model.js';
import type { Footing } from './footings.js';
import type { GroundModel } from './ground-model.js';
import { neumannFactor, zenithWeights } from './harmonics.js';
import { addScaled, addShares, partOf } from './vectors.js';

export type Polarisation = 'vertical' | 'horizontal';

/**
 * The Fourier series in azimuth on one cone: each port's share of cos mφ and then of sin mφ, mode
 * after mode. The cone is given by the weights of the stored angles, for even modes and for odd.
 */
export type ConeSeries = (weights: readonly Float64Array[], part: Polarisation) => ComplexVector;

/**
 * The far fields of the rods and the metal together. A rod at φ′ gives ε·cos m(φ − φ′) of mode m's
 * vertical pattern, and ε·sin m(φ − φ′) of its horizontal one.
 */
export function discSeries(
  footings: readonly Footing[],
  currentsA: readonly ComplexVector[],
  { grid, patterns }: GroundModel,
): ConeSeries {
  const ports = currentsA.length;
  const portMoments = footings.map((footing) => portMomentsOf(footing, currentsA));

  return (weights, part) => {
    const series = zeroVector(2 * patterns.length * ports);
    const lagRad = part === 'vertical' ? 0 : Math.PI / 2;
    patterns.forEach((pattern, mode) => {
      const ofSources = zeroVector(grid.radiusCount * grid.heightCount);
      addShares(ofSources, neumannFactor(mode), weights[mode % 2], pattern[part]);
      const cosines = partOf(series, 2 * mode * ports, ports);
      const sines = partOf(series, (2 * mode + 1) * ports, ports);
      footings.forEach(({ radiusShares, azimuthRad }, rod) => {
        const ofHeights = zeroVector(grid.heightCount);
        addShares(ofHeights, 1, radiusShares[mode % 2], ofSources);
        const ofPorts = combine(ofHeights, portMoments[rod], ports);
        addScaled(cosines, Math.cos(mode * azimuthRad + lagRad), ofPorts);
        addScaled(sines, Math.sin(mode * azimuthRad + lagRad), ofPorts);
      });
    });
    return series;
  };
}

export function conesOf(
  seriesOf: ConeSeries,
  angleCount: number,
  ports: number,
): PortModel['cone'] {
  return (elevationDeg) => {
    const weights = zenithWeights((90 - elevationDeg) * RAD_PER_DEG, angleCount);
    const vertical = seriesOf(weights, 'vertical');
    const horizontal = seriesOf(weights, 'horizontal');
    const harmonics = new Float64Array(vertical.re.length / ports);
    return (azimuthDeg) => {
      fillHarmonics(harmonics, azimuthDeg * RAD_PER_DEG);
      const fields = { vertical: zeroVector(ports), horizontal: zeroVector(ports) };
      addShares(fields.vertical, 1, harmonics, vertical);
      addShares(fields.horizontal, 1, harmonics, horizontal);
      return fields;
    };
  };
}

/** A rod's moment for 1 A in each port, height after height of the grid. */
function portMomentsOf(
  { offset, momentsRad }: Footing,
  currentsA: readonly ComplexVector[],
): ComplexVector {
  const ports = currentsA.length;
  const total = zeroVector(momentsRad[0].length * ports);
  currentsA.forEach(({ re, im }, port) => {
    momentsRad.forEach((moments, n) => {
      for (let p = 0; p < moments.length; p++) {
        total.re[p * ports + port] += moments[p] * re[offset + n];
        total.im[p * ports + port] += moments[p] * im[offset + n];
      }
    });
  });
  return total;
}

/** Σ factorₖ·(slice k of `slices`), for complex factors. */
function combine(factors: ComplexVector, slices: ComplexVector, length: number): ComplexVector {
  const total = zeroVector(length);
  for (let k = 0, at = 0; k < factors.re.length; k++) {
    for (let i = 0; i < length; i++, at++) {
      total.re[i] += factors.re[k] * slices.re[at] - factors.im[k] * slices.im[at];
      total.im[i] += factors.re[k] * slices.im[at] + factors.im[k] * slices.re[at];
    }
  }
  return total;
}

/** cos 0, sin 0, cos φ, sin φ, cos 2φ, … by the angle sum. */
function fillHarmonics(harmonics: Float64Array, angleRad: number): void {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  harmonics[0] = 1;
  for (let at = 2; at < harmonics.length; at += 2) {
    harmonics[at] = harmonics[at - 2] * cos - harmonics[at - 1] * sin;
    harmonics[at + 1] = harmonics[at - 1] * cos + harmonics[at - 2] * sin;
  }
}
