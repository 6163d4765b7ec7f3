import type { Complex } from '../../common/complex.js';
import { roundTo } from '../../common/numbers.js';
import { printable } from '../../common/text.js';

export const fixed = (value: number, decimals = 1): string =>
  roundTo(value, decimals).toFixed(decimals);

export const ohms = ({ re, im }: Complex, decimals = 1): string =>
  `${fixed(re, decimals)} ${im < 0 ? '−' : '+'} j${fixed(Math.abs(im), decimals)} Ω`;

/** Aligned columns: the first `textColumns` to the left, and the figures after them to the right. */
export function table(rows: readonly (readonly (string | number)[])[], textColumns = 0): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths = cells[0].map((_, i) =>
    cells.reduce((most, row) => Math.max(most, row[i].length), 0),
  );
  const pad = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return cells.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

/** Names and their values. A row with no value is left out. */
export const facts = (rows: readonly (readonly [string, string | undefined | false])[]): string[] =>
  table(
    rows.flatMap(([name, value]) => (value ? [[name, value]] : [])),
    2,
  );
