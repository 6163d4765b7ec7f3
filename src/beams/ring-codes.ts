// A table has fifteen thousand loads, and solving a diode's law for the bias of each would take as
// long as the search that found them. So each element's curve is sampled once, and interpolated.

import { indices } from '../../common/numbers.js';
import type { LoadSpace } from './load-space.js';

/** Close enough for an error of under a millivolt on a varicap's curve. */
const GAPS = 256;

/** The board's codes for any places of this space, place after place. */
export function codesMaker(space: LoadSpace): (places: readonly Float64Array[]) => number[] {
  const { reach, scale } = space.antenna;
  // The steps are finest at low bias, where a curve bends most.
  const voltsAt = (element: number, step: number): number =>
    reach[element].minV + (reach[element].maxV - reach[element].minV) * (step / GAPS) ** 2;
  const samples = indices(GAPS + 1).map((step) =>
    space.placeOf(reach.map((_, k) => voltsAt(k, step))),
  );
  const codes = (place: Float64Array): readonly number[] =>
    scale.codesFor(reach.map((_, k) => voltsAt(k, stepOf(samples, k, place[k]))));
  return (places) => places.flatMap(codes);
}

/** The fractional index at which an element's samples, which fall, pass `t`. */
function stepOf(samples: readonly Float64Array[], element: number, t: number): number {
  let low = 0;
  let high = GAPS;
  if (t >= samples[low][element]) return low;
  if (t <= samples[high][element]) return high;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (samples[middle][element] > t) low = middle;
    else high = middle;
  }
  return low + (samples[low][element] - t) / (samples[low][element] - samples[high][element]);
}
