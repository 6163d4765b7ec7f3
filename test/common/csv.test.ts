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
  ['a sep= line', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
  ['a row of units', CLEAN.replace('\n', '\n[V],Ohms\n')],
  ['units only under the header', 'Volts (V),Reactance\n-,Ω\n0.5,-4.25\n20,-47\n'],
  ['units after numbers', 'volts;reactance_ohm\n0,5 V;-4,25Ω\n20 volts;-47 ohm\n'],
  ['wide digits', CLEAN.replace('0.5', '０．５')],
  ['a Windows dash', Buffer.from(CLEAN.replaceAll('-', '\x96'), 'latin1')],
  ['a fence and a comment', `\`\`\`csv\n${CLEAN}# 3,4\n\`\`\`\n`],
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
  [CLEAN.replace('\n', '\nmV,ohm\n'), /line 2: volts is "mV", but its unit is V/],
  [CLEAN.replace('\n', '\nV,kΩ\n'), /line 2: reactance_ohm is "kΩ"/],
  [CLEAN.replace('volts', 'volts (mV)'), /the header lacks volts/],
  [`${CLEAN}3 µV,0\n`, /line 4: volts is "3 µV". Write a plain number in V/],
  [`${CLEAN}3,1 2\n`, /line 4: reactance_ohm is "1 2"/],
  [`${CLEAN}3,1 200\n`, /line 4: reactance_ohm is 1200, outside/],
  [`${CLEAN},\n#REF!,0\n`, /line 5: volts is "#REF!"/],
  ['PK\x03\x04', /workbook/],
])('names what is wrong with %j', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it('refuses more rows than its limit', () => {
  expect(() => read(CLEAN + '1,1\n'.repeat(MAX_CSV_ROWS))).toThrow(/more than 100000 rows/);
});

it('refuses more lines, or a longer one, than its limits', () => {
  expect(() => read(CLEAN + '\n'.repeat(2 ** 20))).toThrow(/more than 1048576 lines/);
  expect(() => read(`${CLEAN}1,1${','.repeat(10_000)}`)).toThrow(/line 4: .*over 10000 char/);
});

it('takes the usual marks of no value only where a cell may be empty', () => {
  const file = { name: 'a.csv', text: 'rssi_dbm\n-60 dBm\nNaN\n#N/A\n-\n' };
  const column = { min: -99, max: 0 };
  const rows = readCsv(file, { rssi_dbm: { ...column, mayBeEmpty: true } });
  expect(rows.map((row) => row.rssi_dbm)).toEqual([-60, NaN, NaN, NaN]);
  expect(() => readCsv(file, { rssi_dbm: column })).toThrow(/line 3: rssi_dbm is "NaN"/);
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

it('reads times and ranges with their units in the cells', () => {
  const column = { min: 0, max: 99, optional: true, isDispensable: true };
  const text = 'time_s,range_m\nsec,metres\n0.5 s,30m\n1 second,31 meters\n';
  expect(readCsv({ name: 'a.csv', text }, { time_s: column, range_m: column })).toMatchObject([
    { time_s: 0.5, range_m: 30 },
    { time_s: 1, range_m: 31 },
  ]);
});
