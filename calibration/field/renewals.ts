import { mean } from '../../common/numbers.js';

const GAPS_KEPT = 24;
const MIN_GAPS = 4;
/** Even a long average changes at two readings running more often than this. */
const MAX_QUICK_SHARE = 0.05;

/** Tells a radio that holds its level, whose other readings only repeat the last renewal. */
export class Renewals {
  /** Readings since the level last changed. */
  #stillCount = 0;
  readonly #gaps: number[] = [];
  #lastDbm?: number;

  /** @param keptCount how many changes of the level it is judged by */
  constructor(private readonly keptCount = GAPS_KEPT) {}

  get mayBeHeld(): boolean {
    return !(mean(this.#gaps.map((gap) => Number(gap === 1))) >= MAX_QUICK_SHARE);
  }

  get isHeld(): boolean {
    return this.#gaps.length >= MIN_GAPS && this.mayBeHeld;
  }

  /** The mean number of readings from one change to the next. */
  get gap(): number {
    return mean(this.#gaps) || Infinity;
  }

  /** @returns whether the level has changed */
  add(rssiDbm: number): boolean {
    const lastDbm = this.#lastDbm;
    this.#lastDbm = rssiDbm;
    if (lastDbm === undefined) return false;
    this.#stillCount++;
    if (rssiDbm === lastDbm) return false;
    if (this.#gaps.push(this.#stillCount) > this.keptCount) this.#gaps.shift();
    this.#stillCount = 0;
    return true;
  }
}
