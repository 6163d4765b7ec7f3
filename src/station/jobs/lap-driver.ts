import { minReadingCount } from '../../../calibration/field/coverage.js';
import { slept } from '../../../common/deadline.js';
import { InputError } from '../../../common/errors.js';
import type { Placed } from '../../tasks/calibrate/lap/bearing-log.js';
import type { LapView } from '../../tasks/calibrate/lap/coverage.js';
import type { Lap } from '../../tasks/calibrate/lap/lap.js';
import type { BookBeam } from '../../tracking/beam-book.js';
import type { BorrowedBoard } from '../board/board-lease.js';
import { POSTED } from '../state-schema.js';
import type { Station } from '../station.js';

/** Readings that come faster share their fading, and add little. */
const READING_INTERVAL_MS = 50;
const TICK_MS = 250;
/** Each write waits for the disk, so the readings are kept about once a second. */
const TICKS_A_WRITE = 4;

/** Runs a lap on the station's own fixes and readings, with its board on loan. */
export class LapDriver {
  #unkept: Placed[] = [];
  #beam?: BookBeam;
  #steering: Promise<unknown> = Promise.resolve();
  #failure?: { readonly error: unknown };
  readonly #ending = new AbortController();

  constructor(
    private readonly station: Station,
    private readonly board: BorrowedBoard,
    private readonly lap: Lap,
    private readonly keep: (readings: readonly Placed[]) => void,
  ) {}

  /** Ends the lap with the arc that there is. */
  finish(): void {
    const { setup, clock } = this.station;
    const { readingCount } = this.lap.view(clock.nowMs());
    const least = 2 * minReadingCount('drive', setup.elementCount);
    if (readingCount < least) {
      throw new InputError(
        'FIT_TOO_FEW',
        `The lap has only ${readingCount} readings, and a fit wants ${least}. Drive on, or cancel.`,
      );
    }
    this.#ending.abort();
  }

  /** @returns the label of the source of the readings */
  async run(signal: AbortSignal, onView: (view: LapView) => void): Promise<string> {
    const { lap } = this;
    const { senses, clock } = this.station;
    const unsubscribers = [
      senses.readings.subscribe(({ beam: { held, gainsDb }, rssiDbm, atMs, origin, others }) => {
        const { volts } = held;
        const interference = others && { ...others, volts };
        lap.addReading({ beam: { volts, gainsDb }, rssiDbm, origin, interference }, atMs);
        return this.#steer();
      }),
      senses.fixes.subscribe(({ fix, atMs, isTrusted }) => {
        this.#unkept.push(...lap.addFix(fix, atMs, isTrusted));
        return this.#steer();
      }),
    ];
    const ended = AbortSignal.any([signal, this.#ending.signal]);
    try {
      await senses.paced(READING_INTERVAL_MS, async () => {
        for (let tick = 0; tick === 0 || (await slept(clock, TICK_MS, ended)); tick++) {
          await this.#steer();
          if (tick % TICKS_A_WRITE === 0) this.keep(this.#unkept.splice(0));
          onView(this.#view());
        }
      });
    } finally {
      for (const unsubscribe of unsubscribers) unsubscribe();
      await this.#steering;
    }
    this.keep(this.#unkept.splice(0));
    if (this.#failure) throw this.#failure.error;
    signal.throwIfAborted();
    return senses.inputs.signalLabel ?? 'posted readings';
  }

  /** A source knows better than the lap why nothing comes from it. */
  #view(): LapView {
    const { senses, clock } = this.station;
    const view = this.lap.view(clock.nowMs());
    const wanting = senses.inputs.views.find(
      ({ role, label, status }) =>
        (role === 'robot' || role === 'signal') && label !== POSTED && status !== 'live',
    );
    return wanting && view.isTracking
      ? { ...view, advice: `${wanting.label}: ${wanting.detail}` }
      : view;
  }

  /** Resolves once the lap's beam has settled. A board that fails ends the run. */
  #steer(): Promise<unknown> {
    if (this.lap.isComplete) this.#ending.abort();
    const beam = this.lap.next(this.station.clock.nowMs());
    if (beam === this.#beam || this.#ending.signal.aborted) return this.#steering;
    this.#beam = beam;
    return (this.#steering = this.board.set(beam.volts).catch((error: unknown) => {
      this.#failure ??= { error };
      this.#ending.abort();
    }));
  }
}
