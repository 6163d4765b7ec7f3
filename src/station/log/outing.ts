import type { Clock } from '../../../common/clock.js';
import { clamp } from '../../../common/numbers.js';
import type { OutingFiles, QueuedBlock } from '../../home/log/writer.js';
import { FORMAT_VERSION } from '../../home/stored-file.js';
import { MAX_DATE_MS, type BlockHeader, type LogRecord } from '../../tasks/log/records.js';

export type Untimed<R = LogRecord> = R extends LogRecord ? Omit<R, 'timeMs'> : never;

/** A change of any of these begins another outing. */
export type OutingKind = Pick<BlockHeader, 'simulated' | 'demo' | 'elementCount'>;

/** Gathers one outing's records into blocks. */
export class Outing {
  readonly files: OutingFiles;
  /** When the first record that is in no block yet was added, by the clock. */
  waitingSinceMs?: number;
  readonly #startMs: number;
  readonly #latest = new Map<LogRecord['kind'], LogRecord>();
  readonly #counts = { readingCount: 0, fixCount: 0 };
  #context: LogRecord[] = [];
  #lines = '';
  #blockCount = 0;
  #fromMs = Infinity;

  constructor(
    readonly kind: OutingKind,
    private readonly clock: Clock,
  ) {
    this.files = { simulated: kind.simulated };
    this.#startMs = clock.nowMs();
  }

  get waitingLength(): number {
    return this.#lines.length;
  }

  add(untimed: Untimed, atMs = this.clock.nowMs()): void {
    const record = { timeMs: this.#timeMs(atMs), ...untimed };
    if (record.kind === 'reading') this.#counts.readingCount++;
    else if (record.kind === 'fix') this.#counts.fixCount++;
    else this.#latest.set(record.kind, record);
    this.waitingSinceMs ??= this.clock.nowMs();
    this.#fromMs = Math.min(this.#fromMs, record.timeMs);
    this.#lines += `${JSON.stringify(record)}\n`;
  }

  takeBlock(isLast: boolean): QueuedBlock {
    const toMs = this.#timeMs(this.clock.nowMs());
    const header: Omit<BlockHeader, 'context'> = {
      kind: 'block',
      number: this.#blockCount++,
      startedAtMs: clamp(this.clock.date().getTime() - toMs, 0, MAX_DATE_MS),
      fromMs: Math.min(this.#fromMs, toMs),
      toMs,
      ...this.kind,
      ...this.#counts,
      isLast,
    };
    const [before, lines] = [this.#context, this.#lines];
    this.#context = [...this.#latest.values()];
    [this.#lines, this.#fromMs, this.waitingSinceMs] = ['', Infinity, undefined];
    const head = (isFirst: boolean): string => {
      // The settings are long and seldom change, so once in a file is enough.
      const context = before.filter(({ kind }) => isFirst || kind !== 'settings');
      return `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...header, context })}\n`;
    };
    return { outing: this.files, head, lines };
  }

  #timeMs(atMs: number): number {
    return Math.max(0, Math.round(atMs - this.#startMs));
  }
}
