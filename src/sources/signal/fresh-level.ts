import type { Clock } from '../../../common/clock.js';
import { HardwareError } from '../../../common/errors.js';
import type { LevelReader } from './signal-host.js';

/** A fifth of the usual time between beacons. */
const POLL_MS = 20;

/** What a driver remembers of the last frame, however old that is. */
export interface LastFrame {
  readonly levelDbm: number;
  /** Anything that changes only when another frame arrives, such as a count of them. */
  readonly mark: string;
}

/** Why a driver tells of no frame. */
export interface Absence {
  /** The cause, then the fix. */
  readonly unheard: string;
  /** The robot's frames arrive, and the driver has no level for them. */
  readonly lacksLevel?: boolean;
}

export type FrameSampler = (signal: AbortSignal) => Promise<LastFrame | Absence>;

const QUIET =
  'The robot is not heard: it is connected, but no new frame comes. ' +
  'Keep traffic flowing from it, as with "ping -i 0.05".';

/** The first sample may be of a frame heard through an earlier beam, so this waits for another. */
export function freshLevelReader(
  sample: FrameSampler,
  timeoutMs: number,
  clock: Clock,
): LevelReader {
  let hasHadLevel = false;

  const read: LevelReader = async (signal) => {
    const endMs = clock.nowMs() + timeoutMs;
    let first: LastFrame | undefined;
    for (let isFirst = true; ; isFirst = false) {
      const found = await sample(signal);
      if ('mark' in found) {
        [first, hasHadLevel] = [first ?? found, true];
        if (found.mark !== first.mark) return found.levelDbm;
      }
      if (!isFirst && clock.nowMs() >= endMs) {
        const { unheard, lacksLevel }: Absence = 'mark' in found ? { unheard: QUIET } : found;
        // A driver that does give levels may lack one for a moment, as after associating.
        if (lacksLevel && !hasHadLevel) throw new HardwareError('SIGNAL_NO_LEVEL', unheard);
        read.unheard = unheard;
        return undefined;
      }
      await clock.sleep(Math.min(POLL_MS, timeoutMs), signal);
    }
  };
  return read;
}
