import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTouchstone, writeTouchstone } from '../../calibration/touchstone/index.js';
import * as limits from '../../calibration/touchstone/limits.js';
import { complex } from '../../common/complex.js';
import { InputError } from '../../common/errors.js';
import { decodeText } from '../../common/text.js';

const read = (text: string) => readTouchstone({ name: 'a.s1p', text });
const near = (frequencyMhz: number, re: number, im: number) => ({
  frequencyMhz,
  s11: { re: expect.closeTo(re, 9), im: expect.closeTo(im, 9) },
});

/** 30 + 40j Ω and 150 Ω, whose reflections on 50 Ω are 0.5j and 0.5. */
const POINTS = [near(2412, 0, 0.5), near(2437, 0.5, 0)];
const ROWS = '2412 0 0.5\n2437 0.5 0\n';
const CLEAN = `# MHz S RI R 50\n${ROWS}`;
const version2 = (options: string, keywords: string, rows: string) =>
  `[Version] 2.0\n${options}\n[Number of Ports] 1\n${keywords}\n[Network Data]\n${rows}\n[End]\n`;
/** The same two loads against 30 Ω. */
const ROWS_ON_30 = `2412 ${4 / 13} ${6 / 13}\n2437 ${2 / 3} 0`;

describe('every spelling reads alike', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'no option line': '2.412 0.5 90\n2.437 0.5 0',
      'an empty option line': '#\n2.412 0.5 90\n2.437 0.5 0',
      'options in any order and case': `#r 50.0 Ri mhZ s\n${ROWS}`,
      'R joined to its value': `# MHz RI R50\n${ROWS}`,
      'a reference with its unit': `# R = 50 Ohm MHz RI\n${ROWS}`,
      'a reference with its symbol': `# MHz RI R 50Ω\n${ROWS}`,
      'blanks and tabs': ' \t#\tMHz\tS RI\n\n\t2412\t0  0.5 \n \n2437\u00a00.5 0',
      'comments anywhere': '! # GHz\n# MHz RI ! R 75\n2412 0 .5!1 2\n! [End]\n2437 .5 0 !!',
      'unordered rows': '# MHz RI\n2437 0.5 0\n2412 0 0.5',
      'a repeated option line': `# MHz RI\n2412 0 0.5\n# RI MHz R 50\n2437 0.5 0`,
      hertz: '# Hz RI\n2412000000 -0 +5E-1\n2.437e+009 5.0D-01 0.',
      kilohertz: '# kHz MA\n2412000 0.5 -270\n2437000 0.5 360',
      decibels: '# MHz DB\n2412 -6.020599913279 90\n2437 -6.020599913279 0',
      'CR line ends': `! a\n${CLEAN}`.replaceAll('\n', '\r'),
      'CRLF line ends': CLEAN.replaceAll('\n', '\r\n'),
      'decimal commas': '# GHz RI R 50,0\n2,412 0,0 0,5\n2,437\t5,0E-1\t0',
      'commas between numbers': '# MHz RI\n2412,0,0.5\n2437, 0.5, 0',
      semicolons: '# MHz RI\n2412;0;0,5\n;;\n2437; 0,5; 0;',
      'another reference': `# MHz RI R 30\n${ROWS_ON_30}`,
      'Z, normalised in version 1': '# MHz Z RI R 10\n2412 3 4\n2437 15 0',
      'Y, normalised in version 1': '# MHz Y RI R 75\n2412 0.9 -1.2\n2437 0.5 0',
      'Z in ohms in version 2': version2('# MHz Z RI R 10', '', '2412 30 40\n2437 150 0'),
      'Y in siemens in version 2': version2('# MHz Y RI', '', `2412 .012 -.016\n2437 ${1 / 150} 0`),
      'keywords without [Version]': '# MHz Z RI\n[Network Data]\n2412 30 40\n2437 150 0',
      '[Reference]': version2('# MHz RI R 75', '[Reference] 30', ROWS_ON_30),
      '[Reference] on a later line': version2('# MHz RI', '[REFERENCE]\n! a\n 30', ROWS_ON_30),
      'a point over several lines': version2('# MHz RI', '', '2412\n0\n0.5\n2437 0.5\n0'),
      'keywords and an information block': version2(
        '# MHz RI',
        '[number_of_frequencies] 2\n[Matrix Format] Full\n' +
          '[Begin Information]\n[Maker] x\n# GHz\n1 2 3\n[End Information]',
        ROWS,
      ),
    }),
  )('%s', (_, text) => expect(read(text)).toEqual(POINTS));

  const commented = `! 25 °C, 3 µs\n${CLEAN}`;
  test.each(
    Object.entries({
      'UTF-8 with a mark': Buffer.from(`\ufeff${CLEAN}`),
      'UTF-16LE': Buffer.from(`\ufeff${commented}`, 'utf16le'),
      'UTF-16BE with no mark': Buffer.from(commented, 'utf16le').swap16(),
      'Latin-1': Buffer.from(commented, 'latin1'),
    }),
  )('%s', (_, bytes) => expect(readTouchstone(decodeText(bytes, 'a.s1p'))).toEqual(POINTS));
});

test.each([
  ['a little above 1', '# MHz RI\n2412 -1.02 0', -1.02],
  ['an ideal open on another reference', '# MHz RI R 75\n2412 1 0', 1],
  ['no admittance', '# MHz Y RI\n2412 0 0', 1],
  ['no impedance', '# MHz Z RI\n2412 0 0', -1],
])('one point of %s is kept', (_, text, re) => expect(read(text)).toEqual([near(2412, re, 0)]));

test.each([
  ['REFERENCE', 2, '! a\r\n# MHz S RI R 0\r\n2412 0 0', 'usually 50'],
  ['REFERENCE', 1, '# MHz S RI R\n2412 0 0', 'missing'],
  ['REFERENCE', 1, '# R -50\n2.4 0 0', '"-50"'],
  ['REFERENCE', 5, version2('#', '[Reference]\n0', '2.4 0 0'), 'usually 50'],
  ['OPTION', 1, '# MHz H RI\n2412 0 0', '"H" is not an option'],
  ['OPTION', 1, '# MHz GHz\n2412 0 0', 'contradicts'],
  ['OPTION', 4, `${CLEAN}# GHz S RI R 50\n2.5 0 0`, 'Keep one option line'],
  ['OPTION', 2, '2.4 0 0\n# MHz', 'before the data'],
  ['PORTS', 2, '# MHz RI\n2412 0 0 1 0 1 0 0 0', '.s1p'],
  ['PORTS', 2, '[Version] 2.0\n[Number of Ports] 2', '.s1p'],
  ['PORTS', 4, version2('#', '[Noise Data]', ''), '.s1p'],
  ['ROW', 4, `${CLEAN}2462 0.1`, 'has 2 numbers'],
  ['ROW', 6, version2('#', '', '2.4 0.1\n2.5 0.1 0'), 'has 2 numbers'],
  ['ROW', 2, '# MHz RI\n2 412 0 0', 'blank inside a number'],
  ['NUMBER', 4, `${CLEAN}2462 nan 0`, '"nan"'],
  ['NUMBER', 1, 'Freq Re Im\n2.4 0 0', 'if it is a comment'],
  ['NUMBER', 2, '# MHz RI\n2,412 0.5 0', 'thousands'],
  ['NUMBER', 2, '# MHz RI\n2412,0,5,0,1', 'not a number'],
  ['COUNT', 4, version2('# MHz RI', '[Number of Frequencies] 3', ROWS), 'is 3, but the file has 2'],
  ['KEYWORD', 1, '[Version] 3.0', 'Touchstone 1 or 2'],
  ['KEYWORD', 4, version2('#', '[Referense] 75', '2.4 0 0'), 'spelling'],
  ['KEYWORD', 4, version2('#', '[Reference]', '2.4 0 0'), 'has no value'],
  ['KEYWORD', 4, version2('#', '[Number of Frequencies] 1.5', '2.4 0 0'), 'whole number'],
  ['KEYWORD', 4, version2('#', '[Begin Information]', '2.4 0 0'), 'Add [End Information]'],
  ['KEYWORD', 8, `${version2('#', '', '2.4 0 0')}2.5 0 0`, 'follows [End]'],
  ['FREQUENCY', 1, '2412000000 0.5 90', 'with none, it is GHz'],
  ['FREQUENCY', 1, '-1 0.5 90', '-1000 MHz'],
  ['MAGNITUDE', 2, '# MHz RI\n2412 9 0', 'comes to 9'],
  ['MAGNITUDE', 2, '# MHz RI\n2412 2147483647.147483647 0', 'calibrate'],
  ['MAGNITUDE', 2, '# MHz Z RI\n2412 -1 0', 'infinity'],
  ['MAGNITUDE', 2, '# MHz\n2412 -0.9 30', 'DB or RI'],
])('%s is named on line %d of %j', (code, line, text, words) => {
  expect(() => read(text)).toThrow(expect.objectContaining({ code: `TOUCHSTONE_${code}` }));
  expect(() => read(text)).toThrow(`a.s1p, line ${line}: `);
  expect(() => read(text)).toThrow(words);
});

test.each(['', '! a\n# MHz\n', version2('#', '', '')])('%j has no data', (text) => {
  expect(() => read(text)).toThrow('a.s1p has no data');
});

test('sizes are read up to each limit, and refused past it', () => {
  const row = '1 0 0\n';
  const sizes: [string, (extra: number) => string][] = [
    ['200000 points', (extra) => row.repeat(limits.MAX_POINTS + extra)],
    ['1000000 lines', (extra) => row + '\n'.repeat(limits.MAX_LINES - 1 + extra)],
    ['16 MiB', (extra) => row.padEnd(limits.MAX_CHARACTERS + extra, '!')],
    ['1000 characters', (extra) => '1 0 '.padEnd(limits.MAX_LINE_CHARACTERS + extra, '0')],
  ];
  for (const [limit, textOf] of sizes) {
    expect(read(textOf(0))[0]).toEqual(near(1000, 0, 0));
    expect(() => read(textOf(1))).toThrow(`limit of ${limit}`);
  }
});

describe('fuzzing gives only sound points or input errors', () => {
  function expectSound(bytes: Uint8Array) {
    let points;
    try {
      points = readTouchstone(decodeText(bytes, 'a.s1p'));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as Error).message).toMatch(/^a\.s1p\P{Cc}{1,400}$/u);
      return;
    }
    expect(points.length).toBeGreaterThan(0);
    points.forEach(({ frequencyMhz, s11 }, k) => {
      expect(frequencyMhz).toBeGreaterThanOrEqual(points[k - 1]?.frequencyMhz ?? 0);
      expect(Math.hypot(s11.re, s11.im)).toBeLessThanOrEqual(limits.MAX_MAGNITUDE);
    });
  }

  const piece = fc.oneof(
    fc.constantFrom(
      ...'# ! [ ] , ; . - R Z Y DB MA Hz 0 -1 1e308 1e-320 [End] [Reference]'.split(' '),
    ),
    fc.constantFrom('', ' ', '\n', '\r', '\t'),
    fc.double().map(String),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );

  test('of any bytes', () => {
    fc.assert(fc.property(fc.uint8Array({ maxLength: 200 }), expectSound), { numRuns: 2000 });
  });

  test.each([CLEAN, version2('# MHz Z MA', '[Reference] 75\n[Number of Frequencies] 2', ROWS)])(
    'of edits to %j',
    (text) => {
      const edits = fc.array(fc.tuple(fc.nat(), piece), { minLength: 1, maxLength: 4 });
      const property = fc.property(edits, (changes) => {
        const words = text.split(/(\s)/);
        for (const [place, word] of changes) words[place % words.length] = word;
        expectSound(Buffer.from(words.join('')));
      });
      fc.assert(property, { numRuns: 5000 });
    },
  );
});

describe('writing', () => {
  test('gives the same points back, whatever the comments hold', () => {
    const part = fc.double({ min: -1, max: 1, noNaN: true }).map((value) => value + 0);
    const point = fc.record({
      frequencyMhz: fc.integer({ min: 1, max: 6e6 }).map((khz) => khz / 1000),
      s11: fc.record({ re: part, im: part }),
    });
    const hostile = fc.constantFrom('\n# GHz', '\r1 0 0', '\u2028[End]', '\0', '\x85', 'Ω');
    const comment = fc.array(fc.oneof(hostile, fc.string())).map((parts) => parts.join(''));
    const property = fc.property(
      fc.array(point, { minLength: 1 }),
      fc.array(comment),
      (points, comments) => {
        const text = writeTouchstone(points, comments);
        expect(text).toMatch(/^[ -~\n]*$/);
        expect(read(text)).toEqual(points.toSorted((a, b) => a.frequencyMhz - b.frequencyMhz));
      },
    );
    fc.assert(property);
  });

  test('defuses comments that other readers take for data', () => {
    const text = writeTouchstone([{ frequencyMhz: 1, s11: complex(0) }], ['Port Impedance 75 0']);
    expect(text).toBe('! - Port Impedance 75 0\n# MHz S RI R 50\n1 0 0\n');
  });

  test('turns a shunt of 25 Ω between two ports into S11 = −½ and S21 = ½', () => {
    const impedanceOhm = { size: 2, re: new Float64Array(4).fill(25), im: new Float64Array(4) };
    const row = writeTouchstone([{ frequencyMhz: 2412, impedanceOhm }]).split('\n')[1];
    expect(row.split(' ').map(Number)).toEqual(
      [2412, -0.5, 0, 0.5, 0, 0.5, 0, -0.5, 0].map((value) => expect.closeTo(value, 12)),
    );
  });
});
