import type { StationState } from '../../server/api-types.js';

/** Ages are rounded, and states are delayed, so one report's time seems to vary by less than this. */
const SAME_WITHIN_MS = 900;

type LastSeen = StationState['lastSeen'];

/** Each by this device's clock, as a Pi's may be wrong. */
export type Sightings = {
  readonly [Kind in keyof LastSeen]?: NonNullable<LastSeen[Kind]> & { readonly atMs: number };
};

/** What is known is kept, since a station that restarts has forgotten it. */
export function withSightings(was: Sightings, { fix, signal }: LastSeen, nowMs: number): Sightings {
  const timeOf = ({ ageS }: { ageS: number }, keptMs = -Infinity): number =>
    Math.abs(nowMs - 1000 * ageS - keptMs) < SAME_WITHIN_MS ? keptMs : nowMs - 1000 * ageS;
  return {
    fix: fix ? { ...fix, atMs: timeOf(fix, was.fix?.atMs) } : was.fix,
    signal: signal ? { ...signal, atMs: timeOf(signal, was.signal?.atMs) } : was.signal,
  };
}
