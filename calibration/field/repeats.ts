// Fading is new at each reading, but a wrong model is wrong in the same way whenever one beam is
// read toward one bearing. So what repeats of the residuals is their lack of fit.

import { turnDeg } from '../../common/angles.js';
import { clamp, mean } from '../../common/numbers.js';
import { robustDeviation } from '../least-squares.js';
import type { Site } from './instrument.js';
import type { DriveReading } from './readings.js';

/** Two readings are a repeat if they are this near in bearing, and too many apart to share a fade. */
const [MAX_APART_DEG, MIN_APART_COUNT] = [15, 8];
const PAIRS_A_READING = 8;
const MIN_PAIRS = 300;
const MAX_DEVIATIONS = 3;

export interface Repeats {
  /** The r.m.s. of what repeats of these values, one for each residual, less so many standard errors. */
  repeatableOf(values: ArrayLike<number>, errorCount: number): number;
  /** How many other readings each one repeats, on average. */
  readonly otherCount: number;
}

/**
 * Undefined if the beams hardly recur.
 * @param delay the readings by which a level comes after its beam
 */
export function repeatsOf(
  sites: readonly Site<DriveReading>[],
  leadCount: number,
  delay: number,
): Repeats | undefined {
  const rows = sites.flatMap(({ readings }) =>
    readings.slice(leadCount - delay, readings.length - delay),
  );
  const earlier = new Map<string, number[]>();
  const pairs = rows.flatMap(({ volts, bearingDeg }, n) => {
    const others = earlier.get(volts.join()) ?? [];
    earlier.set(volts.join(), [...others.slice(1 - PAIRS_A_READING), n]);
    const isNear = (m: number): boolean =>
      Math.abs(turnDeg(rows[m].bearingDeg, bearingDeg)) < MAX_APART_DEG;
    return others.filter((m) => n - m >= MIN_APART_COUNT && isNear(m)).map((m) => [m, n]);
  });
  if (pairs.length < MIN_PAIRS) return undefined;
  return {
    otherCount: (2 * pairs.length) / rows.length,
    repeatableOf(values, errorCount) {
      const deviation = robustDeviation(values);
      const tame = (n: number): number =>
        clamp(values[n], -MAX_DEVIATIONS * deviation, MAX_DEVIATIONS * deviation);
      const covariance = mean(pairs.map(([m, n]) => tame(m) * tame(n)));
      return Math.sqrt(
        Math.max(covariance - (errorCount * deviation ** 2) / Math.sqrt(pairs.length), 0),
      );
    },
  };
}
