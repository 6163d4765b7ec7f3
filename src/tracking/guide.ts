import { turnDeg, wrapDeg } from '../../common/angles.js';
import { BIN_COUNT, BIN_DEG, type Direction } from './belief.js';
import { normalDensity } from './reading-model.js';
import type { PositionEstimate } from './position-track.js';

/** Before any reading: how often the heading is right, a little out, or anything at all. */
const HEADING_ODDS = { right: 0.8, near: 0.12, any: 0.08 };
const RIGHT_HEADING_DEG = 3;
const NEAR_HEADING_DEG = 25;
/** Out of sight, the best path is this many times as likely to lie elsewhere. */
const BLOCKED_ODDS = 4;

/** Where the fixes put the robot. */
export interface Guide extends Direction {
  readonly rateDegPerS: number;
  readonly rangeM?: number;
}

/** By bin: where the strongest path should be, by the fixes alone. */
export function priorFrom(
  { azimuthDeg, uncertaintyDeg }: Guide,
  blockedShare: number,
): Float64Array {
  const { right, near, any } = HEADING_ODDS;
  return new Float64Array(BIN_COUNT).map((_, bin) => {
    const offDeg = turnDeg(azimuthDeg, bin * BIN_DEG);
    return (
      right * normalDensity(offDeg, uncertaintyDeg ** 2 + RIGHT_HEADING_DEG ** 2) +
      near * normalDensity(offDeg, uncertaintyDeg ** 2 + NEAR_HEADING_DEG ** 2) +
      (any + BLOCKED_ODDS * blockedShare) / 360
    );
  });
}

/** What the fixes say of the robot, from a mount that faces this way. */
export function guideOf(place: PositionEstimate, headingDeg: number): Guide {
  const { bearingDeg, uncertaintyDeg, rateDegPerS, rangeM } = place;
  return { azimuthDeg: wrapDeg(bearingDeg - headingDeg), uncertaintyDeg, rateDegPerS, rangeM };
}
