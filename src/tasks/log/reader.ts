// Reads outings from the disk, a file at a time and with no station. Whatever is torn, damaged or
// missing becomes a gap, and the rest is read.

import { setImmediate as nextTurn } from 'node:timers/promises';
import * as z from 'zod';
import { InputError } from '../../../common/errors.js';
import { sum } from '../../../common/numbers.js';
import { quoted } from '../../../common/text.js';
import type { Home } from '../../home/home.js';
import { splitBlocks, unpackBlock } from '../../home/log/blocks.js';
import { LogFolder, type Segment } from '../../home/log/folder.js';
import { flushRunning } from '../../home/log/running.js';
import { withoutVersion } from '../../home/stored-file.js';
import { blockHeaderSchema, logRecordSchema, type BlockHeader, type LogRecord } from './records.js';

/** A few milliseconds of work, after which a station that is being read from steers again. */
const BATCH_SIZE = 200;

export const outingSchema = z.object({
  id: z.int().describe('Rises with each outing, whatever the date.'),
  startedAt: z.string().nullable().describe("By the station's clock, as it was last set."),
  durationS: z.number(),
  keptFromS: z.number().describe('Above 0 once its start has been deleted to keep to the bound.'),
  readingCount: z.int().describe('As taken, whether or not all are still kept.'),
  fixCount: z.int(),
  sizeBytes: z.int(),
  simulated: z.boolean(),
  demo: z.boolean(),
  status: z
    .enum(['running', 'ended', 'interrupted', 'unreadable'])
    .describe('Interrupted: by a power cut, a crash or a full disk.'),
  fault: z.string().nullable().describe('Why it is unreadable.'),
});

export const gapSchema = z.object({
  fromS: z.number(),
  toS: z.number(),
  cause: z.enum(['deleted', 'damaged', 'unwritten', 'torn']),
  message: z.string(),
});

export type OutingSummary = z.infer<typeof outingSchema>;
export type Gap = z.infer<typeof gapSchema>;

/** Seconds from the outing's start. */
export interface Span {
  readonly fromS?: number;
  readonly toS?: number;
}

export type LogItem = LogRecord | { readonly kind: 'gap'; readonly timeMs: number; gap: Gap };

interface Block {
  readonly header: BlockHeader;
  readonly lines: string;
}

const GAP_WORDS: Record<Gap['cause'], (from: string, to: string) => string> = {
  deleted: (_, to) => `The log before ${to} has been deleted to keep to the bound.`,
  damaged: (from, to) => `The log is damaged from ${from} to ${to}, and that part is left out.`,
  unwritten: (from, to) =>
    `Nothing is logged from ${from} to ${to}: the disk was full or too slow, or a file has gone.`,
  torn: (from) => `The log's end after ${from} is torn or damaged, as by a power cut.`,
};

function gapOf(cause: Gap['cause'], fromMs: number, toMs: number): Gap {
  const [fromS, toS] = [fromMs / 1000, Math.max(fromMs, toMs) / 1000];
  const message = GAP_WORDS[cause](`${fromS.toFixed(0)} s`, `${toS.toFixed(0)} s`);
  return { fromS, toS, cause, message };
}

function jsonOf(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Each block in turn, and undefined for each piece that is none. */
async function* blocksOf(
  folder: LogFolder,
  segments: readonly Segment[],
  isBackward = false,
): AsyncGenerator<Block | undefined> {
  const inTurn = <T>(items: readonly T[]): readonly T[] =>
    isBackward ? items.toReversed() : items;
  for (const segment of inTurn(segments)) {
    for (const piece of inTurn(splitBlocks(await folder.read(segment)))) {
      const text = (await unpackBlock(piece)) ?? '';
      const [first] = text.split('\n', 1);
      const fields = z.looseObject({}).safeParse(jsonOf(first)).data ?? {};
      const header = blockHeaderSchema.safeParse(withoutVersion(fields, `Log ${segment.id}`)).data;
      yield header && { header, lines: text.slice(first.length + 1) };
    }
  }
}

async function firstHeader(blocks: AsyncGenerator<Block | undefined>): Promise<BlockHeader> {
  for await (const block of blocks) if (block) return block.header;
  throw new InputError('LOG_DAMAGED', 'No part of this log is sound. Choose another outing.');
}

/** One outing, as far as it was written when it was opened. */
export class LogReader {
  /** What has been found missing so far. */
  readonly gaps: Gap[] = [];

  constructor(
    private readonly folder: LogFolder,
    private readonly segments: readonly Segment[],
    readonly summary: OutingSummary,
    readonly last: BlockHeader,
  ) {}

  /** The records in small batches. They begin, and go on after each gap, with how things stood. */
  async *batches({ fromS = 0, toS = Infinity }: Span = {}): AsyncGenerator<LogItem[]> {
    const [fromMs, toMs] = [1000 * fromS, 1000 * toS];
    const missing = (cause: Gap['cause'], startMs: number, endMs: number): LogItem[] => {
      if (endMs < fromMs || startMs > toMs) return [];
      const gap = gapOf(cause, startMs, endMs);
      this.gaps.push(gap);
      return [{ kind: 'gap', timeMs: Math.max(startMs, fromMs), gap }];
    };
    /** What lasts from before the span counts from its start. */
    const inSpan = (record: LogRecord): LogRecord[] => {
      if (record.timeMs >= fromMs) return record.timeMs <= toMs ? [record] : [];
      const isEvent = record.kind === 'reading' || record.kind === 'fix';
      return isEvent ? [] : [{ ...record, timeMs: Math.ceil(fromMs) }];
    };
    let was: BlockHeader | undefined;
    let [isDamaged, needsContext] = [false, true];
    for await (const block of blocksOf(this.folder, this.segments)) {
      isDamaged ||= !block;
      if (!block || block.header.number <= (was?.number ?? -1)) continue;
      const { header } = block;
      if (header.number !== (was?.number ?? -1) + 1) {
        const isDeleted = !was && this.segments[0].number > 1;
        const cause = isDamaged ? 'damaged' : isDeleted ? 'deleted' : 'unwritten';
        yield missing(cause, was?.toMs ?? 0, header.fromMs);
        needsContext = true;
      }
      [was, isDamaged] = [header, false];
      if (header.fromMs > toMs) return;
      const isEarly = header.toMs < fromMs;
      // Of a block before the span only the settings matter, since no later header may have them.
      const lines = block.lines.split('\n');
      const wanted = lines.filter((line) => (isEarly ? line.includes('"settings"') : line !== ''));
      if (needsContext) {
        const context = header.context.flatMap((one) => logRecordSchema.safeParse(one).data ?? []);
        yield context
          .filter(({ kind }) => !isEarly || kind === 'settings')
          .flatMap((record) => inSpan({ ...record, timeMs: header.fromMs }));
      }
      needsContext = isEarly;
      let isSound = true;
      for (let at = 0; at < wanted.length; at += BATCH_SIZE) {
        const batch = wanted.slice(at, at + BATCH_SIZE);
        const records = batch.flatMap((line) => logRecordSchema.safeParse(jsonOf(line)).data ?? []);
        isSound &&= records.length === batch.length;
        yield records.flatMap(inSpan);
        await nextTurn();
      }
      if (!isSound) yield missing('damaged', header.fromMs, header.toMs);
    }
    // A running outing may have been caught in the middle of a write.
    if (isDamaged && this.summary.status === 'interrupted')
      yield missing('torn', this.last.toMs, this.last.toMs);
  }
}

async function readerOf(
  folder: LogFolder,
  segments: readonly Segment[],
  runningId: number | undefined,
): Promise<LogReader> {
  const last = await firstHeader(blocksOf(folder, segments, true));
  const { id, number } = segments[0];
  const { readingCount, fixCount, simulated, demo } = last;
  const summary: OutingSummary = {
    id,
    startedAt: new Date(last.startedAtMs).toISOString(),
    durationS: last.toMs / 1000,
    keptFromS: number > 1 ? (await firstHeader(blocksOf(folder, segments))).fromMs / 1000 : 0,
    readingCount,
    fixCount,
    sizeBytes: sizeOf(segments),
    simulated,
    demo,
    status: last.isLast ? 'ended' : id === runningId ? 'running' : 'interrupted',
    fault: null,
  };
  return new LogReader(folder, segments, summary, last);
}

const sizeOf = (segments: readonly Segment[]): number => sum(segments.map((one) => one.sizeBytes));

/** Each outing's files, oldest first. An empty file is what a full disk leaves. */
async function outingsIn(folder: LogFolder): Promise<Segment[][]> {
  const outings: Segment[][] = [];
  for (const segment of (await folder.list()).filter(({ sizeBytes }) => sizeBytes > 0)) {
    if (outings.at(-1)?.[0].id !== segment.id) outings.push([]);
    outings[outings.length - 1].push(segment);
  }
  return outings;
}

/** Oldest first. @param lastCount only this many of the latest */
export async function listLogs(home: Home, lastCount = Infinity): Promise<OutingSummary[]> {
  const runningId = await flushRunning(home);
  const folder = new LogFolder(home);
  const summaries: OutingSummary[] = [];
  for (const segments of (await outingsIn(folder)).slice(-lastCount)) {
    try {
      summaries.push((await readerOf(folder, segments, runningId)).summary);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { id, simulated } = segments[0];
      summaries.push({
        id,
        startedAt: null,
        durationS: 0,
        keptFromS: 0,
        readingCount: 0,
        fixCount: 0,
        sizeBytes: sizeOf(segments),
        simulated,
        demo: false,
        status: 'unreadable',
        fault: error.message,
      });
    }
  }
  return summaries;
}

/**
 * @param id an outing's number, or `last`
 * @throws InputError if there is no such outing, or none of it can be read
 */
export async function openLog(home: Home, id: string): Promise<LogReader> {
  const runningId = await flushRunning(home);
  const folder = new LogFolder(home);
  const outings = await outingsIn(folder);
  const segments =
    id === 'last'
      ? outings.at(-1)
      : outings.find(([first]) => /^\d+$/.test(id) && first.id === Number(id));
  if (segments) return readerOf(folder, segments, runningId);
  throw new InputError(
    'LOG_UNKNOWN',
    outings.length === 0
      ? 'No outing has been logged. "espar serve" logs one each time it runs.'
      : `There is no log ${quoted(id)}. Give an id that "espar log list" shows, or "last".`,
  );
}

/** @throws InputError unless some of the span is in the log */
export function checkSpan({ summary }: LogReader, { fromS = 0, toS = Infinity }: Span): void {
  const { id, keptFromS, durationS } = summary;
  if (fromS < toS && fromS <= durationS && toS >= keptFromS) return;
  throw new InputError(
    'LOG_SPAN',
    `Log ${id} runs from ${keptFromS} s to ${durationS} s. Give a start and a later end within that.`,
  );
}
