import { compassDeg, wrapDeg } from '../../common/angles.js';
import { roundTo } from '../../common/numbers.js';
import type { TrackBasis, Verdict } from './agreement.js';
import type { PositionTrack } from './position-track.js';
import type { SignalTrack } from './signal-track.js';

/** Nearer than this, a fix says little of the robot's bearing. */
export const MIN_RANGE_M = 10;
export const MAX_FIX_AGE_S = 10;

/** What the tracker believes, for showing. */
export interface TrackView {
  readonly basis: TrackBasis;
  readonly bearingDeg: number | null;
  /** The r.m.s. error of the bearing. */
  readonly uncertaintyDeg: number | null;
  readonly rateDegPerS: number | null;
  /** What an isotropic antenna would read. */
  readonly levelDbm: number | null;
  readonly rangeM: number | null;
  readonly eastM: number | null;
  readonly northM: number | null;
  readonly fixAgeS: number | null;
  /** Since a source last reported, whether or not it heard the robot. */
  readonly readingAgeS: number | null;
  readonly droppedFixes: number;
  /** Signal bearing minus position bearing, when they clearly differ. Subtract this from the heading. */
  readonly disagreementDeg: number | null;
}

/** The robot's true bearing by a fresh fix alone, whatever the heading is. */
export function bearingByFix({ eastM, northM, rangeM, fixAgeS }: TrackView): number | undefined {
  const isKnown = (fixAgeS ?? Infinity) <= MAX_FIX_AGE_S && (rangeM ?? 0) >= MIN_RANGE_M;
  return isKnown && eastM !== null && northM !== null ? compassDeg(eastM, northM) : undefined;
}

/** @internal */
export function trackViewOf(
  verdict: Verdict | undefined,
  position: PositionTrack,
  signal: SignalTrack,
  headingDeg: number,
  nowMs: number,
): TrackView {
  const place = position.estimate(nowMs);
  const shown = (value: number | undefined, decimals = 2): number | null =>
    value === undefined ? null : roundTo(value, decimals);
  return {
    basis: verdict?.basis ?? 'searching',
    bearingDeg: verdict ? roundTo(wrapDeg(verdict.azimuthDeg + headingDeg), 3) % 360 : null,
    uncertaintyDeg: shown(verdict?.uncertaintyDeg),
    rateDegPerS: shown(verdict?.rateDegPerS),
    levelDbm: shown(signal.estimate(nowMs)?.levelDbm, 1),
    rangeM: shown(place?.rangeM),
    eastM: shown(place?.eastM),
    northM: shown(place?.northM),
    fixAgeS: shown(position.ageS(nowMs)),
    readingAgeS: shown(signal.clock.ageS(nowMs)),
    droppedFixes: position.droppedCount,
    disagreementDeg: shown(verdict?.disagreementDeg, 1),
  };
}
