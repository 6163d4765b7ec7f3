import { zeroVector, type ComplexVector } from '../../common/complex-matrix.js';
import { clamp, spaced } from '../../common/numbers.js';
import type { PortModel } from '../antenna/port-model.js';
import type { Structure } from '../antenna/structure.js';
import { lagrangeValues } from '../solver/disc/lagrange.js';
import { checkSolvable, solveStructure } from '../solver/solve.js';

/** With open ports nothing resonates sharply, so a cubic through knots this close is ample. */
const KNOT_STEP_SHARE = 0.02;
const CUBIC = 4;

/**
 * The port model at each of these rising frequencies. A disc is slow to solve, so where that saves
 * work it is solved at a few knots, and its impedances and fields are interpolated between them.
 */
export function modelsOver(
  structure: Structure,
  frequenciesMhz: readonly number[],
  onProgress?: (done: number, total: number) => void,
): PortModel[] {
  const [lowMhz, highMhz] = [frequenciesMhz[0], frequenciesMhz[frequenciesMhz.length - 1]];
  for (const edgeMhz of [lowMhz, highMhz]) checkSolvable(structure, edgeMhz);
  const isSlow = structure.ground.kind === 'disc';
  const solveAll = (all: readonly number[]): PortModel[] =>
    all.map((frequencyMhz, done) => {
      const model = solveStructure(structure, frequencyMhz);
      if (isSlow) onProgress?.(done + 1, all.length);
      return model;
    });
  const count = Math.max(Math.ceil((highMhz - lowMhz) / (KNOT_STEP_SHARE * lowMhz)) + 1, CUBIC);
  if (!isSlow || count >= frequenciesMhz.length) return solveAll(frequenciesMhz);

  const knots = solveAll(spaced(lowMhz, highMhz, count));
  return frequenciesMhz.map((frequencyMhz) => {
    const below = Math.floor(((count - 1) * (frequencyMhz - lowMhz)) / (highMhz - lowMhz));
    const first = clamp(below - 1, 0, count - CUBIC);
    return between(knots.slice(first, first + CUBIC), frequencyMhz);
  });
}

function between(knots: readonly PortModel[], frequencyMhz: number): PortModel {
  const shares = lagrangeValues(
    knots.map((knot) => knot.frequencyMhz),
    frequencyMhz,
  );
  const blend = (vectors: readonly ComplexVector[]): ComplexVector => {
    const { length } = vectors[0].re;
    const { re, im } = zeroVector(length);
    vectors.forEach((vector, knot) => {
      for (let k = 0; k < length; k++) {
        re[k] += shares[knot] * vector.re[k];
        im[k] += shares[knot] * vector.im[k];
      }
    });
    return { re, im };
  };
  const [{ impedanceOhm, lowestElevationDeg }] = knots;
  return {
    frequencyMhz,
    lowestElevationDeg,
    impedanceOhm: { size: impedanceOhm.size, ...blend(knots.map((knot) => knot.impedanceOhm)) },
    cone(elevationDeg) {
      const cones = knots.map((knot) => knot.cone(elevationDeg));
      return (azimuthDeg) => {
        const fields = cones.map((fieldsAt) => fieldsAt(azimuthDeg));
        return {
          vertical: blend(fields.map(({ vertical }) => vertical)),
          horizontal: blend(fields.map((one) => one.horizontal ?? zeroVector(impedanceOhm.size))),
        };
      };
    },
  };
}
