// Reads what people type, for the command line, its prompts and the page alike. What is plain is
// read, and what could mean two things is refused with the cause.

import { InputError } from '../errors.js';
import { parseDecimal } from '../text.js';

export type Reader = (text: string) => number;

/** Each unit's spellings in lower case, with the power of ten that turns each into it. */
const UNITS = {
  '': {},
  '°': { '°': 0, deg: 0, degree: 0, degrees: 0 },
  V: { v: 0, volt: 0, volts: 0, mv: -3 },
  MHz: { hz: -6, khz: -3, mhz: 0, ghz: 3 },
  dB: { db: 0 },
  dBm: { dbm: 0 },
  ps: { ps: 0, ns: 3 },
  Ω: { ω: 0, ohm: 0, ohms: 0 },
} satisfies Record<string, Record<string, number>>;

export type Unit = keyof typeof UNITS;

export const refusal = (message: string): InputError => new InputError('TYPED_VALUE', message);

/** The signs that keyboards and word processors put for a minus, a degree, a minute and a second. */
export const plainSigns = (text: string): string =>
  text
    .replace(/[−–]/g, '-')
    .replace(/[º˚]/g, '°')
    .replace(/[″”“]|''|’’|′′/g, '"')
    .replace(/[′’‘´]/g, "'")
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .trim();

/** A number, bare or with its unit. The decimal mark is a point or a comma. */
export function readQuantity(text: string, unit: Unit = ''): number {
  const [, digits = '', word = ''] = /^(.*?)\s*([\p{L}°]*)$/su.exec(plainSigns(text)) ?? [];
  const powers: Partial<Record<string, number>> = UNITS[unit];
  const spelling = word.toLowerCase();
  const power = word === '' ? 0 : Object.hasOwn(powers, spelling) ? powers[spelling] : undefined;
  const value = parseDecimal(digits);
  if (power === undefined || Number.isNaN(value))
    throw refusal(`Give a plain number${unit && `, in ${unit === '°' ? 'degrees' : unit}`}.`);
  // Nobody means thousands of volts or of gigahertz.
  const mayBeThousands = power <= 0 && (unit !== 'V' || power < 0);
  if (mayBeThousands && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    throw refusal(
      `The comma could mark decimals or thousands. Write ${digits.replace(',', '.')} or ${digits.replace(',', '')}.`,
    );
  }
  // In decimal, so that 2.412 GHz is 2412 exactly.
  const [mantissa, exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + power}`);
}

export const readerOf =
  (unit: Unit): Reader =>
  (text) =>
    readQuantity(text, unit);

export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly isWhole?: boolean;
}

export const bounded =
  (read: Reader, { min = -Infinity, max = Infinity, isWhole = false }: Bounds): Reader =>
  (text) => {
    const value = read(text);
    if (value >= min && value <= max && (!isWhole || Number.isInteger(value))) return value;
    const span = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` from ${min}` : '';
    throw refusal(`Give a ${isWhole ? 'whole ' : ''}number${span}.`);
  };

/** Commas part the items, unless semicolons do: only then may a comma mark decimals. */
export function readList(text: string, read: Reader): number[] {
  const plain = plainSigns(text);
  if (plain === '') return [];
  // A blank parts two items only before a number, and not before a unit.
  const blank = /(?<![+-])\s+(?=[+-]?[\d.])/;
  const groups = plain.split(plain.includes(';') ? ';' : ',');
  const items = groups.flatMap((group) => group.trim().split(blank));
  if (
    !plain.includes(';') &&
    /\d,\d/.test(plain) &&
    (items.length > groups.length || /,\s/.test(plain))
  )
    throw refusal(
      'A comma could part the items or mark decimals. Put semicolons between the items.',
    );
  return items.map((item) => read(item));
}
