const MAX_KEPT = 256;

/** How often something has come lately. */
export class Arrivals {
  #timesMs: number[] = [];

  constructor(private readonly windowMs: number) {}

  get lastMs(): number | undefined {
    return this.#timesMs.at(-1);
  }

  note(nowMs: number): void {
    if (this.#timesMs.push(nowMs) > MAX_KEPT) this.#timesMs.shift();
  }

  /** 0 if none has come in the window, and undefined if too few have to tell. */
  rateHz(nowMs: number): number | undefined {
    const recent = this.#timesMs.filter((atMs) => nowMs - atMs <= this.windowMs);
    if (recent.length === 0) return 0;
    const spanMs = recent[recent.length - 1] - recent[0];
    // A few that came together, as from a buffer, say nothing of the rate.
    const isTelling = spanMs >= 500 || (recent.length === MAX_KEPT && spanMs > 0);
    return isTelling ? (1000 * (recent.length - 1)) / spanMs : undefined;
  }
}
