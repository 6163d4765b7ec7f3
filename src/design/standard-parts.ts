import { bestOf, indices, roundTo } from '../../common/numbers.js';
import type { Match } from '../antenna/match.js';
import { mapParts } from './l-network.js';

/** IEC 60063. E24 strays from the geometric rule for historical reasons, so it is listed. */
const E24 = [
  1.0, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2.0, 2.2, 2.4, 2.7, 3.0, 3.3, 3.6, 3.9, 4.3, 4.7, 5.1, 5.6,
  6.2, 6.8, 7.5, 8.2, 9.1,
];
const geometric = (count: number): number[] =>
  indices(count).map((i) => roundTo(10 ** (i / count), 2));

const DECADES = {
  E6: E24.filter((_, i) => i % 4 === 0),
  E12: E24.filter((_, i) => i % 2 === 0),
  E24,
  E48: geometric(48),
  E96: geometric(96),
};

export type PartSeries = keyof typeof DECADES;

/** Nearest by ratio, as a tolerance is. */
export function nearestStandard(value: number, series: PartSeries): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  const step = bestOf([...DECADES[series], 10], (s) => -Math.abs(Math.log((s * decade) / value)));
  return Number((step * decade).toPrecision(3));
}

export const standardParts = (match: Match, series: PartSeries): Match =>
  mapParts(match, (value) => nearestStandard(value, series));
