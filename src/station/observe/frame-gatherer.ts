// A capture gives thousands of levels a second, each with its own time. They are gathered into one
// mean for each beam, so that the tracker's work and the board's moves do not grow with the traffic.

import type { SignalSource } from '../../../calibration/signal-source.js';
import { slept } from '../../../common/deadline.js';
import { messageOf } from '../../../common/errors.js';
import { roundTo } from '../../../common/numbers.js';
import type { Capture, TimedFrame } from '../../sources/capture/capture.js';
import type { SourceView } from '../state-schema.js';
import { OthersGatherer } from './others-gatherer.js';
import type { Level, Polling } from './signal-poller.js';
import { captureStatus, signalView, type SignalStatus } from './signal-view.js';

/** It runs from when a level has been acted on, so that a new beam has this long to be heard. */
const INTERVAL_MS = 24;
/** How soon to look again when there was no level. */
const IDLE_MS = 10;
const MAX_WAITING_LEVELS = 64;

/** Frames through one beam, or with none, a silence. */
interface Group {
  readonly startMs: number;
  endMs: number;
  sumDbm: number;
  frameCount: number;
}

/** Turns the peer's frames into levels, each with what else its beam heard, for as long as the capture is open. */
export class FrameGatherer {
  #dropped = 0;
  #failure?: string;
  /** The end of the last level that was published. No later one starts before it. */
  #publishedUntilMs = -Infinity;
  readonly #waiting: Group[] = [];
  readonly #others = new OthersGatherer();
  readonly #startMs: number;
  readonly #closing = new AbortController();

  constructor(
    readonly source: SignalSource,
    readonly capture: Capture,
    private readonly polling: Polling,
  ) {
    this.#startMs = polling.clock.nowMs();
    capture.frames.subscribe((frames) => {
      for (const frame of frames) {
        if (frame.isPeer) this.#add(frame);
        this.#others.add(frame);
      }
    });
    capture.start();
    void this.#run();
  }

  get view(): SourceView {
    const { capture } = this;
    const nowMs = this.polling.clock.nowMs();
    const status: SignalStatus = this.#failure
      ? ['failed', this.#failure]
      : captureStatus(capture, this.#startMs, nowMs);
    const ageMs = nowMs - capture.heardAtMs;
    return signalView(this.source.label, status, ageMs, capture.dropped + this.#dropped);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.source.close();
  }

  #add({ atMs, levelDbm }: TimedFrame): void {
    const { timeline } = this.polling.board;
    const last = this.#waiting.at(-1);
    const isInOrder = atMs >= (last?.endMs ?? this.#publishedUntilMs);
    if (last && atMs >= last.startMs && timeline.during(last.startMs, atMs)) {
      last.endMs = Math.max(last.endMs, atMs);
      last.sumDbm += levelDbm;
      last.frameCount++;
    } else if (isInOrder && timeline.during(atMs) && !this.#isRemainder(atMs)) {
      const group = { startMs: atMs, endMs: atMs, sumDbm: levelDbm, frameCount: 1 };
      if (this.#waiting.push(group) > MAX_WAITING_LEVELS)
        this.#dropped += this.#waiting.shift()?.frameCount ?? 0;
    } else this.#dropped++;
  }

  /**
   * A few frames are still on their way when a level moves the beam. As a second level for the old
   * beam, they would have the tracker leave the new one before it has been heard.
   */
  #isRemainder(atMs: number): boolean {
    const { timeline } = this.polling.board;
    const fromMs = this.#publishedUntilMs;
    return Boolean(timeline.during(fromMs, atMs)) && !timeline.during(fromMs, fromMs + INTERVAL_MS);
  }

  /** A beam through which the peer has been silent for `timeoutMs`, if there is one. */
  #silence(untilMs: number): Group[] {
    const { openedAtMs = Infinity, latest, delayMs, settings } = this.capture;
    const endMs = untilMs - delayMs;
    const startMs = endMs - settings.timeoutMs;
    const isSilent =
      startMs >= Math.max(openedAtMs, latest?.atMs ?? -Infinity, this.#publishedUntilMs) &&
      this.polling.board.timeline.during(startMs, endMs) &&
      !this.capture.fault;
    return isSilent ? [{ startMs, endMs, sumDbm: 0, frameCount: 0 }] : [];
  }

  /** Each turn takes all that waits, so no backlog builds up, and then rests for as many intervals. */
  async #run(): Promise<void> {
    const { clock } = this.polling;
    for (let pauseMs = IDLE_MS; ;) {
      // Taken before the pause, so that frames which waited for a busy process have been read.
      const lookedMs = clock.nowMs();
      if (!(await slept(clock, pauseMs, this.#closing.signal))) return;
      const groups = this.#waiting.length > 0 ? this.#waiting.splice(0) : this.#silence(lookedMs);
      await Promise.all(groups.map((group) => this.#publish(group)));
      pauseMs = Math.max(groups.length * INTERVAL_MS, IDLE_MS);
    }
  }

  async #publish(group: Group): Promise<void> {
    this.#publishedUntilMs = group.endMs;
    const settledMs = this.polling.board.timeline.settledSinceMs(group.endMs) ?? group.startMs;
    // A capture's first frames may be stamped before its header arrived.
    const openedMs = Math.min(this.capture.openedAtMs ?? Infinity, group.startMs);
    const others = this.#others.take(Math.max(settledMs, openedMs), group.endMs);
    try {
      if (!(await this.polling.onLevel(levelOf(group, others)))) this.#dropped += group.frameCount;
      this.#failure = undefined;
    } catch (error) {
      this.#failure = messageOf(error);
    }
  }
}

const levelOf = (
  { startMs, endMs, sumDbm, frameCount }: Group,
  others: Level['others'],
): Level => ({
  rssiDbm: frameCount > 0 ? roundTo(sumDbm / frameCount, 2) : undefined,
  startMs,
  endMs,
  origin: 'captured',
  frameCount,
  others,
});
