import { InputError } from '../errors.js';
import { parseDecimal } from '../text.js';
import { sexagesimalDeg } from './direction.js';
import { plainSigns, refusal } from './quantity.js';

const AXES = {
  latitude: { letters: 'NS', maxDeg: 90, examples: "38.72, 38.72N or 38°43.2'N" },
  longitude: { letters: 'EW', maxDeg: 180, examples: "-9.19, 9.19W or 9°11.4'W" },
};
export type Axis = keyof typeof AXES;

interface Place {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

const MAX_LENGTH = 100;

const lettered = (text: string): string =>
  plainSigns(text)
    .toUpperCase()
    .replace(/NORTH|EAST|SOUTH|WEST/g, (word) => word[0])
    .replace(/\s*DEG(REES?)?/g, '°');

/** Decimal degrees, or degrees and minutes, with a sign or a hemisphere. North and east are positive. */
export function readCoordinate(text: string, axis: Axis): number {
  const { letters, maxDeg, examples } = AXES[axis];
  const [, before = '', body = '', after = ''] =
    /^([NSEW]?)\s*(.*?)\s*([NSEW]?)$/s.exec(lettered(text)) ?? [];
  const letter = before + after;
  const deg = sexagesimalDeg(body) ?? parseDecimal(body.replace(/°$/, ''));
  if (Number.isNaN(deg) || letter.length > 1) throw refusal(`Give the ${axis} as ${examples}.`);
  if (!letters.includes(letter))
    throw refusal(`A ${axis} is ${letters[0]} or ${letters[1]}, and not ${letter}.`);
  if (letter && /^[+-]/.test(body))
    throw refusal(
      `Give the ${axis} either a sign or ${letter}, since together they are ambiguous.`,
    );
  if (Math.abs(deg) > maxDeg) throw refusal(`Give a ${axis} from -${maxDeg} to ${maxDeg}.`);
  // Adding 0 drops a negative zero.
  return (letter === letters[1] ? -deg : deg) + 0;
}

function placeOf(first: string, second: string): Place {
  const isSwapped = /^[EW]|[EW]$/.test(first) && /^[NS]|[NS]$/.test(second);
  const [latitude, longitude] = isSwapped ? [second, first] : [first, second];
  return {
    latitudeDeg: readCoordinate(latitude, 'latitude'),
    longitudeDeg: readCoordinate(longitude, 'longitude'),
  };
}

/**
 * A latitude and a longitude, as one is pasted from a map. It is cut at each place where it could
 * be, and read only if just one cut makes sense. A semicolon leaves no choice.
 */
export function readPlace(text: string): Place {
  const plain = lettered(text).replace(/^(GEO:|[([@])\s*|\s*[)\]]$/g, '');
  // Two whole numbers with a comma are as likely a latitude alone.
  const isCut = plain.length <= MAX_LENGTH && !/^[+-]?\d+,\s*\d+$/.test(plain);
  const between = plain.includes(';')
    ? /[\s,]*;\s*/g
    : /\s*[,/]\s*|\s+|(?<=[\d°'"][NS])(?=\d)|(?<=[\d°'"])(?=[EW]\d)/g;
  const readings = [...(isCut ? plain.matchAll(between) : [])].map(({ index, 0: gap }) => {
    try {
      return placeOf(plain.slice(0, index), plain.slice(index + gap.length));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  });
  const places = readings.filter((one): one is Place => !(one instanceof InputError));
  if (places.length === 1) return places[0];
  if (readings.length === 1 && readings[0] instanceof InputError) throw readings[0];
  throw refusal(
    places.length > 1
      ? 'It is not clear where the latitude ends. Put a semicolon after it.'
      : 'Give the latitude and then the longitude, as 38.72 -9.19 or 38.72N 9.19W.',
  );
}
