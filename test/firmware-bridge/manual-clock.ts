import type { Clock } from '../../common/clock.js';

/** Lets every promise that can settle do so. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** A clock that moves only when the test moves it. */
export class ManualClock implements Clock {
  readonly sleepers = new Set<{ dueMs: number; wake: () => void }>();
  #nowMs = 0;

  nowMs = () => this.#nowMs;
  date = () => new Date(this.#nowMs);

  sleep(durationMs: number, signal?: AbortSignal) {
    return new Promise<void>((resolve, reject) => {
      signal?.throwIfAborted();
      const wake = () => {
        this.sleepers.delete(sleeper);
        signal?.removeEventListener('abort', wake);
        if (signal?.aborted) reject(new Error('The sleep was aborted.'));
        else resolve();
      };
      const sleeper = { dueMs: this.#nowMs + durationMs, wake };
      this.sleepers.add(sleeper);
      signal?.addEventListener('abort', wake);
    });
  }

  async finished<T>(work: Promise<T>): Promise<T> {
    const ended = Promise.allSettled([work]);
    while (!(await Promise.race([ended, settle()]))) await this.advance(1);
    return work;
  }

  async advance(durationMs: number) {
    const endMs = this.#nowMs + durationMs;
    for (;;) {
      await settle();
      const next = [...this.sleepers].sort((a, b) => a.dueMs - b.dueMs).at(0);
      if (!next || next.dueMs > endMs) break;
      this.#nowMs = Math.max(this.#nowMs, next.dueMs);
      next.wake();
    }
    this.#nowMs = endMs;
  }

  /** Time passes while no timer can run, as during a long computation. */
  stall(durationMs: number) {
    this.#nowMs += durationMs;
  }
}
