export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;

export function roundTo(value: number, decimals: number): number {
  const factor = 10 ** decimals;
  return Math.round(value * factor) / factor + 0;
}

/** 0, 1, … count − 1. */
export const indices = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** `count` evenly spaced values, both ends included. */
export const spaced = (first: number, last: number, count: number): number[] =>
  indices(count).map((i) => first + ((last - first) * i) / Math.max(count - 1, 1));

/** At most `most` of the items, evenly picked from the first on. */
export const thinned = <T>(items: readonly T[], most: number): T[] =>
  items.filter((_, n) => n % Math.ceil(items.length / most) === 0);

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;
export const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((v) => v * v)));

/** The value below which `share` of the values lie, interpolated. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** The first item with the highest score. */
export function bestOf<T>(items: readonly T[], scoreOf: (item: T) => number): T {
  let best = items[0];
  let bestScore = -Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (score > bestScore) [best, bestScore] = [item, score];
  }
  return best;
}

/** A power ratio in decibels, floored at −200 so that a perfect null is still a number. */
export const toDb = (ratio: number): number => 10 * Math.log10(Math.max(ratio, 1e-20));
export const fromDb = (levelDb: number): number => 10 ** (levelDb / 10);
