import { Random } from '../../../common/random.js';
import type { BeamBook } from '../beam-book.js';
import { adaptSettingsOf, type TrackingSettings } from '../settings.js';
import { Adapter } from './adapter.js';
import { BurstSplitter } from './burst-splitter.js';
import type { InterferenceReading } from './reading.js';

/** Makes an adapter when interference is first reported, and drops it when what it has learnt no longer holds. */
export class Adapting {
  #adapter?: Adapter;
  #bursts = new BurstSplitter();
  #reportedAtMs = 0;
  #isHeld = false;
  readonly #random: Random;

  constructor(
    private book: BeamBook,
    private settings: TrackingSettings,
    seed: number,
  ) {
    this.#random = new Random(seed);
  }

  at(nowMs: number): Adapter | undefined {
    if (this.#adapter && nowMs - this.#reportedAtMs > 1000 * this.settings.holdS)
      [this.#adapter, this.#bursts] = [undefined, new BurstSplitter()];
    return this.#adapter;
  }

  setBook(book: BeamBook): void {
    if (book.antenna !== this.book.antenna) this.#adapter = undefined;
    this.book = book;
    this.#adapter?.configure(book, adaptSettingsOf(this.settings));
  }

  setSettings(settings: TrackingSettings): void {
    this.settings = settings;
    this.setBook(this.book);
  }

  turnMount(byDeg: number): void {
    this.#adapter?.turnMount(byDeg);
  }

  /** @param isHeld the radio holds its level. Until that was found, readings were credited to the wrong beams. */
  add(
    reading: InterferenceReading,
    rssiDbm: number | undefined,
    isHeld: boolean,
    nowMs: number,
  ): void {
    const wasBursty = this.#bursts.isBursty;
    const split = this.#bursts.split(reading);
    if (isHeld !== this.#isHeld || wasBursty !== this.#bursts.isBursty) this.#adapter = undefined;
    [this.#isHeld, this.#reportedAtMs] = [isHeld, nowMs];
    this.#adapter ??= new Adapter(this.book, adaptSettingsOf(this.settings), this.#random);
    this.#adapter.add(split, rssiDbm);
  }
}
