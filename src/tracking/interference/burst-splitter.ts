import { POSTED_STEP_S } from '../reading-clock.js';
import type { InterferenceReading } from './reading.js';

/** Stands for the address of a source that is known only by its bursts. */
export const UNNAMED = 'unnamed';
/** Readings through one beam that differ by this are of a burst and of a pause. */
const JUMP_DB = 8;
/** A reading this far above the pauses is of a burst. */
const BURST_DB = 5;
/** Each jump adds 1, and each reading leaves this share. */
const JUMPS = { kept: 0.998, on: 3 };

/** Splits a level that comes and goes into noise and a neighbour's bursts, as a capture would show them. */
export class BurstSplitter {
  #last?: { readonly volts: string; readonly levelDbm: number };
  #jumpCount = 0;
  #pauseDbm?: number;
  #isBursty = false;

  get isBursty(): boolean {
    return this.#isBursty;
  }

  split(reading: InterferenceReading): InterferenceReading {
    const { volts, levelDbm, captured } = reading;
    if (captured || levelDbm === undefined) return reading;
    const last = this.#last;
    this.#last = { volts: volts.join(), levelDbm };
    this.#jumpCount *= JUMPS.kept;
    if (last?.volts === this.#last.volts && Math.abs(levelDbm - last.levelDbm) > JUMP_DB) {
      const lowDbm = Math.min(levelDbm, last.levelDbm);
      this.#pauseDbm ??= lowDbm;
      // A lone wild reading is no burst: the pauses must share one level.
      if (Math.abs(lowDbm - this.#pauseDbm) < BURST_DB) this.#jumpCount++;
      if (!this.#isBursty) this.#pauseDbm += (lowDbm - this.#pauseDbm) / 2;
    }
    this.#isBursty ||= this.#jumpCount > JUMPS.on;
    if (!this.#isBursty || this.#pauseDbm === undefined) return reading;
    const isBurst = levelDbm > this.#pauseDbm + BURST_DB;
    // No null is below the noise, so a much lower reading corrects it quickly.
    const weight = levelDbm < this.#pauseDbm - BURST_DB ? 0.3 : 0.02;
    if (!isBurst) this.#pauseDbm += weight * (levelDbm - this.#pauseDbm);
    const burst = { address: UNNAMED, levelDbm, frameCount: 1, airtimeS: POSTED_STEP_S };
    const neighbours = isBurst ? [burst] : [];
    return { volts, levelDbm: this.#pauseDbm, captured: { neighbours, lengthS: POSTED_STEP_S } };
  }
}
