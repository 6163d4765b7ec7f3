import { systemClock, type Clock } from '../../../common/clock.js';
import { codeOf, messageOf } from '../../../common/errors.js';
import { Latest } from '../../../common/latest.js';
import { sum } from '../../../common/numbers.js';
import { packBlock } from './blocks.js';
import { surplus, type LogDisk, type Segment } from './folder.js';

/** What waits for a slow or full disk: about a quarter of an hour of tracking. */
const MAX_QUEUED_LENGTH = 2 ** 22;
/** The bound is kept by deleting whole files, so each is a small part of it. */
const MIN_SEGMENT_COUNT = 16;
const MAX_SEGMENT_BYTES = 2 ** 20;
const STALL_MS = 10_000;

const FULL = 'the disk is full. Free some space, or lower log.maxMb in the configuration';
const DENIED = "permission is denied. Check the owner and mode of the home folder's logs";
const FIXES: Partial<Record<string, string>> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: 'its file is at the limit on size for this process. Raise that limit',
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: 'the disk is read-only. Mount it for writing, or set log.enabled to false',
};
const SLOW = 'the disk does not keep up. Check the card, and what else is writing to it';

/** An outing, as its files know it. It gets its id with its first file. */
export interface OutingFiles {
  readonly simulated: boolean;
  id?: number;
}

export interface QueuedBlock {
  readonly outing: OutingFiles;
  /** The first line. @param isFirst no block that says how things stood is before it in its file */
  head(isFirst: boolean): string;
  readonly lines: string;
}

function fixFor(error: unknown): string {
  const cause = error instanceof Error ? (error.cause ?? error) : error;
  return FIXES[codeOf(cause) ?? ''] ?? `${messageOf(cause)}. Check the disk and the home folder`;
}

/** Appends blocks to the disk in turn, within the bound. It never throws, and never holds up its caller. */
export class LogWriter {
  writeCount = 0;
  writtenBytes = 0;
  readonly #queue: QueuedBlock[] = [];
  readonly #writes = new Latest(() => this.#drain());
  #open?: { readonly outing: OutingFiles; readonly maxBytes: number; segment: Segment };
  #hasDropped = false;
  #failure?: string;
  #busySinceMs?: number;

  /** @param diskClock a disk takes real time, whatever clock the station runs on */
  constructor(
    private readonly disk: LogDisk,
    private readonly maxBytes: () => number,
    private readonly diskClock: Clock = systemClock,
  ) {}

  /** The cause and the fix, for as long as blocks do not reach the disk. */
  get fault(): string | undefined {
    const isStalled = this.diskClock.nowMs() - (this.#busySinceMs ?? Infinity) > STALL_MS;
    return this.#failure ?? (isStalled ? SLOW : undefined);
  }

  get queuedLength(): number {
    return sum(this.#queue.map(({ lines }) => lines.length));
  }

  add(block: QueuedBlock): void {
    this.#queue.push(block);
    while (this.queuedLength > MAX_QUEUED_LENGTH) {
      this.#queue.shift();
      this.#hasDropped = true;
      this.#failure ??= SLOW;
    }
  }

  /** Resolves once all that was added is on the disk, or has failed and is kept for the next try. */
  flush(): Promise<void> {
    return this.#writes.request();
  }

  async #drain(): Promise<void> {
    for (let block; (block = this.#queue.shift());) {
      const isAfterDrop = this.#hasDropped;
      this.#hasDropped = false;
      this.#busySinceMs = this.diskClock.nowMs();
      try {
        await this.#write(block, isAfterDrop);
      } catch (error) {
        this.#failure = fixFor(error);
        this.#hasDropped ||= isAfterDrop;
        this.#queue.unshift(block);
        return;
      } finally {
        this.#busySinceMs = undefined;
      }
    }
    this.#failure = undefined;
  }

  async #write(block: QueuedBlock, isAfterDrop: boolean): Promise<void> {
    const pack = (isFirst: boolean): Promise<Buffer> =>
      packBlock(block.head(isFirst) + block.lines);
    const maxBytes = this.maxBytes();
    const fullBytes = Math.min(maxBytes / MIN_SEGMENT_COUNT, MAX_SEGMENT_BYTES);
    const open = this.#open;
    if (open?.outing === block.outing && open.maxBytes === maxBytes) {
      const { sizeBytes } = open.segment;
      const bytes = await pack(isAfterDrop || sizeBytes === 0);
      try {
        if (sizeBytes === 0 || sizeBytes + bytes.length <= fullBytes) {
          open.segment = await this.#append(open.segment, bytes);
          return;
        }
      } catch (error) {
        // A file that was deleted is followed by a new one.
        if (codeOf(error) !== 'ENOENT') throw error;
      }
    }
    const bytes = await pack(true);
    const segment = await this.#create(block.outing, Math.max(fullBytes, bytes.length), maxBytes);
    this.#open = { outing: block.outing, maxBytes, segment };
    this.#open.segment = await this.#append(segment, bytes);
  }

  async #create(outing: OutingFiles, fullBytes: number, maxBytes: number): Promise<Segment> {
    const segments = await this.disk.list();
    const last = this.#open;
    outing.id ??= Math.max(segments.at(-1)?.id ?? 0, last?.segment.id ?? 0) + 1;
    const number = last?.outing === outing ? last.segment.number + 1 : 1;
    const segment = { id: outing.id, number, simulated: outing.simulated, sizeBytes: 0 };
    const going = surplus(segments, { ...segment, sizeBytes: fullBytes }, maxBytes);
    for (const old of going) await this.disk.remove(old);
    await this.disk.create(segment);
    return segment;
  }

  async #append(segment: Segment, bytes: Buffer): Promise<Segment> {
    await this.disk.append(segment, bytes);
    this.writeCount++;
    this.writtenBytes += bytes.length;
    return { ...segment, sizeBytes: segment.sizeBytes + bytes.length };
  }
}
