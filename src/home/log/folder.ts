// The logs are numbered files in `logs/`, a few or many to an outing. Their names alone give their
// order, since a Pi's date may be anything.

import { constants } from 'node:fs';
import { open, readdir, rm, stat } from 'node:fs/promises';
import { codeOf } from '../../../common/errors.js';
import { makeFolder, readError, writeWholeAsync } from '../../../common/files.js';
import { sum } from '../../../common/numbers.js';
import type { Home } from '../home.js';

const FOLDER = 'logs';
const NAME = /^(\d{1,9})-(\d{1,9})(\.simulated)?\.jsonl\.gz$/;
/** A file takes whole blocks of the disk. */
const DISK_BLOCK_BYTES = 4096;
/** Many times the size that a file is written to. */
const MAX_FILE_BYTES = 2 ** 24;
/** The rest of the bound is kept for simulated outings, which then never need a real one's room. */
const REAL_SHARE = 7 / 8;

/** One file of an outing's log. */
export interface Segment {
  readonly id: number;
  readonly number: number;
  readonly simulated: boolean;
  readonly sizeBytes: number;
}

/** What a log is written to. A test stands in for a disk that is slow or full. */
export interface LogDisk {
  /** Oldest first. */
  list(): Promise<Segment[]>;
  create(segment: Segment): Promise<void>;
  /** Writes after the segment's `sizeBytes`, and resolves once that is on the disk. */
  append(segment: Segment, bytes: Buffer): Promise<void>;
  remove(segment: Segment): Promise<void>;
}

const padded = (value: number): string => String(value).padStart(6, '0');

const nameOf = ({ id, number, simulated }: Segment): string =>
  `${padded(id)}-${padded(number)}${simulated ? '.simulated' : ''}.jsonl.gz`;

export class LogFolder implements LogDisk {
  readonly path: string;

  constructor(private readonly home: Home) {
    this.path = home.path(FOLDER);
  }

  async list(): Promise<Segment[]> {
    const segments: Segment[] = [];
    for (const name of (await unlessGone(readdir(this.path), this.path)) ?? []) {
      const [, id = 0, number = 0, mark = ''] = NAME.exec(name) ?? [];
      const segment = { id: +id, number: +number, simulated: mark !== '', sizeBytes: 0 };
      if (name !== nameOf(segment)) continue;
      const path = this.#pathOf(segment);
      const found = await unlessGone(stat(path), path);
      if (found?.isFile()) segments.push({ ...segment, sizeBytes: found.size });
    }
    return segments.sort((a, b) => a.id - b.id || a.number - b.number);
  }

  /** Empty if the file has gone meanwhile, as the oldest does while a station runs. */
  async read(segment: Segment): Promise<Buffer> {
    const path = this.#pathOf(segment);
    const read = async (): Promise<Buffer> => {
      const file = await open(path, 'r');
      const room = Buffer.alloc(Math.min(segment.sizeBytes, MAX_FILE_BYTES));
      const { bytesRead } = await file.read(room, 0, room.length, 0).finally(() => file.close());
      return room.subarray(0, bytesRead);
    };
    return (await unlessGone(read(), path)) ?? Buffer.alloc(0);
  }

  async create(segment: Segment): Promise<void> {
    await stat(this.path).catch(() => makeFolder(this.path));
    await writeWholeAsync(this.#pathOf(segment), '');
  }

  /** The file is opened each time, so that deleting it frees its room, and is noticed. */
  async append(segment: Segment, bytes: Buffer): Promise<void> {
    const file = await open(this.#pathOf(segment), constants.O_WRONLY | constants.O_APPEND);
    try {
      await file.appendFile(bytes);
      await file.datasync();
    } catch (error) {
      // Half a block would read as damage.
      await file.truncate(segment.sizeBytes).catch(() => undefined);
      throw error;
    } finally {
      await file.close();
    }
  }

  remove(segment: Segment): Promise<void> {
    return rm(this.#pathOf(segment), { force: true });
  }

  #pathOf(segment: Segment): string {
    return this.home.path(FOLDER, nameOf(segment));
  }
}

const unlessGone = <T>(work: Promise<T>, path: string): Promise<T | undefined> =>
  work.catch((cause: unknown) => {
    if (codeOf(cause) !== 'ENOENT') throw readError(path, cause);
    return undefined;
  });

const roomOf = ({ sizeBytes }: Segment): number =>
  Math.max(1, Math.ceil(sizeBytes / DISK_BLOCK_BYTES)) * DISK_BLOCK_BYTES;

/** The oldest segments that must go for the next one, at its full size, to fit within the bound. */
export function surplus(segments: readonly Segment[], next: Segment, maxBytes: number): Segment[] {
  const going: Segment[] = [];
  const keepWithin = (simulated: boolean, limitBytes: number): number => {
    const own = segments.filter((one) => one.simulated === simulated);
    let usedBytes = sum(own.map(roomOf)) + (next.simulated === simulated ? roomOf(next) : 0);
    for (const oldest of own) {
      if (usedBytes <= limitBytes) break;
      going.push(oldest);
      usedBytes -= roomOf(oldest);
    }
    return usedBytes;
  };
  keepWithin(true, maxBytes - keepWithin(false, REAL_SHARE * maxBytes));
  return going;
}
