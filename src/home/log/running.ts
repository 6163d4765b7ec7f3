// The writer of a home folder's log holds a lock, through which a reader learns which outing is still
// running, and has its last few seconds written before it reads.

import { systemClock } from '../../../common/clock.js';
import { BusyError } from '../../../common/errors.js';
import type { Home } from '../home.js';
import { askHolder, takeLock, type Lock } from '../lock.js';

const FLUSH = 'flush';
const [POLL_MS, POLL_COUNT] = [20, 100];

export interface RunningLog {
  /** Undefined while the log is switched off, or has no file yet. */
  readonly id: number | undefined;
  flush(): Promise<void>;
}

/** @returns undefined if another process has the lock */
export function answerReaders(home: Home, log: RunningLog): Promise<Lock | undefined> {
  let flushCount = 0;
  const answer = (question: string): string => {
    if (question === FLUSH) {
      flushCount++;
      void log.flush().then(() => flushCount--);
    }
    return `${log.id ?? 0} ${flushCount}`;
  };
  const refusal = (): Error => new BusyError('BUSY', 'Another process writes the log.');
  return takeLock(home.lockName('log'), { answer, refusal, patienceMs: 0 }).catch(() => undefined);
}

/** The running outing's id, once all of it so far is on the disk or two seconds have passed. */
export async function flushRunning(home: Home): Promise<number | undefined> {
  for (let polls = 0; ; polls++) {
    const answer = await askHolder(home.lockName('log'), polls === 0 ? FLUSH : undefined);
    const [id = 0, flushCount = 0] = (answer ?? '').split(' ').map(Number);
    if (!flushCount || polls === POLL_COUNT) return id || undefined;
    await systemClock.sleep(POLL_MS);
  }
}
