import { complex } from '../../../common/complex.js';
import { indices } from '../../../common/numbers.js';
import { wavenumberPerMm } from '../../../common/radio.js';
import { offCentreMm, type Rod } from '../../antenna/structure.js';
import type { SourceGrid } from './ground-model.js';
import { lagrangeValues } from './lagrange.js';
import type { Ring } from './profile.js';

/** Room for rods that are not quite as drawn: 3 mm outward and 4 mm upward at 2400 MHz. */
const SPARE_REACH_RAD = 0.16;
const SPARE_HEIGHT_RAD = 0.2;
/** Close to the rim the spare reach is only this share of the way there. */
const SPARE_CLEARANCE_SHARE = 1 / 4;
/** The series that the rim sets is cut at e to the minus this; the feed then holds to 0.02 Ω. */
const ACCURACY_NEPERS = 4;

/**
 * The rings of vertical dipoles that stand in for the rods. What a finite ground adds to the ideal
 * one's field is smooth everywhere above the disc, so a few Chebyshev points carry it. It is even
 * in height, and in radius it has the parity of its mode, so only the positive points are needed.
 *
 * @param extra points to add each way
 */
export function gridAround(
  rods: readonly Rod[],
  discRadiusMm: number,
  frequencyMhz: number,
  extra: number,
): SourceGrid {
  const radPerMm = wavenumberPerMm(frequencyMhz);
  const outermostMm = Math.max(...rods.map(offCentreMm));
  const reachMm =
    outermostMm +
    Math.min(SPARE_REACH_RAD / radPerMm, SPARE_CLEARANCE_SHARE * (discRadiusMm - outermostMm));
  const heightMm = Math.max(...rods.map((rod) => rod.heightMm)) + SPARE_HEIGHT_RAD / radPerMm;
  const clearanceMm = discRadiusMm - reachMm;

  // The rim is the nearest singularity, and sets how fast the series falls; waves add to the count.
  const countFor = (nepersPerDegree: number, lengthMm: number): number =>
    Math.ceil(Math.max(2, ACCURACY_NEPERS / (2 * nepersPerDegree)) + 0.6 * lengthMm * radPerMm) +
    extra;
  const stretch = Math.asinh(heightMm / clearanceMm);
  return {
    reachMm,
    heightMm,
    clearanceMm,
    radiusCount: countFor(Math.acosh(discRadiusMm / reachMm), reachMm),
    heightCount: countFor(Math.asinh(Math.PI / 2 / stretch), heightMm),
  };
}

/** The positive half of Chebyshev's points. */
const pointsOf = (count: number): number[] =>
  indices(count).map((i) => Math.sin((Math.PI * (i + 0.5)) / (2 * count)));

/** Heights are spaced in asinh(z / clearance), and so crowd low down where the rim is close. */
const stretchOf = (grid: SourceGrid, heightMm: number): number =>
  Math.asinh(heightMm / grid.clearanceMm);

/** Radius after radius, and at each radius from the lowest up. */
export function sourcesOf(grid: SourceGrid, frequencyMhz: number): Ring[] {
  const radPerMm = wavenumberPerMm(frequencyMhz);
  return pointsOf(grid.radiusCount).flatMap((outward) =>
    pointsOf(grid.heightCount).map((upward) => ({
      rho: complex(outward * grid.reachMm * radPerMm),
      z: Math.sinh(upward * stretchOf(grid, grid.heightMm)) * grid.clearanceMm * radPerMm,
    })),
  );
}

/** The share of each of the grid's radii in a current off centre, for even modes and for odd. */
export function radiusShares(grid: SourceGrid, offsetMm: number): Float64Array[] {
  const points = pointsOf(grid.radiusCount);
  const x = offsetMm / grid.reachMm;
  const even = lagrangeValues(squared(points), x * x);
  return [even, even.map((share, i) => (share * x) / points[i])];
}

/** Gives the share of each of the grid's heights in a current at any height. */
export function heightSharer(grid: SourceGrid): (heightMm: number) => Float64Array {
  const nodes = squared(pointsOf(grid.heightCount));
  const top = stretchOf(grid, grid.heightMm);
  return (heightMm) => lagrangeValues(nodes, (stretchOf(grid, heightMm) / top) ** 2);
}

const squared = (values: number[]): number[] => values.map((value) => value * value);
