import { InputError } from './errors.js';
import { MAX_JSON_DEPTH, parseLooseJson } from './loose-json.js';
import type { NamedText } from './text.js';

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The value, if the file is JSON to the letter and repeats no key; else undefined. */
export function plainJsonOf({ text, isCodePage }: NamedText): unknown {
  if (isCodePage) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    // JSON.parse keeps the last of two like keys without a word. A count shows that it did.
    return keyCountOf(value, 1) === (text.match(/"\s*:/g)?.length ?? 0) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** NaN past the greatest depth. */
function keyCountOf(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (depth > MAX_JSON_DEPTH) return NaN;
  const entries: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const own = Array.isArray(value) ? 0 : entries.length;
  return entries.reduce<number>((count, entry) => count + keyCountOf(entry, depth + 1), own);
}

/** One JSON object, as a program wrote it or as a person edited it. */
export function parseJsonObject(file: NamedText): Record<string, unknown> {
  const document = plainJsonOf(file) ?? parseLooseJson(file).value;
  if (isObject(document)) return document;
  throw new InputError('SCHEMA', `${file.name} must hold one JSON object, in { and }.`);
}
