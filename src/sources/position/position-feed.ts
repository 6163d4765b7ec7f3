import { BackOff, type RetryTiming } from '../../../common/back-off.js';
import type { Clock } from '../../../common/clock.js';
import { slept, within } from '../../../common/deadline.js';
import { HardwareError, messageOf } from '../../../common/errors.js';
import type { ByteStream } from '../../../common/serial.js';
import { TokenBucket } from '../../../common/token-bucket.js';
import { FeedStatus, type Expectations, type FeedState, type FeedTraffic } from './feed-status.js';
import { holdMsFor, Preference } from './preference.js';
import type { Decoded, PositionReport, PositionRole } from './reports.js';

export const RETRY_TIMING: RetryTiming = { firstRetryMs: 250, longestRetryMs: 5000 };
/** For the system to open or close a port or a socket. */
const PORT_MS = 5000;
/** Silence is counted in slices, so that a stall of this process costs the source only one. */
const SILENT_SLICES = 4;
/** Longer than any pause within a receiver's burst of sentences. */
const QUIET_MS = 200;
/** Far above any receiver's or autopilot's, and below what would hold up the steering. */
const [REPORT_BURST, REPORTS_A_SECOND] = [2000, 200];
const [BYTE_BURST, BYTES_A_SECOND] = [2 ** 22, 2 ** 19];

export interface PositionFeed {
  /** For people: "gpsd at 127.0.0.1:2947". */
  readonly label: string;
  readonly state: FeedState;
  readonly traffic?: FeedTraffic;
  /** No report follows the call. Never rejects, and is safe to repeat. */
  close(): Promise<void>;
}

export type RoleFeed = readonly [role: PositionRole, feed: PositionFeed];

/** Passes a source's traffic to and from another program. It outlives each connection. */
export interface Relay {
  /** Why it cannot. */
  readonly fault: string | undefined;
  readonly dropped: number;
  /** The source's connection, while there is one. */
  attach(stream: ByteStream | undefined): void;
  pass(bytes: Uint8Array): void;
  close(): Promise<void>;
}

/** What a feed needs to know of one source. */
export interface FeedPlan extends Expectations {
  readonly label: string;
  /** A connection may die unnoticed, so silence reopens it. A listening socket has no peer to lose. */
  readonly isListening: boolean;
  open(signal: AbortSignal): Promise<ByteStream>;
  /** Says whatever the source must be told, until that connection has ended. */
  readonly talk?: (stream: ByteStream, ended: AbortSignal) => Promise<void> | void;
  readonly relay?: Relay;
}

/** Keeps one source connected and decoded until it is closed. */
export class ReconnectingFeed implements PositionFeed {
  readonly label: string;
  readonly #closing = new AbortController();
  readonly #backOff: BackOff;
  readonly #status: FeedStatus;
  readonly #headings: Preference;
  readonly #bytes = new TokenBucket(BYTE_BURST, BYTES_A_SECOND);
  readonly #reports = {
    fix: new TokenBucket(REPORT_BURST, REPORTS_A_SECOND),
    heading: new TokenBucket(REPORT_BURST, REPORTS_A_SECOND),
  };
  readonly #keeping: Promise<void>;

  constructor(
    private readonly plan: FeedPlan,
    private readonly onReport: (report: PositionReport) => void,
    private readonly clock: Clock,
  ) {
    this.label = plan.label;
    this.#backOff = new BackOff(clock, RETRY_TIMING);
    this.#status = new FeedStatus(plan);
    this.#headings = new Preference(holdMsFor(plan.timeoutMs));
    this.#keeping = this.#keep();
  }

  get state(): FeedState {
    const { decoder, relay } = this.plan;
    const nowMs = this.clock.nowMs();
    const [status, detail] = this.#closing.signal.aborted
      ? (['failed', 'The source has been closed.'] as const)
      : this.#status.condition(nowMs);
    const { lastReportMs, dropped } = this.#status;
    const warning = [decoder.warning?.(nowMs), relay?.fault].filter(Boolean).join(' ') || undefined;
    return { status, detail, lastReportMs, dropped: dropped + (relay?.dropped ?? 0), warning };
  }

  get traffic(): FeedTraffic {
    return this.#status.traffic(this.clock.nowMs());
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#keeping;
  }

  async #keep(): Promise<void> {
    do {
      try {
        await this.#follow(await this.#open());
        // A port that is only silent is taken again at once, before another program takes it.
        this.#backOff.reset();
      } catch (error) {
        this.#status.noteFailure(messageOf(error));
      }
    } while (await this.#backOff.pause(this.#closing.signal));
    await this.plan.relay?.close();
  }

  async #open(): Promise<ByteStream> {
    const attempt = new AbortController();
    const opening = this.plan.open(attempt.signal);
    try {
      return await this.#bounded(opening, this.#closing.signal);
    } catch (error) {
      attempt.abort();
      // A port that opens after all would stay locked, and keep the process alive.
      opening.then((stream) => stream.close()).catch(() => null);
      throw error;
    }
  }

  #bounded<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
    const late = (): Error =>
      new HardwareError(
        'SOURCE_STUCK',
        `${this.label} did not answer in ${PORT_MS / 1000} s. Check its cable or the network.`,
      );
    return within(work, { clock: this.clock, limitMs: PORT_MS, late, signal });
  }

  /** Returns when the stream has fallen silent or the feed is closed, and throws if it is lost. */
  async #follow(stream: ByteStream): Promise<void> {
    const { timeoutMs, isListening, decoder, talk, relay } = this.plan;
    const ended = new AbortController();
    const end = (): void => ended.abort();
    let loss: Error | undefined;
    let silentSlices = 0;
    this.#status.noteReached(this.clock.nowMs());
    this.#closing.signal.addEventListener('abort', end);
    if (this.#closing.signal.aborted) end();
    decoder.breakOff?.();
    relay?.attach(stream);
    stream.onLost((cause) => {
      loss = cause;
      end();
    });
    stream.onData((bytes) => {
      silentSlices = 0;
      if (!ended.signal.aborted) this.#read(bytes);
    });
    const chores = [talk?.(stream, ended.signal), this.#flushWhenQuiet(ended.signal)];

    while (await slept(this.clock, timeoutMs / SILENT_SLICES, ended.signal)) {
      // The slice in which bytes last came does not count.
      if (++silentSlices > SILENT_SLICES && !isListening) end();
    }
    this.#closing.signal.removeEventListener('abort', end);
    relay?.attach(undefined);
    for (const chore of chores) await chore;
    await this.#bounded(stream.close());
    if (loss) {
      throw new HardwareError(
        'SOURCE_LOST',
        `The connection was lost (${loss.message}). It will be made again when the source is back.`,
      );
    }
  }

  async #flushWhenQuiet(ended: AbortSignal): Promise<void> {
    const { decoder } = this.plan;
    let seenMs: number | undefined;
    while (decoder.flush && (await slept(this.clock, QUIET_MS, ended))) {
      const { lastBytesMs } = this.#status;
      if (lastBytesMs === seenMs) this.#take(decoder.flush(this.clock.nowMs()));
      seenMs = lastBytesMs;
    }
  }

  #read(bytes: Uint8Array): void {
    const { decoder, relay } = this.plan;
    const nowMs = (this.#status.lastBytesMs = this.clock.nowMs());
    if (!this.#bytes.take(nowMs, bytes.length)) {
      this.#status.noteDrop(`it is over ${BYTES_A_SECOND / 1024} kB a second`, nowMs);
      decoder.breakOff?.();
      return;
    }
    relay?.pass(bytes);
    this.#take(decoder.push(bytes, nowMs));
  }

  #take(all: readonly Decoded[]): void {
    const nowMs = this.clock.nowMs();
    for (const decoded of all) {
      if (this.#closing.signal.aborted) return;
      if (decoded.kind === 'dropped') this.#status.noteDrop(decoded.reason, nowMs);
      else if (this.#isOutranked(decoded, nowMs)) continue;
      else if (this.#reports[decoded.kind].take(nowMs)) this.#report(decoded, nowMs);
      else this.#status.noteDrop(`it has over ${REPORTS_A_SECOND} reports a second`, nowMs);
    }
  }

  /** A mount has one heading, however many messages tell it. */
  #isOutranked(report: PositionReport, nowMs: number): boolean {
    if (!this.plan.role || report.kind !== 'heading' || !report.origin) return false;
    return !this.#headings.admits(report.origin, nowMs);
  }

  #report(report: PositionReport, nowMs: number): void {
    try {
      this.onReport(report);
      this.#status.noteReport(report.kind, nowMs);
      this.#backOff.reset();
    } catch (error) {
      // Thrown on from a socket's event, it would end the process.
      this.#status.noteDrop(`a report was refused (${messageOf(error)})`, nowMs);
    }
  }
}
