import { InputError } from '../../common/errors.js';
import type { NamedText } from '../../common/text.js';
import { MAX_CHARACTERS, MAX_LINE_CHARACTERS, MAX_LINES } from './limits.js';

export interface Line {
  readonly fileName: string;
  /** From 1. */
  readonly number: number;
  /** Trimmed, without its comment, and never empty. */
  readonly content: string;
}

export const faultAt = ({ fileName, number }: Line, code: string, message: string): InputError =>
  new InputError(`TOUCHSTONE_${code}`, `${fileName}, line ${number}: ${message}`);

export const tooLarge = (fileName: string, limit: string): InputError =>
  new InputError(
    'TOUCHSTONE_TOO_LARGE',
    `${fileName} is larger than the limit of ${limit}. Save a sweep with fewer points.`,
  );

/** The lines that hold more than a comment, one at a time, so that a fault ends the work. */
export function* linesOf({ name, text }: NamedText): Generator<Line, void> {
  if (text.length > MAX_CHARACTERS) throw tooLarge(name, `${MAX_CHARACTERS / 2 ** 20} MiB`);
  const pattern = /([^!\r\n]*)[^\r\n]*(?:\r\n?|\n|$)/y;
  for (let number = 1; pattern.lastIndex < text.length; number++) {
    if (number > MAX_LINES) throw tooLarge(name, `${MAX_LINES} lines`);
    const content = pattern.exec(text)?.[1].trim();
    if (!content) continue;
    const line = { fileName: name, number, content };
    if (content.length > MAX_LINE_CHARACTERS) {
      throw faultAt(
        line,
        'TOO_LARGE',
        `it is longer than the limit of ${MAX_LINE_CHARACTERS} characters. ` +
          'Check that this is a Touchstone file, with one point a line.',
      );
    }
    yield line;
  }
}
