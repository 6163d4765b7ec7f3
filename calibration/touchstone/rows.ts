import { parseDecimal, quoted } from '../../common/text.js';
import { faultAt, type Line } from './lines.js';

/** One point as the file spells it. */
export interface Row {
  readonly line: Line;
  readonly values: readonly [frequency: number, first: number, second: number];
}

export const SAVE_ONE_PORT = 'Save S11 alone, as a one-port file (.s1p).';

/** Blanks or semicolons part the numbers; commas do only where they cannot be decimal marks. */
export function numbersOf(line: Line): number[] {
  const { content } = line;
  const words = content.split(/,?[\s;]+/).filter(Boolean);
  const isCommaSeparated = words.length === 1 && content.split(',').length === 3;
  const cells = isCommaSeparated ? content.split(',') : words;
  const numbers = cells.map((word) => {
    // Fortran writes 1.5D+03.
    const value = parseDecimal(word.replace(/d/i, 'e'));
    if (!Number.isNaN(value)) return value;
    throw faultAt(
      line,
      'NUMBER',
      `${quoted(word)} is not a number. Mend it, or start the line with "!" if it is a comment.`,
    );
  });
  if (content.includes('.') && cells.some((cell) => cell.includes(','))) {
    throw faultAt(
      line,
      'NUMBER',
      'the numbers have both points and commas, so one may mark thousands. ' +
        'Use one decimal mark, and no mark for thousands.',
    );
  }
  return numbers;
}

/** Requires a frequency and two values. */
export function rowOf(line: Line, numbers: readonly number[]): Row {
  const { length } = numbers;
  if (length === 3) return { line, values: [numbers[0], numbers[1], numbers[2]] };
  const found = `the row has ${length} number${length === 1 ? '' : 's'}`;
  if (length < 3) {
    throw faultAt(
      line,
      'ROW',
      `${found}, but needs a frequency and two values. Complete it, or save the file again.`,
    );
  }
  // The first line of a point of two, three, or four and more ports.
  if (length === 7 || length === 9) {
    throw faultAt(line, 'PORTS', `${found}, as for two ports or more. ${SAVE_ONE_PORT}`);
  }
  throw faultAt(
    line,
    'ROW',
    `${found}, but needs only a frequency and two values. Remove the others, and any blank ` +
      'inside a number.',
  );
}
