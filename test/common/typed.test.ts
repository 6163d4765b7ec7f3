import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { wholeDeg } from '../../common/angles.js';
import { InputError } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import { readBearing, readBearings } from '../../common/typed/direction.js';
import { readCoordinate, readPlace } from '../../common/typed/place.js';
import { readerOf, readList, readQuantity } from '../../common/typed/quantity.js';
import { placeWords } from '../../src/cli/station-words.js';
import { bearingWords, fixed } from '../../src/web/words.js';

const READERS = {
  count: readerOf(''),
  volts: readerOf('V'),
  frequency: readerOf('MHz'),
  bearing: readBearing,
  bearings: readBearings,
  list: (text: string) => readList(text, readerOf('V')),
  latitude: (text: string) => readCoordinate(text, 'latitude'),
  longitude: (text: string) => readCoordinate(text, 'longitude'),
  place: (text: string) => Object.values(readPlace(text)),
};

it.each([
  ['volts', ['12.5', '12,5', '12,500', '12.5V', '12,5 volts', '12500 mV', '１２．５'], 12.5],
  ['frequency', ['2412', '2412MHz', '2.412GHz', '2,412 ghz', '2412e6 Hz', '2412000kHz'], 2412],
  ['bearing', ['135', '135deg', '135 degrees', '135°', '135º', 'SE', '135°T'], 135],
  ['bearing', ['150,5', '150.5°', "150°30'", '150° 30′ 00″'], 150.5],
  ['bearing', ['nnw', 'NNW'], 337.5],
  ['bearing', ['−10', '-10deg'], -10],
  ['bearings', ['90,200', '90;200', '90, 200', '90 200', 'E,200°'], [90, 200]],
  ['bearings', ['90,5', '90.5'], [90.5]],
  ['list', ['1.5,2', '1.5 2', '1,5;2', '1.5 V, 2 V', '1,5 V; 2V'], [1.5, 2]],
  ['latitude', ['38.72', '38,72', '38.72N', 'n 38.72°', "38°43.2'N", '38 43 12 north'], 38.72],
  ['latitude', ['-0.5', "-0°30'", '0:30S', '0° 30’ 0” S'], -0.5],
  ['longitude', ['-9.19', '−9,19', '9.19W', 'W9.19', `9°11'24"W`, '9.19 deg west'], -9.19],
  [
    'place',
    [
      '38.72, -9.19',
      '38.72,-9.19',
      '38,72 -9,19',
      '38,72, -9,19',
      '38.72 N 9.19 W',
      'N38.72W9.19',
      '38.72N9.19W',
      '9.19W 38.72N',
      `38°43'12.0"N 9°11'24.0"W`,
      '(38.72, -9.19)',
      'geo:38.72,-9.19',
      '38 43.2;-9 11.4',
    ],
    [38.72, -9.19],
  ],
])('reads a %s from each of %j', (kind, texts, wanted) => {
  const rounded = (text: string) => [READERS[kind](text)].flat().map((one) => roundTo(one, 9));
  expect(texts.map(rounded)).toEqual(texts.map(() => [wanted].flat()));
});

it.each([
  ['count', '1,000', /decimals or thousands. Write 1.000 or 1000/],
  ['frequency', '2,412', /decimals or thousands/],
  ['frequency', '2.4 G', /in MHz/],
  ['volts', '12V5', /in V/],
  ['volts', '10 mA', /in V/],
  ['volts', '5 constructor', /in V/],
  ['volts', '', /plain number/],
  ['bearing', '90,200', /decimals or thousands/],
  ['bearing', '135M', /true bearing/],
  ['bearing', 'north', /such as SW/],
  ['bearing', '90E', /degrees/],
  ['bearing', '1 35', /degrees/],
  ['bearings', '90,25', /one bearing or two/],
  ['list', '1,5 2,5', /semicolons/],
  ['list', '1,5, 2', /semicolons/],
  ['list', '1,,2', /plain number/],
  ['latitude', '9.19W', /latitude is N or S/],
  ['latitude', '3843.2N', /-90 to 90/],
  ['latitude', "38°61'", /under 60/],
  ['latitude', '38d43m12s', /Give the latitude/],
  ['longitude', '-9.19W', /ambiguous/],
  ['longitude', '9.19 O', /Give the longitude/],
  ['place', '38,72', /latitude and then the longitude/],
  ['place', '38 43 9 11', /where the latitude ends/],
  ['place', '9.19W;38.72', /latitude is N or S/],
])('refuses the %s %j with the cause', (kind, text, cause) => {
  expect(() => READERS[kind](text)).toThrow(cause);
});

describe('as properties', () => {
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });

  it('reads back what is printed', () => {
    const values = [within(-90, 90), within(-180, 180), within(0, 20), within(1e3, 6e3)] as const;
    const check = (north: number, east: number, volts: number, mhz: number) => {
      const place = READERS.place(placeWords(north, east));
      expect(place).toEqual([north, east].map((deg) => roundTo(deg, 7) + 0));
      expect(readBearing(bearingWords(east))).toBe(wholeDeg(east));
      expect(readBearing(`${fixed(east)}°`) + 0).toBe(roundTo(east, 1) + 0);
      expect(readQuantity(`${fixed(volts, 3)} V`, 'V')).toBe(roundTo(volts, 3));
      expect(readQuantity(`${mhz} MHz`, 'MHz')).toBe(mhz);
    };
    fc.assert(fc.property(...values, check), { numRuns: 1000 });
  });

  it('gives no value with other digits or another sign than were typed', () => {
    const unit = fc.constantFrom(...'0123456789.,- °WNSV'.split(''), 'deg', 'mV', 'GHz');
    const digitsOf = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
    let readCount = 0;
    const check = (text: string, kind: string) => {
      let value: number;
      try {
        value = READERS[kind](text);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      // Compass points and minutes of arc are other digits by right.
      if (!/\d/.test(text) || /\d(\s|°|deg)+\d/.test(text)) return;
      readCount++;
      expect(digitsOf(value.toExponential().split('e')[0])).toBe(digitsOf(text));
      if (value !== 0) expect(value < 0).toBe(/[-WS]/.test(text));
    };
    const kinds = fc.constantFrom(
      'count',
      'volts',
      'frequency',
      'bearing',
      'latitude',
      'longitude',
    );
    fc.assert(fc.property(fc.string({ unit, maxLength: 7 }), kinds, check), { numRuns: 20_000 });
    expect(readCount).toBeGreaterThan(2000);
  });
});
