import { parseDecimal } from './text.js';

/** A column's unit ends its name. */
const UNITS: readonly (readonly [name: RegExp, unit: string])[] = [
  [/_mhz$/, 'MHz'],
  [/_ohm$/, 'ohm'],
  [/_dbm$/, 'dBm'],
  [/_deg$/, 'deg'],
  [/_s$/, 's'],
  [/_m$/, 'm'],
  [/^(volts|v\d+)$/, 'V'],
];

/** Each stands for its first letter. */
const SPELT_OUT = /^(volt|sec|second|metre|meter)s?$/;

export const unitOf = (column: string): string | undefined =>
  UNITS.find(([name]) => name.test(column))?.[1];

/** `Frequency (MHz)` and `frequency_mhz` have one key; so have `V1 [V]` and `v1`, or `Ω` and `ohms`. */
export const keyOf = (name: string): string =>
  name
    .replace(/º/g, '°')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z0-9µμω°]+/g, ' ')
    .trim()
    .replace(/ω|ohms$/g, 'ohm')
    .replace(/°|degrees?$/g, 'deg')
    .replace(/(?<=^v ?\d{1,2}|^volts) v(olts?)?$/, '')
    .replaceAll(' ', '');

export const isUnit = (text: string, unit: string | undefined): boolean =>
  unit !== undefined && keyOf(text).replace(SPELT_OUT, (word) => word[0]) === keyOf(unit);

/** A cell's number, bare or followed by its column's own unit; else NaN. No other is converted. */
export function numberIn(cell: string, unit: string | undefined): number {
  const bare = parseDecimal(cell);
  if (!Number.isNaN(bare) || cell.length > 60) return bare;
  const [, digits = '', rest = ''] = /^(.*\d\.?)\s*([\p{L}°]*)$/u.exec(cell.trim()) ?? [];
  if (rest !== '' && !isUnit(rest, unit)) return NaN;
  // A blank parts only thousands, which a point or a comma may not.
  const isGrouped = /^[-+−]?\d{1,3}(\s\d{3})+([.,]\d+)?$/.test(digits);
  return parseDecimal(isGrouped ? digits.replace(/\s/g, '') : digits);
}
