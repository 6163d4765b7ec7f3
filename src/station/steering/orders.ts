import { wholeDeg } from '../../../common/angles.js';
import { ALL_ROUND, type Aim, type BeamShape } from '../../beams/shape.js';
import type { LastState, Mode } from '../../home/last-state.js';
import { azimuthOf, shapeOnMount } from '../../model/aim.js';
import type { Rig } from '../../model/rig.js';
import type { Setup } from '../../model/setup.js';
import type { TrackingMode } from '../../tracking/tracker.js';

/** What the operator has asked for. It outlives a restart. */
export interface Orders {
  readonly mode: Mode;
  /** The bearing and width serve in manual mode; the nulls and the low rear also while tracking. */
  readonly aim: Aim;
  /** In manual mode, these instead of a beam. */
  readonly rawVolts?: readonly number[];
}

/** Volts for the board, with what they were made for. */
export interface Choice {
  readonly volts: readonly number[];
  readonly rig: Rig;
  /** Left out for raw volts. */
  readonly azimuthDeg?: number;
  /** Its nulls are azimuths. */
  readonly shape?: BeamShape;
  readonly isProbe?: boolean;
}

const FIRST_ORDERS: Orders = { mode: 'auto', aim: { bearingDeg: 0 } };

export const isTracking = (mode: Mode): mode is TrackingMode =>
  mode !== 'manual' && mode !== 'omni';

/** A target that has just been fixed is steered at, whatever the mode was. */
export const modeForTarget = (mode?: Mode): Mode => (mode === 'position' ? mode : 'auto');

export function ordersFrom(last: LastState | undefined, { elementCount }: Setup): Orders {
  if (!last) return FIRST_ORDERS;
  const { mode, aim, volts } = last;
  if (aim) return { mode, aim: mode === 'omni' && aim.widthDeg === 360 ? FIRST_ORDERS.aim : aim };
  return volts.length === elementCount
    ? { ...FIRST_ORDERS, mode: 'manual', rawVolts: volts }
    : FIRST_ORDERS;
}

/** The direction and shape that orders call for: in whole degrees on the mount, with nothing unused. */
export function onMount(
  { mode, aim }: Orders,
  headingDeg: number,
): { azimuthDeg: number; shape: BeamShape } {
  const asked = mode === 'omni' ? ALL_ROUND : aim;
  const { widthDeg, nullsDeg, nullDepthDb, nullTrade, lowRear, rearCostDb } = shapeOnMount(
    asked,
    headingDeg,
  );
  return {
    azimuthDeg: wholeDeg(azimuthOf(asked.bearingDeg, headingDeg)),
    shape: {
      ...(widthDeg && !isTracking(mode) && { widthDeg }),
      ...(nullsDeg?.length && { nullsDeg: nullsDeg.map(wholeDeg), nullDepthDb, nullTrade }),
      ...(lowRear && { lowRear, rearCostDb }),
    },
  };
}
