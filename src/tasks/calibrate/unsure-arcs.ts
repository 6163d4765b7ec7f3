import { wholeDeg } from '../../../common/angles.js';
import { indices, roundTo } from '../../../common/numbers.js';

/** A beam that is expected to fall this far short is worth telling of. */
const UNSURE_DB = 0.4;

/** Clockwise, in true bearings. */
export interface UnsureArc {
  readonly fromDeg: number;
  readonly toDeg: number;
  /** The most that a beam in it is expected to fall short. */
  readonly shortfallDb: number;
}

/** @param shortfallsDb toward bearings that are evenly spaced all round, from the first */
export function unsureArcs(shortfallsDb: readonly number[], firstDeg: number): UnsureArc[] {
  const count = shortfallsDb.length;
  const at = (i: number): number => shortfallsDb[(i + count) % count];
  const arc = (first: number, length: number): UnsureArc => ({
    fromDeg: wholeDeg(firstDeg + ((first - 0.5) * 360) / count),
    toDeg: wholeDeg(firstDeg + ((first + length - 0.5) * 360) / count),
    shortfallDb: roundTo(Math.max(...indices(length).map((i) => at(first + i))), 1),
  });
  if (shortfallsDb.every((db) => db > UNSURE_DB))
    return [{ ...arc(0, count), fromDeg: 0, toDeg: 360 }];
  return indices(count)
    .filter((i) => at(i) > UNSURE_DB && at(i - 1) <= UNSURE_DB)
    .map((first) =>
      arc(
        first,
        indices(count).findIndex((i) => at(first + i) <= UNSURE_DB),
      ),
    );
}

export const arcWords = (arcs: readonly UnsureArc[]): string =>
  arcs
    .map(
      ({ fromDeg, toDeg, shortfallDb }) =>
        `from ${fromDeg}° to ${toDeg}° (about ${shortfallDb} dB)`,
    )
    .join(', and ');
