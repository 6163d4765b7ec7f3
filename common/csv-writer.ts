export type Cell = string | number;

/** One line of CSV, with its line feed. */
export const csvLine = (cells: readonly Cell[]): string => `${cells.map(formatCell).join(',')}\n`;

export const writeCsv = (header: readonly string[], rows: readonly (readonly Cell[])[]): string =>
  [header, ...rows].map(csvLine).join('');

function formatCell(cell: Cell): string {
  if (typeof cell === 'number') return String(cell);
  // A spreadsheet would run text that starts like a formula.
  const inert = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
