import type { Clock } from './clock.js';

/**
 * A deadline is slept in slices. When this process is itself too busy to read the port, as while
 * it solves an antenna, that uses up one slice, and the device is not blamed.
 */
const SLICES = 4;

export interface Deadline {
  readonly clock: Clock;
  readonly limitMs: number;
  /** Makes the error for when the time is up. */
  readonly late: () => Error;
  /** Ends the wait early, with the signal's reason as the error. */
  readonly signal?: AbortSignal;
}

/** The result of `work`, unless the deadline comes first. It leaves no timer behind. */
export async function within<T>(work: Promise<T>, deadline: Deadline): Promise<T> {
  const { clock, limitMs, late, signal } = deadline;
  const over = new AbortController();
  const stop = (): void => over.abort();
  const expire = async (): Promise<never> => {
    if (!signal?.aborted) await waitOut(clock, limitMs, over.signal);
    signal?.throwIfAborted();
    // The work is done, and `late` may do more than make an error.
    over.signal.throwIfAborted();
    throw late();
  };
  signal?.addEventListener('abort', stop);
  try {
    return await Promise.race([work, expire()]);
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

/** Waits until the time for an answer is up, or the signal aborts. */
export async function waitOut(clock: Clock, limitMs: number, signal: AbortSignal): Promise<void> {
  for (let slice = 0; slice < SLICES && !signal.aborted; slice++) {
    await slept(clock, limitMs / SLICES, signal);
  }
}

/** Sleeps, and tells whether it did so to the end without the signal aborting. */
export const slept = (clock: Clock, durationMs: number, signal: AbortSignal): Promise<boolean> =>
  clock.sleep(durationMs, signal).then(
    () => !signal.aborted,
    () => false,
  );
