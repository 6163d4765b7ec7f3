import type { SignalSource } from '../../../calibration/signal-source.js';
import { BackOff } from '../../../common/back-off.js';
import type { Clock } from '../../../common/clock.js';
import { slept } from '../../../common/deadline.js';
import { messageOf } from '../../../common/errors.js';
import { NOT_HEARD } from '../../sources/signal/signal-host.js';
import type { Others } from '../../tracking/interference/reading.js';
import type { Origin } from '../../tracking/reading-clock.js';
import type { BoardOwner, Wanted } from '../board/board-owner.js';
import type { SourceView } from '../state-schema.js';
import { HEARD, signalView, SILENT_AFTER_MS, type SignalStatus } from './signal-view.js';

const RETRY_TIMING = { firstRetryMs: 250, longestRetryMs: 5000 };
const MOVING_PAUSE_MS = 5;

/** A level as a source measured it, between two times of the station's clock. */
export interface Level {
  /** Undefined if nothing was heard. */
  readonly rssiDbm: number | undefined;
  readonly startMs: number;
  readonly endMs: number;
  /** The beam that it was meant for, if the source knows. */
  readonly beamNumber?: number;
  readonly origin: Origin;
  /** How many captured frames it is the mean of; 0 if nothing was heard. */
  readonly frameCount?: number;
  readonly others?: Others;
}

export interface Polling {
  readonly board: BoardOwner<Wanted>;
  readonly clock: Clock;
  /** The least time from one reading to the next. */
  readonly intervalMs: () => number;
  /** @returns whether it was credited to a beam */
  readonly onLevel: (level: Level) => Promise<boolean>;
}

/** Reads a signal source for as long as it is open, whatever happens to it. */
export class SignalPoller {
  #failure?: string;
  #heardAtMs?: number;
  #hasRead = false;
  #dropped = 0;
  readonly #closing = new AbortController();

  constructor(
    readonly source: SignalSource,
    private readonly polling: Polling,
  ) {
    void this.#poll();
  }

  get view(): SourceView {
    const ageMs = this.polling.clock.nowMs() - (this.#heardAtMs ?? -Infinity);
    const status: SignalStatus = this.#failure
      ? ['failed', this.#failure]
      : !this.#hasRead
        ? ['connecting', 'No reading yet.']
        : ageMs < SILENT_AFTER_MS + this.polling.intervalMs()
          ? HEARD
          : ['silent', this.source.unheard ?? NOT_HEARD];
    return signalView(this.source.label, status, ageMs, this.#dropped);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.source.close();
  }

  async #poll(): Promise<void> {
    const { board, clock, intervalMs, onLevel } = this.polling;
    const { signal } = this.#closing;
    const backOff = new BackOff(clock, RETRY_TIMING);
    for (let pauseMs = 0; await slept(clock, pauseMs, signal);) {
      const startMs = clock.nowMs();
      const beamNumber = board.settled?.number;
      if (beamNumber === undefined) {
        pauseMs = board.held
          ? Math.max(board.held.settledAtMs - startMs, MOVING_PAUSE_MS)
          : intervalMs();
        continue;
      }
      const moved = board.untilMoved;
      try {
        const rssiDbm = await this.source.read(moved);
        this.#failure = undefined;
        this.#hasRead = true;
        if (rssiDbm !== undefined) this.#heardAtMs = clock.nowMs();
        backOff.reset();
        const endMs = clock.nowMs();
        const { interferenceDbm: levelDbm } = this.source;
        const others = levelDbm === undefined ? undefined : { levelDbm };
        if (!(await onLevel({ rssiDbm, startMs, endMs, beamNumber, origin: 'polled', others })))
          this.#dropped++;
      } catch (error) {
        if (moved.aborted) this.#dropped++;
        else {
          this.#failure = messageOf(error);
          await backOff.pause(signal);
        }
      }
      pauseMs = Math.max(startMs + intervalMs() - clock.nowMs(), 1);
    }
  }
}
