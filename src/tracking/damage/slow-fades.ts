const SPAN_READINGS = 4;
const MEMORY_READINGS = 500;
/** In dB²: a wild reading counts for no more, and chance alone gives the result about this much. */
const [MAX_SQUARE, CHANCE_VARIANCE] = [150, 0.5];

/**
 * Learns how far the level wanders from one reading to the next. A slow robot stays in each fade
 * for several readings, which must not then count as several proofs of a weak beam.
 */
export class SlowFades {
  /** Through the present beam, the latest last. */
  #levelsDbm: number[] = [];
  #variance = 0;
  #count = 0;

  /** In dB² a reading. */
  get variance(): number {
    return Math.max(this.#variance - CHANCE_VARIANCE, 0);
  }

  /** White noise adds as much to a change over one reading as over several, and a wander does not. */
  add(rssiDbm: number, isNewBeam: boolean): void {
    if (isNewBeam) this.#levelsDbm = [];
    const levelsDbm = this.#levelsDbm;
    if (levelsDbm.push(rssiDbm) <= SPAN_READINGS) return;
    const square = (i: number): number => Math.min((rssiDbm - levelsDbm[i]) ** 2, MAX_SQUARE);
    const variance = (square(0) - square(SPAN_READINGS - 1)) / (SPAN_READINGS - 1);
    this.#variance += (variance - this.#variance) / Math.min(++this.#count, MEMORY_READINGS);
    levelsDbm.shift();
  }
}
