import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_CSV_ROWS, readCsv } from '../../common/csv.js';
import { csvLine } from '../../common/csv-writer.js';
import { InputError } from '../../common/errors.js';
import { decodeText } from '../../common/text.js';

const COLUMNS = { volts: { min: 0, max: 20 }, reactance_ohm: { min: -99, max: 99 } };
const CLEAN = 'volts,reactance_ohm\n0.5,-4.25\n20,-47\n';

const read = (content: string | Uint8Array) =>
  readCsv(decodeText(Buffer.from(content), 'a.csv'), COLUMNS).map((row) => [
    row.volts,
    row.reactance_ohm,
  ]);

it.each<[string, string | Buffer]>([
  ['semicolons and decimal commas', 'volts;reactance_ohm\r\n0,5;-4,25\r\n20;-47\r\n'],
  ['quoted decimal commas', '"volts","reactance_ohm"\n"0,5","-4,25"\n20,-47'],
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16 with tabs', Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
  ['a title in Latin-1', Buffer.from(`Medição, volts\n\n${CLEAN}`, 'latin1')],
  ['blank rows and old Mac line ends', 'volts,reactance_ohm\r,\r0.5,-4.25\r\r20,-47\r'],
  ['other letter case and order', 'Reactance (Ω), note, VOLTS\n−4.25, a, 0.5\n-47, b, 20\n'],
])('reads %s as the clean file', (_, content) => {
  expect(read(content)).toEqual([
    [0.5, -4.25],
    [20, -47],
  ]);
});

it.each([
  ['', /no header/],
  ['volts\n1\n', /line 1: the header lacks reactance_ohm/],
  ['volts,reactance_ohm\n', /no rows/],
  [`${CLEAN}3,abc\n`, /line 4: reactance_ohm is "abc"/],
  [`${CLEAN}3\n`, /line 4: reactance_ohm is empty/],
  [`${CLEAN}3,5,-4,2\n`, /line 4: 4 cells.*decimal commas/],
  [`${CLEAN}21,0\n`, /line 4: volts is 21, outside 0 to 20/],
  [`${CLEAN}"3,0\n`, /line 4: a quote/],
  ['PK\x03\x04', /workbook/],
])('names what is wrong with %j', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it('refuses more rows than its limit', () => {
  expect(() => read(CLEAN + '1,1\n'.repeat(MAX_CSV_ROWS))).toThrow(/more than 100000 rows/);
});

it('gives only results or clear errors for damaged files', () => {
  fc.assert(
    fc.property(fc.nat(CLEAN.length), fc.uint8Array({ maxLength: 8 }), (at, noise) => {
      try {
        const rows = read(
          Buffer.concat([Buffer.from(CLEAN.slice(0, at)), noise, Buffer.from(CLEAN.slice(at))]),
        );
        expect(rows.flat().every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 500 },
  );
});

it('writes text that a spreadsheet will not run', () => {
  expect(csvLine(['=1+1', 'a,"b"', -4])).toBe(`'=1+1,"a,""b""",-4\n`);
});
