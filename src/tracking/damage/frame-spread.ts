import type { Patterns } from './faults.js';

const SPAN_READINGS = 4;
const [RECENT_READINGS, USUAL_READINGS] = [20, 200];
/** In dB². It starts at that of a robot that drives, and a wild reading counts for no more than the most. */
const [FIRST_VARIANCE, MAX_VARIANCE] = [15, 75];

/** Learns how far the level varies from one reading to the next, from beams that are read again soon. */
export class FrameSpread {
  /** The latest last. */
  readonly #readings: { readonly patterns: Patterns; readonly rssiDbm: number }[] = [];
  #recent = FIRST_VARIANCE;
  #usual = FIRST_VARIANCE;

  /** In dB². It rises as soon as a parked robot drives off, and falls slowly. */
  get variance(): number {
    return Math.max(this.#recent, this.#usual);
  }

  add(patterns: Patterns, rssiDbm: number): void {
    const readings = this.#readings;
    const before = readings.findLast((one) => one.patterns === patterns);
    if (readings.push({ patterns, rssiDbm }) > SPAN_READINGS) readings.shift();
    if (!before) return;
    const variance = Math.min((rssiDbm - before.rssiDbm) ** 2 / 2, MAX_VARIANCE);
    this.#recent += (variance - this.#recent) / RECENT_READINGS;
    this.#usual += (variance - this.#usual) / USUAL_READINGS;
  }
}
