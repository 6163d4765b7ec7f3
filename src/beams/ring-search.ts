import { bestOf, indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Goal } from './goal.js';
import { between, type LoadSpace } from './load-space.js';
import { MultiStart, type Summit } from './multi-start.js';
import { imageAt } from './symmetry.js';

export interface RingEffort {
  /** Between the directions that get random starts. It must divide 360. */
  readonly anchorStepDeg: number;
  /** Random starts, for seven elements; more elements get more. */
  readonly startsPerAnchor: number;
  /** How many of an anchor's summits are also tried turned and mirrored. */
  readonly rivalsCopied: number;
  /** A summit this far below the best is still followed, as it may lead a few degrees on. */
  readonly rivalryDb: number;
  readonly toleranceDb: number;
}

const MAX_RIVALS = 3;
/** Places nearer than this in every coordinate are on one summit. */
const SAME_SUMMIT = 0.08;

/**
 * The best place for a goal turned to each whole degree. There are many local maxima, but each
 * drifts slowly as the goal turns: so the search is spent on a few anchor directions, and the
 * degrees between start from their summits.
 * @param before for each degree, the place that the goal's cost is counted from
 */
export function searchRing(
  space: LoadSpace,
  goal: Goal,
  effort: RingEffort,
  before?: readonly Float64Array[],
): Float64Array[] {
  const multiStart = new MultiStart(space, goal, effort.toleranceDb, (deg) => before?.[deg]);
  const anchors = searchAnchors(multiStart, effort, 360 / effort.anchorStepDeg);
  const best = fillBetween(anchors, multiStart, effort, 360);
  return best.map((summit, deg) => multiStart.noWorseThanBefore(deg, summit).place);
}

/**
 * The same for a symmetric antenna, and a goal that turns whole. Only the first half sector is
 * searched, and every other degree is an image of a direction between two of its degrees.
 */
export function searchSymmetricRing(
  space: LoadSpace,
  goal: Goal,
  effort: RingEffort,
  before?: readonly Float64Array[],
): Float64Array[] {
  const multiStart = new MultiStart(space, goal, effort.toleranceDb, (deg) => before?.[deg]);
  const count = space.lower.length;
  const gaps = Math.ceil(180 / count / effort.anchorStepDeg);
  const anchors = searchAnchors(multiStart, effort, gaps + 1);
  const best = fillBetween(anchors, multiStart, effort, gaps * effort.anchorStepDeg + 1).map(
    (summit, deg) => multiStart.noWorseThanBefore(deg, summit).place,
  );
  return indices(360).map((deg) => {
    const { sourceDeg, shift, sense } = imageAt(deg, count);
    const belowDeg = Math.floor(sourceDeg);
    const aboveDeg = Math.ceil(sourceDeg);
    const below = best[belowDeg];
    const above = best[aboveDeg];
    // Where the place before jumps, the floor on the gain has a corner.
    if (isNear(below, above) && (!before || isNear(before[belowDeg], before[aboveDeg]))) {
      return space.copyOf(between(below, above, sourceDeg % 1), shift, sense);
    }
    // The lead changes here, perhaps by way of a third summit that holds it for under a degree.
    const rivals = anchors[Math.round(sourceDeg / effort.anchorStepDeg)].map(({ place }) => place);
    const summits = [below, above, ...rivals].map((place) =>
      multiStart.climb(deg, space.copyOf(place, shift, sense)),
    );
    return bestOf(summits, ({ score }) => score).place;
  });
}

/** The leading summits at each of the first `anchorCount` anchors, best first. */
function searchAnchors(
  multiStart: MultiStart,
  effort: RingEffort,
  anchorCount: number,
): Summit[][] {
  const { space } = multiStart;
  const { anchorStepDeg, rivalryDb } = effort;
  const perTurn = 360 / anchorStepDeg;
  const anchors = indices(anchorCount).map((): Summit[] => []);
  const offer = (anchor: number, start: Float64Array, isFresh: boolean): Summit | undefined => {
    const summit = multiStart.climb(anchor * anchorStepDeg, start, isFresh);
    return admit(anchors[anchor], summit, rivalryDb) ? summit : undefined;
  };
  const explore = (anchor: number, start: Float64Array): void => {
    const found = offer(anchor, start, true);
    for (const sense of [1, perTurn - 1]) {
      for (let next = anchor, summit = found; summit;) {
        next = (next + sense) % perTurn;
        summit = next < anchorCount ? offer(next, summit.place, false) : undefined;
      }
    }
  };

  const random = new Random(1);
  const count = space.lower.length;
  anchors.forEach((_, anchor) => {
    const start = multiStart.before(anchor * anchorStepDeg);
    if (start) explore(anchor, start);
  });
  for (let round = 0; round < (effort.startsPerAnchor * count) / 7; round++) {
    anchors.forEach((_, anchor) => explore(anchor, space.randomPlace(random)));
  }
  // Even a calibrated ring is nearly symmetric, so a rare summit found once is found all round.
  anchors.forEach((rivals, anchor) => {
    for (const { place } of rivals.slice(0, effort.rivalsCopied)) {
      for (let image = 1; image < 2 * count; image++) {
        const sense = image < count ? 1 : -1;
        const turn = (sense * anchor) / perTurn + image / count;
        const target = Math.round(turn * perTurn) % perTurn;
        if (target >= anchorCount) continue;
        const copy = space.copyOf(place, image, sense);
        const isKnown = anchors[target].some((rival) => isNear(rival.place, copy, 2 * SAME_SUMMIT));
        if (!isKnown) explore(target, copy);
      }
    }
  });
  return anchors;
}

/** The best summit at each of the first `degreeCount` degrees. */
function fillBetween(
  anchors: Summit[][],
  multiStart: MultiStart,
  effort: RingEffort,
  degreeCount: number,
): Summit[] {
  const { anchorStepDeg, toleranceDb } = effort;
  const best = indices(degreeCount).map((deg): Summit => {
    const [leader] = anchors[Math.floor(deg / anchorStepDeg)];
    return deg % anchorStepDeg === 0 ? leader : { place: leader.place, score: -Infinity };
  });
  anchors.forEach((rivals, anchor) => {
    for (const rival of rivals) {
      for (const sense of [1, -1]) {
        for (let turn = 1, summit = rival; turn < anchorStepDeg; turn++) {
          const deg = (anchor * anchorStepDeg + sense * turn + 360) % 360;
          if (deg >= degreeCount) break;
          summit = multiStart.climb(deg, summit.place, turn === 1 && sense === 1);
          const leadDb = summit.score - best[deg].score;
          const wasWalked = leadDb < toleranceDb && isNear(summit.place, best[deg].place);
          if (leadDb > 0) best[deg] = summit;
          if (wasWalked) break;
        }
      }
    }
  });
  return best;
}

function isNear(a: Float64Array, b: Float64Array, reach = SAME_SUMMIT): boolean {
  for (let k = 0; k < a.length; k++) if (Math.abs(a[k] - b[k]) > reach) return false;
  return true;
}

/** Adds a summit to a list kept best first. Returns whether it is news to the neighbours. */
function admit(rivals: Summit[], summit: Summit, rivalryDb: number): boolean {
  if (rivals.length > 0 && !(summit.score > rivals[0].score - rivalryDb)) return false;
  const twin = rivals.findIndex((rival) => isNear(rival.place, summit.place));
  const riseDb = twin < 0 ? Infinity : summit.score - rivals[twin].score;
  if (riseDb <= 0) return false;
  if (twin >= 0) rivals.splice(twin, 1);
  rivals.push(summit);
  rivals.sort((a, b) => b.score - a.score);
  const kept = rivals.filter(({ score }) => !(score < rivals[0].score - rivalryDb));
  rivals.length = Math.min(kept.length, MAX_RIVALS);
  return riseDb > rivalryDb / 10 && rivals.includes(summit);
}
