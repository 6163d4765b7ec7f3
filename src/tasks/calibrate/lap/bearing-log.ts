import type { DriveReading } from '../../../../calibration/field/readings.js';
import { compassDeg } from '../../../../common/angles.js';
import { clamp } from '../../../../common/numbers.js';
import type { Offset } from '../../../tracking/geodesy.js';

/** Between fixes further apart than this, the robot may have been anywhere. */
const MAX_GAP_MS = 6000;

export type Unplaced = Required<Pick<DriveReading, 'volts' | 'rssiDbm' | 'timeS'>>;
export type Placed = Unplaced & Required<Pick<DriveReading, 'bearingDeg' | 'rangeM'>>;

interface Stamped extends Offset {
  readonly atMs: number;
  /** As the readings count it. */
  readonly timeS: number;
}

/** Gives each reading its own bearing, on the line between the fixes before and after it. */
export class BearingLog {
  #last?: Stamped;
  #waiting: Unplaced[] = [];

  addReading(reading: Unplaced, nowMs: number): void {
    if (this.#last && nowMs - this.#last.atMs < MAX_GAP_MS) this.#waiting.push(reading);
  }

  /** @returns the readings since the last fix */
  addFix(to: Stamped): Placed[] {
    const [from, waiting] = [this.#last, this.#waiting];
    [this.#last, this.#waiting] = [to, []];
    if (!from || to.atMs - from.atMs > MAX_GAP_MS) return [];
    return waiting.map((reading) => {
      const share = clamp((reading.timeS - from.timeS) / (to.timeS - from.timeS), 0, 1) || 0;
      const [eastM, northM] = (['eastM', 'northM'] as const).map(
        (axis) => from[axis] + share * (to[axis] - from[axis]),
      );
      const bearingDeg = compassDeg(eastM, northM);
      return { ...reading, bearingDeg, rangeM: Math.hypot(eastM, northM) };
    });
  }
}
