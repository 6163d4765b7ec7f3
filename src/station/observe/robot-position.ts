import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../../common/clock.js';
import type { Fix } from '../../tracking/fix.js';
import type { LatLon } from '../../tracking/geodesy.js';

/** With the station's tick, that is once a second, before the tracker takes a fix to be overdue. */
const REPEAT_MS = 900;

export interface TimedFix {
  readonly atMs: number;
  readonly fix: Fix;
  /** It was posted or fixed by hand, and is believed however far it is from the last. */
  readonly isTrusted: boolean;
}

/** Where the robot is taken to be: at its own fixes, or at a fixed target that stands in for them. */
export class RobotPosition {
  /** The robot's own latest, whether or not it was used. */
  reported?: TimedFix;
  #repeatedMs = -Infinity;

  constructor(
    public target: LatLon | undefined,
    private readonly clock: Clock,
  ) {}

  /**
   * It is due at once even if it is the same, since any change of settings may bring a new tracker.
   * @returns whether it is another than before
   */
  setTarget(target: LatLon | undefined): boolean {
    const isOther = !isDeepStrictEqual(target, this.target);
    [this.target, this.#repeatedMs] = [target, -Infinity];
    return isOther;
  }

  /** @returns the fix, unless there is a fixed target */
  take(fix: Fix, isTrusted: boolean): TimedFix | undefined {
    this.reported = { atMs: this.clock.nowMs(), fix, isTrusted };
    return this.target ? undefined : this.reported;
  }

  /** The target as a parked robot would report it, when that is due. So a record replays it too. */
  repeat(): TimedFix | undefined {
    const atMs = this.clock.nowMs();
    if (!this.target || atMs - this.#repeatedMs < REPEAT_MS) return undefined;
    this.#repeatedMs = atMs;
    return { atMs, fix: { kind: 'fix', ...this.target, speedMps: 0 }, isTrusted: true };
  }
}
