import { Arrivals } from './arrivals.js';
import type { Decoder, PositionReport, PositionRole } from './reports.js';

const MAX_REASONS = 3;
const MIN_RATE_WINDOW_MS = 10_000;

export interface FeedState {
  /**
   * `connecting` at first, `live` while the source gives what its role needs, `silent` when it can be
   * reached but does not, and `failed` when it cannot. The feed never stops trying.
   */
  readonly status: 'connecting' | 'live' | 'silent' | 'failed';
  /** For the operator: the cause, then the fix. */
  readonly detail: string;
  /** On the clock's `nowMs`. */
  readonly lastReportMs?: number;
  /** Messages that were damaged, came too fast, or gave no usable fix or heading. */
  readonly dropped: number;
  /** What the operator should know, whatever the status. */
  readonly warning?: string;
}

/** What has come lately. A rate is 0 for none, and undefined if too few have come to tell. */
export interface FeedTraffic {
  readonly fixHz?: number;
  readonly headingHz?: number;
  readonly messages: readonly string[];
}

export interface Expectations {
  /** With none, any report makes the source live. */
  readonly role?: PositionRole;
  readonly timeoutMs: number;
  /** What to do when nothing usable arrives, as a sentence. */
  readonly silenceAdvice: string;
  /** It outlives each connection, so that a lost fix and the chosen vehicle are not forgotten. */
  readonly decoder: Decoder;
}

const WORDS = { fix: 'position', heading: 'heading' };

/** Keeps account of what a source gives, and judges it by what its role needs. */
export class FeedStatus {
  dropped = 0;
  lastReportMs: number | undefined;
  lastBytesMs = -Infinity;
  /** Why there is no connection, unless silence ended it. */
  #failure: string | undefined;
  /** When the source was first reached, or reached again after a failure. */
  #reachedMs: number | undefined;
  #isReporting = false;
  /** The latest reasons for a drop, oldest first. */
  readonly #reasonsMs = new Map<string, number>();
  readonly #arrivals: Record<PositionReport['kind'], Arrivals>;
  readonly #needed: PositionReport['kind'] | undefined;

  constructor(private readonly expected: Expectations) {
    const windowMs = Math.max(MIN_RATE_WINDOW_MS, 3 * expected.timeoutMs);
    this.#arrivals = { fix: new Arrivals(windowMs), heading: new Arrivals(windowMs) };
    this.#needed = expected.role && (expected.role === 'heading' ? 'heading' : 'fix');
  }

  noteReached(nowMs: number): void {
    this.#failure = undefined;
    this.#reachedMs ??= nowMs;
  }

  noteFailure(message: string): void {
    [this.#failure, this.#reachedMs, this.#isReporting] = [message, undefined, false];
  }

  noteReport(kind: PositionReport['kind'], nowMs: number): void {
    this.#arrivals[kind].note(nowMs);
    if (kind === (this.#needed ?? kind)) [this.#isReporting, this.lastReportMs] = [true, nowMs];
  }

  noteDrop(reason: string, nowMs: number): void {
    this.dropped++;
    this.#reasonsMs.delete(reason);
    this.#reasonsMs.set(reason, nowMs);
    if (this.#reasonsMs.size > MAX_REASONS) this.#reasonsMs.delete([...this.#reasonsMs.keys()][0]);
  }

  traffic(nowMs: number): FeedTraffic {
    return {
      fixHz: this.#arrivals.fix.rateHz(nowMs),
      headingHz: this.#arrivals.heading.rateHz(nowMs),
      messages: this.expected.decoder.messages.all,
    };
  }

  condition(nowMs: number): [FeedState['status'], string] {
    const { timeoutMs, silenceAdvice, decoder } = this.expected;
    const isRecent = (atMs = -Infinity): boolean => nowMs - atMs < timeoutMs;
    if (this.#failure !== undefined) return ['failed', this.#failure];
    if (this.#isReporting && isRecent(this.lastReportMs)) return ['live', 'Receiving.'];
    if (this.#reachedMs === undefined) return ['connecting', 'Connecting.'];

    const needed = this.#needed;
    const wanted = needed ? WORDS[needed] : 'position or heading';
    const lack = decoder.lack?.(nowMs);
    if (isRecent(this.#reachedMs))
      return ['connecting', `Waiting for the first ${wanted}. ${lack ?? ''}`.trim()];

    const other = needed === 'fix' ? 'heading' : 'fix';
    const missing =
      needed &&
      (isRecent(this.#arrivals[other].lastMs)
        ? `It gives a ${WORDS[other]}, but no ${wanted}.`
        : `It gives no ${wanted}.`);
    const reasons = [...this.#reasonsMs].flatMap(([reason, atMs]) =>
      isRecent(atMs) ? reason : [],
    );
    const cause =
      reasons.length > 0
        ? `Data arrives, but ${reasons.join(', and ')}.`
        : isRecent(this.lastBytesMs)
          ? `Data arrives, but holds no ${wanted}. ${silenceAdvice}`
          : `Nothing has arrived for ${timeoutMs / 1000} s. ${silenceAdvice}`;
    return ['silent', `${missing ?? ''} ${lack ?? cause}`.trim()];
  }
}
