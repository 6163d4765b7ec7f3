import type { Clock } from './clock.js';
import { slept } from './deadline.js';

export interface RetryTiming {
  readonly firstRetryMs: number;
  readonly longestRetryMs: number;
}

/** The pauses between attempts to reconnect: each twice the last, up to the longest. */
export class BackOff {
  #pauseMs: number;

  constructor(
    private readonly clock: Clock,
    private readonly timing: RetryTiming,
  ) {
    this.#pauseMs = timing.firstRetryMs;
  }

  /** @returns false if the signal aborted first */
  pause(signal: AbortSignal): Promise<boolean> {
    const pauseMs = this.#pauseMs;
    this.#pauseMs = Math.min(2 * pauseMs, this.timing.longestRetryMs);
    return slept(this.clock, pauseMs, signal);
  }

  reset(): void {
    this.#pauseMs = this.timing.firstRetryMs;
  }
}
