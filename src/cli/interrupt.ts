import { EsparError } from '../../common/errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Aborts at the first Ctrl-C or stop signal, so that work can end cleanly. A second one kills. */
export function interruption(): { signal: AbortSignal; release: () => void } {
  const controller = new AbortController();
  const release = (): void => {
    for (const name of SIGNALS) process.off(name, abort);
  };
  const abort = (): void => {
    // Not at once: while a file is being saved, signal-exit listens next, and kills if it is alone.
    setImmediate(release);
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, abort);
  return { signal: controller.signal, release };
}

/** Keeps the process alive until it is told to stop. */
export async function untilInterrupted(signal = interruption().signal): Promise<void> {
  if (signal.aborted) return;
  const alive = setInterval(() => undefined, 60_000);
  await new Promise((resolve) => signal.addEventListener('abort', resolve));
  clearInterval(alive);
}

/** Runs work that Ctrl-C ends cleanly, with the board put back. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const { signal, release } = interruption();
  try {
    return await work(signal);
  } catch (error) {
    throw signal.aborted ? new EsparError('INTERRUPTED', 'Stopped.') : error;
  } finally {
    release();
  }
}
