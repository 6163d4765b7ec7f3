const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type Listener = (...args: unknown[]) => void;

/** As much of `process` as is used. */
export interface GuardedProcess {
  readonly pid: number;
  on(event: string, listener: Listener): unknown;
  prependListener(event: string, listener: Listener): unknown;
  off(event: string, listener: Listener): unknown;
  rawListeners(event: string): unknown[];
  removeAllListeners(event: string): unknown;
  kill(pid: number, signal: string): unknown;
}

/**
 * Takes the ending signals back from a native library that has just claimed them, and sees that
 * `release` runs before the process ends.
 * @returns a function that lifts the guard
 */
export function guardExit(host: GuardedProcess, release: () => void): () => void {
  const guards = new Map<string, Listener>([['exit', release]]);
  for (const signal of ENDING_SIGNALS) {
    // Node installs its handler only for a signal's first listener, so all must go and come back.
    const listeners = host.rawListeners(signal) as Listener[];
    host.removeAllListeners(signal);
    for (const listener of listeners) host.on(signal, listener);
    guards.set(signal, () => {
      // A program that listens for the signal ends in its own time.
      if (host.rawListeners(signal).length > 1) return;
      release();
      lift();
      host.kill(host.pid, signal);
    });
  }
  function lift(): void {
    for (const [event, guard] of guards) host.off(event, guard);
  }
  // Going first, a guard still counts the listeners that were added with `once`.
  for (const [event, guard] of guards) host.prependListener(event, guard);
  return lift;
}
