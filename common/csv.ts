import type * as CsvParse from 'csv-parse/sync';
import { isUnit, keyOf, numberIn, unitOf } from './csv-cells.js';
import { InputError } from './errors.js';
import { lazyPackage } from './lazy-package.js';
import { quoted, type NamedText } from './text.js';

const csvParse = lazyPackage('csv-parse/sync') as () => typeof CsvParse;

export const MAX_CSV_ROWS = 100_000;
/** How many lines of titles and notes may stand above the header. */
const HEADER_SEARCH_LINES = 50;
const MAX_LINE_LENGTH = 10_000;
/** A spreadsheet may save every one of its 2²⁰ rows, however few are filled. */
const MAX_LINES = 2 ** 20 + 1;
/** Also the fence of a pasted table; but not a spreadsheet's #N/A or #REF!, which is a lost value. */
const COMMENT = /^\s*(#(?![A-Z/0]+[!?]|N\/A)|```)/;
const DELIMITERS = [',', ';', '\t', '|'];

export interface Column {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
  /** The column may be absent, and its cells empty. Such cells read as NaN. */
  readonly optional?: boolean;
  /** The column must be there, but its cells may be empty. */
  readonly mayBeEmpty?: boolean;
  /** With `optional`: a fault anywhere in the column leaves it out, and does not refuse the file. */
  readonly isDispensable?: boolean;
  /** What to tell a user whose value is out of range. */
  readonly hint?: string;
}

export type Row<Name extends string> = Record<Name, number> & { readonly line: number };

export interface Header {
  readonly line: number;
  readonly delimiter: string;
  /** In the spelling of {@link keyOf}. */
  readonly keys: readonly string[];
}

export const hasColumn = (header: Header, name: string): boolean =>
  header.keys.includes(keyOf(name));

/** The line, and the delimiter, that name the most of these columns. */
export function findHeader({ name, text }: NamedText, names: readonly string[]): Header {
  const wanted = names.map(keyOf);
  const lines = text.split('\n', HEADER_SEARCH_LINES + 1);
  let best: Header | undefined;
  let bestCount = 0;
  for (let line = 1; line <= Math.min(lines.length, HEADER_SEARCH_LINES); line++) {
    for (const delimiter of DELIMITERS) {
      const [cells, below] = [lines[line - 1], lines.at(line) ?? ''].map((content) =>
        content.slice(0, MAX_LINE_LENGTH).split(delimiter),
      );
      // "Frequency" over "MHz" is frequency_mhz.
      const keys = cells.map(keyOf).map((key, i) => {
        if (key === '' || !wanted.some((one) => one !== key && one.startsWith(key))) return key;
        const joined = key + keyOf(below.at(i) ?? '');
        return wanted.includes(joined) && !/\d$/.test(joined) ? joined : key;
      });
      const count = wanted.filter((key) => keys.includes(key)).length;
      if (count > bestCount) [best, bestCount] = [{ line, delimiter, keys }, count];
    }
  }
  if (best) return best;
  throw new InputError(
    'CSV_HEADER',
    `${name} has no header in its first ${HEADER_SEARCH_LINES} lines. ` +
      `Add a line that names the columns: ${names.join(', ')}.`,
  );
}

/** Reads the named columns of a table of numbers, as a person or a spreadsheet saved it. */
export function readCsv<Name extends string>(
  file: NamedText,
  columns: Record<Name, Column>,
): Row<Name>[] {
  const names = Object.keys(columns) as Name[];
  const header = findHeader(file, names);
  checkHeader(file, header, columns);
  const leftOut = new Set<Name>();
  const forEachColumn = (work: (name: Name, i: number) => void): void =>
    names.forEach((name, i) => {
      try {
        if (!leftOut.has(name)) work(name, i);
      } catch (error) {
        if (!(error instanceof InputError && columns[name].isDispensable)) throw error;
        leftOut.add(name);
      }
    });
  forEachColumn((name) => checkNamedOnce(file, header, name));
  const positions = names.map((name) => header.keys.indexOf(keyOf(name)));
  const units = names.map(unitOf);
  const records = recordsBelow(file, header);
  const namedCells = (cells: readonly string[]): string[] =>
    positions.map((position) => (position < 0 ? '' : (cells.at(position) ?? '')));
  // A row with no number, just under the header, gives the units.
  const [first] = records;
  if (records.length > 0 && !/\p{Nd}/u.test(namedCells(first.cells).join())) {
    const cells = namedCells(first.cells);
    forEachColumn((name, i) => checkUnit(`${file.name}, line ${first.line}`, name, cells[i]));
    records.shift();
  }
  const rows = records.map(({ line, cells }) => {
    const place = `${file.name}, line ${line}`;
    if (cells.slice(header.keys.length).some((cell) => cell !== '')) {
      throw new InputError(
        'CSV_ROW',
        `${place}: ${cells.length} cells under ${header.keys.length} headings. ` +
          'Remove the extra cells; decimal commas need semicolons between cells.',
      );
    }
    const row: Record<string, number> = { line };
    const named = namedCells(cells);
    forEachColumn((name, i) => {
      row[name] = readCell(named[i], columns[name], units[i], `${place}: ${name}`);
    });
    return row;
  });
  for (const name of leftOut) for (const row of rows) row[name] = NaN;
  if (rows.length > 0) return rows as Row<Name>[];
  throw new InputError('CSV_EMPTY', `${file.name} has no rows under its header. Add the readings.`);
}

function checkHeader(file: NamedText, header: Header, columns: Record<string, Column>): void {
  const place = `${file.name}, line ${header.line}`;
  const required = Object.keys(columns).filter((name) => !columns[name].optional);
  const missing = required.filter((name) => !hasColumn(header, name));
  if (missing.length > 0) {
    throw new InputError(
      'CSV_HEADER',
      `${place}: the header lacks ${missing.join(', ')}. It needs: ${required.join(', ')}.`,
    );
  }
}

function checkNamedOnce(file: NamedText, { line, keys }: Header, name: string): void {
  if (keys.indexOf(keyOf(name)) === keys.lastIndexOf(keyOf(name))) return;
  throw new InputError(
    'CSV_HEADER',
    `${file.name}, line ${line}: two columns are named ${name}. Remove one.`,
  );
}

function checkUnit(place: string, name: string, cell: string): void {
  const unit = unitOf(name);
  if (unit === undefined || keyOf(cell) === '' || isUnit(cell, unit)) return;
  throw new InputError(
    'CSV_UNIT',
    `${place}: ${name} is ${quoted(cell)}, but its unit is ${unit}. ` +
      `Give that column in ${unit}, or remove the row.`,
  );
}

/** The text under the header, with notes and empty rows blanked, since parsing those is slow. */
function bodyBelow({ name, text }: NamedText, header: Header): string {
  const tooLarge = (limit: string): InputError =>
    new InputError(
      'TOO_LARGE',
      `${name} has more than ${limit}, which is the limit. Use fewer readings.`,
    );
  const all = text.split('\n', MAX_LINES + 1);
  if (all.length > MAX_LINES) throw tooLarge(`${MAX_LINES - 1} lines`);
  let rowCount = 0;
  const lines = all.slice(header.line).map((content, i) => {
    if (content.length > MAX_LINE_LENGTH) throw brokenRow(name, header.line + i + 1);
    // A line with a quote may end a cell that began above.
    const isComment = COMMENT.test(content) && !content.includes('"');
    if (isComment || /^[\s,;|]*$/.test(content)) return '';
    if (++rowCount > MAX_CSV_ROWS) throw tooLarge(`${MAX_CSV_ROWS} rows`);
    return content;
  });
  return lines.join('\n');
}

const brokenRow = (fileName: string, line: number): InputError =>
  new InputError(
    'CSV_ROW',
    `${fileName}, line ${line}: a quote is left open, or the row is over ` +
      `${MAX_LINE_LENGTH} characters long. Mend that row.`,
  );

/** The rows that hold data: not blank, not a `#` comment, and not the header again. */
function recordsBelow(file: NamedText, header: Header): { line: number; cells: string[] }[] {
  const records: { line: number; cells: string[] }[] = [];
  const keep = (cells: string[], context: { lines: number }): null => {
    const isHeader = cells.every((cell, i) => keyOf(cell) === header.keys[i]);
    const isNote = COMMENT.test(cells[0]) || cells.every((cell) => cell === '');
    if (!isHeader && !isNote) records.push({ line: header.line + context.lines, cells });
    return null;
  };
  const body = bodyBelow(file, header);
  try {
    csvParse().parse(body, {
      delimiter: header.delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      max_record_size: MAX_LINE_LENGTH,
      on_record: keep,
    });
  } catch (error) {
    if (!(error instanceof csvParse().CsvError)) throw error;
    throw brokenRow(file.name, (records.at(-1)?.line ?? header.line) + 1);
  }
  return records;
}

function readCell(cell: string, column: Column, unit: string | undefined, subject: string): number {
  const mayLack = column.optional === true || column.mayBeEmpty === true;
  if (mayLack && /^(|-|nan?|#?n\/a)$/i.test(cell)) return NaN;
  const value = numberIn(cell, unit);
  if (Number.isNaN(value) || (column.whole && !Number.isInteger(value))) {
    throw new InputError(
      'CSV_NUMBER',
      `${subject} is ${cell === '' ? 'empty' : quoted(cell)}. ` +
        `Write a plain ${column.whole ? 'whole ' : ''}number${unit ? ` in ${unit}` : ''} there, or remove the row.`,
    );
  }
  if (value < column.min || value > column.max) {
    throw new InputError(
      'CSV_RANGE',
      `${subject} is ${value}, outside ${column.min} to ${column.max}. ` +
        (column.hint ?? 'Mend the value, or remove the row.'),
    );
  }
  return value;
}
