/** Allows a burst, and after it a steady rate. */
export class TokenBucket {
  #tokens: number;
  #atMs?: number;

  constructor(
    readonly burst: number,
    readonly perS: number,
  ) {
    this.#tokens = burst;
  }

  left(nowMs: number): number {
    const earned = (this.perS * (nowMs - (this.#atMs ?? nowMs))) / 1000;
    this.#atMs = nowMs;
    return (this.#tokens = Math.min(this.#tokens + earned, this.burst));
  }

  /** @returns false, taking nothing, if the bucket has too few */
  take(nowMs: number, count = 1): boolean {
    if (this.left(nowMs) < count) return false;
    this.#tokens -= count;
    return true;
  }

  /** How long until {@link take} will succeed. */
  waitMs(nowMs: number): number {
    return (1000 * Math.max(1 - this.left(nowMs), 0)) / this.perS;
  }
}
