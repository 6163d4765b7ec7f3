// A null or a low rear is asked for while steering, and its best summit may draw only one random
// start in fifty. So the starts are picked to be good and unlike each other, every climb is rough,
// and only the few that lead are finished.

import { bestOf, clamp, indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Box } from './climber.js';
import type { Goal } from './goal.js';
import type { LoadSpace } from './load-space.js';
import { MultiStart, type Summit } from './multi-start.js';

/** For seven elements or fewer. More elements have more summits, and get more. */
const STARTS = 120;
const MAX_STARTS = 600;
const SAMPLES_PER_START = 4;
const FINALISTS = 3;
/** Distances between places, with each element's range as 1. */
const START_SPACING = 0.6;
const SUMMIT_SPACING = 0.15;
const ROUGH_TOLERANCE_DB = 0.05;
const FINE_TOLERANCE_DB = 1e-3;

/**
 * The best place in one direction for a goal with quiet arcs.
 * @param before the place that the goal's cost is counted from
 */
export function searchDepth(
  space: LoadSpace,
  goal: Goal,
  azimuthDeg: number,
  before: Float64Array,
): Float64Array {
  const rough = new MultiStart(space, goal, ROUGH_TOLERANCE_DB, () => before);
  let bar = -Infinity;
  const summits = [before, ...startsFor(space, goal, azimuthDeg)].map((start) => {
    const summit = rough.climb(azimuthDeg, start, true, bar);
    bar = Math.max(bar, summit.score);
    return summit;
  });
  const fine = new MultiStart(space, goal, FINE_TOLERANCE_DB, () => before);
  const finalists = bestApart(space, summits, FINALISTS, SUMMIT_SPACING).map((place) =>
    fine.climb(azimuthDeg, place),
  );
  return fine.climb(azimuthDeg, bestOf(finalists, ({ score }) => score).place).place;
}

function startsFor(space: LoadSpace, goal: Goal, azimuthDeg: number): Float64Array[] {
  const count = Math.round(clamp(STARTS * (space.lower.length / 7) ** 2, STARTS, MAX_STARTS));
  // With no floor on the gain: a start may lie far below it, and still lead to the best summit.
  const unbounded = new MultiStart(space, goal, ROUGH_TOLERANCE_DB, () => undefined);
  const random = new Random(1);
  const samples = indices(count * SAMPLES_PER_START).map((): Summit => {
    const place = space.randomPlace(random);
    return { place, score: unbounded.score(azimuthDeg, place) };
  });
  return bestApart(space, samples, count, START_SPACING);
}

/** Up to `count` of the best places, passing over any within `spacing` of a better one taken. */
function bestApart(
  box: Box,
  scored: readonly Summit[],
  count: number,
  spacing: number,
): Float64Array[] {
  // A stuck element has no range, and adds no distance.
  const scales = box.upper.map((upper, k) =>
    upper > box.lower[k] ? 1 / (upper - box.lower[k]) : 0,
  );
  const taken: Float64Array[] = [];
  for (const { place } of [...scored].sort((a, b) => b.score - a.score)) {
    if (taken.length === count) break;
    if (taken.every((other) => distanceSquared(place, other, scales) > spacing * spacing))
      taken.push(place);
  }
  return taken;
}

function distanceSquared(a: Float64Array, b: Float64Array, scales: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) {
    const gap = (a[k] - b[k]) * scales[k];
    total += gap * gap;
  }
  return total;
}
