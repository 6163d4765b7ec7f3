import type { Clock } from '../../../common/clock.js';
import { HardwareError } from '../../../common/errors.js';
import type { LevelReader } from '../signal/signal-host.js';
import type { Capture } from './capture.js';

const LOOK_MS = 4;
/** tcpdump takes a moment to start, and a pipe's writer to notice its reader. */
const START_PATIENCE_MS = 3000;
/** Most of a sweep. A weak robot may be heard through only some beams. */
const MAX_READINGS_UNHEARD = 20;

/** Starts a capture, and resolves once frames can come. */
export async function whenOpen(
  capture: Capture,
  clock: Clock,
  signal?: AbortSignal,
): Promise<void> {
  const startMs = clock.nowMs();
  capture.start();
  while (capture.openedAtMs === undefined) {
    if (capture.inputFault) throw capture.inputFault;
    if (clock.nowMs() - startMs > START_PATIENCE_MS) throw idle(capture);
    await clock.sleep(LOOK_MS, signal);
  }
}

const idle = ({ input }: Capture): HardwareError =>
  new HardwareError('CAPTURE_IDLE', input.idleAdvice);

/** Reads a capture one level at a time, for a procedure that runs with no station. */
export function nextFrameReader(capture: Capture, clock: Clock): LevelReader {
  let unheardCount = 0;

  return async (signal) => {
    const startMs = clock.nowMs();
    capture.start();
    for (;;) {
      // Taken before the sleep, so that frames which waited for a busy process have been read.
      const lookedMs = clock.nowMs();
      await clock.sleep(LOOK_MS, signal);
      const { latest, inputFault, openedAtMs, delayMs, settings } = capture;
      if (latest && latest.atMs > startMs) return latest.levelDbm;
      if (inputFault) throw inputFault;
      if (openedAtMs === undefined) {
        if (lookedMs - startMs > START_PATIENCE_MS) throw idle(capture);
      } else if (lookedMs - Math.max(startMs, openedAtMs) >= settings.timeoutMs + delayMs) {
        const { fault } = capture;
        if (fault) throw fault;
        if (!latest && ++unheardCount >= MAX_READINGS_UNHEARD) throw capture.unheard;
        return undefined;
      }
    }
  };
}
