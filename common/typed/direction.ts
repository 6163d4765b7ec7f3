import { parseDecimal } from '../text.js';
import { plainSigns, readList, readQuantity, refusal } from './quantity.js';

const POINTS = 'n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw'.split(' ');
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([+-]?)(\d+)(?:\s*[°:]\s*|\s+)${PART}(?:\s*'|(?:\s*[':]\s*|\s+)${PART}\s*"?)?$`,
);

/** Degrees with minutes, and perhaps seconds. Undefined if the text has another form. */
export function sexagesimalDeg(text: string): number | undefined {
  const found: (string | undefined)[] | null = SEXAGESIMAL.exec(text);
  if (!found) return undefined;
  const [degrees, minutes, seconds] = found.slice(2).map((part) => parseDecimal(part ?? '0'));
  if (minutes >= 60 || seconds >= 60) throw refusal('Minutes and seconds must be under 60.');
  if (found[4] !== undefined && !Number.isInteger(minutes))
    throw refusal('Give either decimal minutes or seconds.');
  return (found[1] === '-' ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** Degrees, or the letters of one of the sixteen points of the compass. */
export function readBearing(text: string): number {
  const plain = plainSigns(text).toLowerCase();
  const point = POINTS.indexOf(plain);
  if (point >= 0) return point * 22.5;
  if (/[\d°\s]m(ag(netic)?)?$/.test(plain))
    throw refusal('Give a true bearing. Only the heading can be magnetic, by its own switch.');
  const number = plain.replace(/(?<=[\d°\s])t(rue)?$/, '').trim();
  if (!/\d/.test(number))
    throw refusal('Give a plain number of degrees, or a compass point such as SW.');
  return (number.includes('°') ? sexagesimalDeg(number) : undefined) ?? readQuantity(number, '°');
}

/** For a flag that usually takes one bearing: 90,5 is then one, and 90,200 is two. */
export function readBearings(text: string): number[] {
  const decimals = /^[+-]?\d+,(\d+)$/.exec(plainSigns(text))?.[1];
  if (text.trim() === '' || decimals?.length === 1) return [readBearing(text)];
  if (decimals?.length === 2)
    throw refusal('That could be one bearing or two. Write a decimal point, or a semicolon.');
  return readList(text, readBearing);
}
