import { createWriteStream, statSync } from 'node:fs';
import { realpath, rename, rm } from 'node:fs/promises';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { codeOf, EsparError, InputError, messageOf } from '../../../common/errors.js';
import { writeWhole } from '../../../common/files.js';
import { printable } from '../../../common/text.js';
import { logCsv } from './csv.js';
import { logMcap } from './mcap.js';
import type { LogReader, Span } from './reader.js';

export const EXPORTS = {
  csv: { mediaType: 'text/csv', bytesOf: logCsv },
  mcap: { mediaType: 'application/octet-stream', bytesOf: logMcap },
};

export type ExportFormat = keyof typeof EXPORTS;

export interface ExportOptions extends Span {
  readonly mayReplace?: boolean;
  readonly signal?: AbortSignal;
}

export function formatOf(path: string): ExportFormat {
  const extension = extname(path).slice(1).toLowerCase();
  if (extension === 'csv' || extension === 'mcap') return extension;
  throw new InputError(
    'LOG_FORMAT',
    `The name ${printable(path)} does not tell the format. End it in .csv or .mcap.`,
  );
}

/** The file appears whole or not at all. A named pipe is written to as it is. */
export async function exportLog(
  log: LogReader,
  path: string,
  { mayReplace, signal, ...span }: ExportOptions,
): Promise<void> {
  const bytes = EXPORTS[formatOf(path)].bytesOf(log, span);
  const target = await realpath(path).catch(() => undefined);
  const found = target === undefined ? undefined : statSync(target);
  if (found?.isDirectory())
    throw new InputError('FILE_WRITE', `${printable(path)} is a folder. Name a file.`);
  if (found?.isFile() && found.size > 0 && !mayReplace) {
    throw new InputError(
      'FILE_EXISTS',
      `${printable(path)} exists already. Name another file, or add --force to replace it.`,
    );
  }
  const draft = found?.isFile() === false ? undefined : `${target ?? path}.${process.pid}.part`;
  if (draft) writeWhole(draft, '');
  try {
    await pipeline(bytes, createWriteStream(draft ?? path), { signal });
    if (draft) await rename(draft, target ?? path);
  } catch (cause) {
    if (draft) await rm(draft, { force: true });
    if (cause instanceof EsparError) throw cause;
    const fix = codeOf(cause) === 'ENOSPC' ? 'the disk is full. Free some space' : messageOf(cause);
    throw new EsparError('FILE_WRITE', `Cannot write ${printable(path)}: ${fix}.`, { cause });
  }
}
