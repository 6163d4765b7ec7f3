import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from './errors.js';
import { parseDecimal, quoted, type NamedText } from './text.js';

export const MAX_CSV_ROWS = 100_000;
/** How many lines of titles and notes may stand above the header. */
const HEADER_SEARCH_LINES = 50;
const MAX_LINE_LENGTH = 10_000;
const DELIMITERS = [',', ';', '\t', '|'];

export interface Column {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
  /** The column may be absent, and its cells empty. Such cells read as NaN. */
  readonly optional?: boolean;
  /** The column must be there, but its cells may be empty. */
  readonly mayBeEmpty?: boolean;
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

/** `Frequency (MHz)` and `frequency_mhz` name the same column. */
const keyOf = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/ω/g, 'ohm')
    .replace(/[^a-z0-9]/g, '');

export const hasColumn = (header: Header, name: string): boolean =>
  header.keys.includes(keyOf(name));

/** The line, and the delimiter, that name the most of these columns. */
export function findHeader({ name, text }: NamedText, names: readonly string[]): Header {
  let best: Header | undefined;
  let bestCount = 0;
  for (const [index, content] of text.split('\n', HEADER_SEARCH_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const keys = content.slice(0, MAX_LINE_LENGTH).split(delimiter).map(keyOf);
      const header = { line: index + 1, delimiter, keys };
      const count = names.filter((column) => hasColumn(header, column)).length;
      if (count > bestCount) [best, bestCount] = [header, count];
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
  const positions = names.map((name) => header.keys.indexOf(keyOf(name)));
  const rows = recordsBelow(file, header).map(({ line, cells }) => {
    const place = `${file.name}, line ${line}`;
    if (cells.slice(header.keys.length).some((cell) => cell !== '')) {
      throw new InputError(
        'CSV_ROW',
        `${place}: ${cells.length} cells under ${header.keys.length} headings. ` +
          'Remove the extra cells; decimal commas need semicolons between cells.',
      );
    }
    const row: Record<string, number> = { line };
    names.forEach((name, i) => {
      const cell = positions[i] < 0 ? '' : (cells.at(positions[i]) ?? '');
      row[name] = readCell(cell, columns[name], `${place}: ${name}`);
    });
    return row as Row<Name>;
  });
  if (rows.length > 0) return rows;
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
  for (const name of Object.keys(columns)) {
    if (header.keys.indexOf(keyOf(name)) !== header.keys.lastIndexOf(keyOf(name))) {
      throw new InputError('CSV_HEADER', `${place}: two columns are named ${name}. Remove one.`);
    }
  }
}

/** The rows that hold data: not blank, not a `#` comment, and not the header again. */
function recordsBelow(file: NamedText, header: Header): { line: number; cells: string[] }[] {
  const records: { line: number; cells: string[] }[] = [];
  const keep = (cells: string[], context: { lines: number }): null => {
    const isHeader = cells.every((cell, i) => keyOf(cell) === header.keys[i]);
    if (isHeader || cells.every((cell) => cell === '') || cells[0].startsWith('#')) return null;
    if (records.push({ line: header.line + context.lines, cells }) <= MAX_CSV_ROWS) return null;
    throw new InputError(
      'TOO_LARGE',
      `${file.name} has more than ${MAX_CSV_ROWS} rows, which is the limit. Use fewer readings.`,
    );
  };
  const body = file.text.split('\n', header.line).join('\n').length + 1;
  try {
    parse(file.text.slice(body), {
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
    if (!(error instanceof CsvError)) throw error;
    const line = (records.at(-1)?.line ?? header.line) + 1;
    throw new InputError(
      'CSV_ROW',
      `${file.name}, line ${line}: a quote is left open, or the row is over ` +
        `${MAX_LINE_LENGTH} characters long. Mend that row.`,
    );
  }
  return records;
}

function readCell(cell: string, column: Column, subject: string): number {
  if (cell === '' && (column.optional || column.mayBeEmpty)) return NaN;
  const value = parseDecimal(cell);
  if (Number.isNaN(value) || (column.whole && !Number.isInteger(value))) {
    throw new InputError(
      'CSV_NUMBER',
      `${subject} is ${cell === '' ? 'empty' : quoted(cell)}. ` +
        `Write a plain ${column.whole ? 'whole ' : ''}number there, or remove the row.`,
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
