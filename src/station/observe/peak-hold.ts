/** The greatest value of the present span of time and of the one before it. */
export class PeakHold {
  #peaks = [-Infinity, -Infinity];
  #span = -Infinity;

  constructor(private readonly spanMs: number) {}

  clear(): void {
    this.#span = -Infinity;
  }

  /** @returns the peak */
  add(value: number, nowMs: number): number {
    const span = Math.floor(nowMs / this.spanMs);
    if (span !== this.#span)
      this.#peaks = [-Infinity, span === this.#span + 1 ? this.#peaks[0] : -Infinity];
    this.#span = span;
    this.#peaks[0] = Math.max(this.#peaks[0], value);
    return Math.max(...this.#peaks);
  }
}
