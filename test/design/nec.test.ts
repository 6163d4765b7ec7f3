import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { complex } from '../../common/complex.js';
import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { decodeText } from '../../common/text.js';
import { BUILT_IN_ANTENNAS, elementCountOf, type Antenna } from '../../src/antenna/antenna.js';
import { structureOf } from '../../src/antenna/structure.js';
import { MAX_DECK_BYTES, MAX_DECK_LINES } from '../../src/design/nec/cards.js';
import { evaluate } from '../../src/design/nec/expression.js';
import { readDeck } from '../../src/design/nec/reader.js';
import { writeDeck } from '../../src/design/nec/writer.js';
import { IDEAL, randomLoads, randomRing, REFERENCE_LOADS } from '../support/antennas.js';

const read = (text: string) => readDeck({ name: 'a.nec', text });
const CLEAN = `CM Two rods
CE
GW 1 7 0 0 0 0 0 0.0282 0.001
GW 2 7 -0.02 0.01 0 -0.02 0.01 0.0311 0.001
GE 1
GN 1
LD 4 2 1 1 0.95 -20.5
EX 0 1 1 0 1 0
FR 0 1 0 0 2412.5 0
EN
`;
const edited = (from: string | RegExp, to: string) => CLEAN.replace(from, to);

describe('a written deck', () => {
  it('reads back as the antenna and its loads', () => {
    const { antenna, loadsOhm } = read(
      writeDeck(structureOf(IDEAL), 2400, { loadsOhm: REFERENCE_LOADS }),
    );
    expect(antenna).toEqual({ ...IDEAL, match: undefined });
    expect(loadsOhm).toEqual(REFERENCE_LOADS);
  });

  it.each(['ideal', 'none'] as const)('keeps any ring on %s ground to a few microns', (kind) => {
    const random = new Random(4);
    for (const ring of indices(20).map(() => randomRing(random))) {
      const antenna: Antenna = { ...ring, ground: { kind } };
      const loadsOhm = randomLoads(random, elementCountOf(antenna));
      const back = read(writeDeck(structureOf(antenna), 2400, { loadsOhm }));
      const numbersOf = (one: Antenna) => structureOf(one).rods.flatMap(Object.values);
      expect(back.antenna).toMatchObject({ ground: { kind }, ring: { count: loadsOhm.length } });
      expect(numbersOf(back.antenna)).toEqual(
        numbersOf(antenna).map((mm) => expect.closeTo(mm, 2)),
      );
      expect(back.loadsOhm.map(({ im }) => im)).toEqual(
        loadsOhm.map(({ im }) => expect.closeTo(im, 4)),
      );
    }
  });

  it('keeps any comment a comment, in 80 columns of ASCII', () => {
    const cardsOf = (comments: string[]) =>
      writeDeck(structureOf(IDEAL), 2400, { comments }).split('\n');
    const plain = cardsOf([]).filter((line) => !line.startsWith('CM '));
    const hostile = ['a\nGW 9 1 0 0 0 1 1 1 1\rEN', `${'x'.repeat(76)}GE 0`];
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 300, size: 'max' }), (comment) => {
        const lines = cardsOf([comment, ...hostile]);
        expect(lines.filter((line) => !line.startsWith('CM '))).toEqual(plain);
        expect(lines.filter((line) => !/^[ -~]{0,80}$/.test(line))).toEqual([]);
      }),
    );
  });

  it('stands every rod on a junction of a closed grid, and warns of it', () => {
    const rods = [
      { frontMm: 20, rightMm: 7, heightMm: 30 },
      { frontMm: 21, rightMm: 11, heightMm: 30 },
    ];
    for (const changes of [{}, { ring: undefined, rods }]) {
      const structure = structureOf({ ...BUILT_IN_ANTENNAS.rovim, ...changes });
      const deck = writeDeck(structure, 2400);
      const wires = deck.match(/^GW .*/gm)!.map((line) => line.split(' '));
      const ends = wires.flatMap((f) => [f.slice(3, 6).join(), f.slice(6, 9).join()]);
      const meetings = ends.map((end) => ends.filter((other) => other === end).length);
      expect(meetings.filter((count) => count === 1)).toHaveLength(structure.rods.length);
      structure.rods.forEach((_, k) => expect(meetings[2 * k]).toBeGreaterThan(3));
      expect(Math.min(...wires.map((f) => +f[8]))).toBe(-0.03125);
      expect(deck).toMatch(/CM The disc is a wire grid/);
    }
    expect(() => writeDeck(structureOf(BUILT_IN_ANTENNAS.rovim), 2400, { gridMm: 0.01 })).toThrow(
      /larger cells/,
    );
  });
});

describe('reading a deck', () => {
  it('puts y to the left', () => {
    expect(read(CLEAN)).toMatchObject({
      antenna: { frequencyMhz: 2412.5, rods: [{ frontMm: -20, rightMm: -10, heightMm: 31.1 }] },
      loadsOhm: [complex(0.95, -20.5)],
      notes: [],
    });
  });

  it.each([
    ['tabs', CLEAN.replaceAll(' ', '\t')],
    ['commas', CLEAN.replaceAll(' ', ',')],
    ['commas and blanks', CLEAN.replaceAll(' ', ', ').replaceAll('\n', ',\n')],
    ['lower case', CLEAN.toLowerCase()],
    ['blank lines, indents and CRLF', CLEAN.replaceAll('\n', '\r\n\r\n  ')],
    ['comments', CLEAN.replaceAll('\n', " ' 1,5 GA\n' note\n")],
    ['no gap after the name', edited(/^(GW|EX) /gm, '$1')],
    ['no EN', edited('EN\n', '')],
    ['text after EN', `${CLEAN}GA 1 2 3`],
    ['exponents', edited('0.0282', '2.82D-02').replace('0.0311', '+.311E-1')],
    [
      'a wire from the top down',
      edited('0 0 0 0 0 0.0282', '0 0 0.0282 0 0 0').replace('EX 0 1 1', 'EX 0 1 7'),
    ],
    ['segments counted through the deck', edited('LD 4 2 1 1', 'LD 4 0 8 0')],
    [
      'loads in series, after a reset',
      edited('LD 4 2 1 1 0.95', 'LD 4 2 1 1 9 9\nLD -1\nLD 0 2 1 1 0.95\nLD 4 2 1 1 0'),
    ],
    ['a scale between wires', edited('0.0282 0.001', '28.2 1\nGS 0 0 mm')],
    [
      'the driven rod off the origin',
      edited('0 0 0 0 0 0.0282', '1 0 0 1 0 0.0282').replaceAll('-0.02 ', '0.98 '),
    ],
    [
      'symbols, redefined between wires',
      edited('GW 1 7 0 0 0 0 0 0.0282', 'SY h = 28.2mm, Z=0\nGW 1 7 z z z z z H')
        .replace('GW 2', 'SY h=h+.0029\nGW 2')
        .replace('0.0311', '( 2 * h - h )'),
    ],
  ])('gives the clean result for %s', (_, text) => {
    expect(read(text)).toEqual(read(CLEAN));
  });

  it.each(['utf16le', 'utf8', 'latin1'] as const)('reads %s', (encoding) => {
    const text = (encoding === 'latin1' ? '' : '\ufeff') + edited('Two', 'Tvö');
    expect(readDeck(decodeText(Buffer.from(text, encoding), 'a.nec'))).toEqual(read(CLEAN));
  });

  it.each([
    ['LD 0 2 1 1 2 1e-9 2pF', 2, 15.158 - 32.986],
    ['LD 1 2 1 1 0 1nH 2e-12', 0, 1 / (1 / 15.1582 - 1 / 32.9855)],
  ])('works out %s', (card, re, im) => {
    const [load] = read(edited(/^LD.*/m, card)).loadsOhm;
    expect([load.re, load.im]).toEqual([expect.closeTo(re, 6), expect.closeTo(im, 2)]);
  });

  it('numbers an anticlockwise ring clockwise, and says so', () => {
    const wires = indices(5).map(
      (k) => `SY x=.03*cos(72*${k}), y=.03*sin(72*${k})\nGW ${k + 2} 7 x y 0 x y ${30 + k}mm 1mm`,
    );
    const { antenna, tags, loadsOhm, notes } = read(
      edited(/^GW 2.*/m, wires.join('\n')).replace('LD 4 2', 'LD 4 3'),
    );
    expect(antenna.ring).toEqual({ count: 5, radiusMm: 30, heightMm: [30, 34, 33, 32, 31] });
    expect(tags).toEqual([2, 6, 5, 4, 3]);
    expect(loadsOhm.map(({ im }) => im)).toEqual([0, 0, 0, 0, -20.5]);
    expect(notes).toEqual([expect.stringMatching(/renumbered/)]);
  });

  it.each([
    [edited(/^FR.*/m, ''), /299.8 MHz/],
    [edited('FR 0 1', 'FR 0 9'), /first frequency/],
    [edited('GN 1', 'GN 1\nLD 5 0 0 0 5.8e7'), /perfect conductors/],
  ])('says what it assumed (%#)', (text, note) => {
    expect(read(text).notes).toEqual([expect.stringMatching(note)]);
  });

  it.each([
    ...['GA', 'GH', 'GM', 'GR', 'GX', 'SP', 'TL', 'NT', 'NE'].map(
      (name): [string, string, string] => [
        'GE 1',
        `${name} 1 2\nGE 1`,
        `line 5: the card "${name}" is not`,
      ],
    ),
    ['0.01 0.0311', '0.02 0.0311', 'line 4: the GW card is not vertical'],
    ['0.01 0 ', '0.01 0.005 ', 'line 4: the GW card does not stand on the ground'],
    ['0.0311 0.001', '0.0311', 'line 4: the GW card has 8 fields'],
    ['0.0311 0.001', '0.0311 0', 'line 4: the GW card has no radius'],
    ['0.0311', '0,0311', 'line 4: the GW card parts its fields with blanks'],
    ['2412.5', '2412,5', 'line 9: the FR card parts its fields with blanks'],
    ['0.0311', '31.1', 'a.nec: the height of element 1'],
    ['0.0311', 'h', 'line 4: "h" uses the unknown symbol'],
    ['GW 2 7', 'GW 2 7.5', 'line 4: the GW card has 7.5 for its segments'],
    ['GN 1', 'GN 2 0 0 0 13 0.005', 'line 6: the GN card is not a perfect ground'],
    ['GN 1', '', 'line 5: the GE card joins the rods to a ground that is not there'],
    ['GE 1', 'GE 0', 'line 5: the GE card does not join'],
    ['GE 1', '', 'line 6: the GN card comes before GE'],
    ['GN 1', 'GS 0 0 2', 'line 6: the GS card comes after GE'],
    ['EX 0 1 1', 'EX 0 1 4', 'line 8: the EX card is on segment 4 of the wire on line 3'],
    ['EX 0 1 1', 'EX 0 9 1', 'line 8: the EX card names segment 1 of tag 9'],
    ['EX 0 1 1', 'EX 1 1 1', 'line 8: the EX card is not a voltage source'],
    ['EX 0 1 1 0 1 0', 'EX,0,,1', 'line 8: the EX card has an empty field'],
    ['EX 0 1 1 0 1 0', '', 'a.nec has no EX card'],
    ['EN', 'EX 0 2 1', 'line 10: the EX card follows another on line 8'],
    ['LD 4 2 1 1', 'LD 4 2 0 0', 'line 7: the LD card loads more than one segment'],
    ['LD 4 2', 'LD 4 1', 'line 7: the LD card loads the driven rod'],
    ['LD 4 2', 'LD 2 2', 'line 7: the LD card is of type 2'],
    ['0.95', '-0.95', 'line 7: the LD card has a negative'],
    ['2412.5', '2.4', 'line 9: the FR card has 2.4 MHz'],
    ['CE', 'SY r=1,5', 'line 2: the SY card has "5"'],
  ])('refuses %s as %j', (from, to, message) => {
    expect(() => read(edited(from, to))).toThrow(message);
  });

  it('refuses what is past a limit', () => {
    expect(() => read(`CM ${'x'.repeat(MAX_DECK_BYTES)}`)).toThrow(/larger than the limit/);
    expect(() => read('\n'.repeat(MAX_DECK_LINES + 1))).toThrow(/larger than the limit/);
    expect(() => read(`SY a=${'1+'.repeat(600)}1`)).toThrow(/line 1: it is over the limit/);
    expect(() => read('GW 1 7 0 0 0 0 0 1 1\n'.repeat(99))).toThrow(/line 26: .* one too many/);
    expect(read('CM\n'.repeat(MAX_DECK_LINES - 10) + CLEAN)).toEqual(read(CLEAN));
  });

  it('answers any damage with an antenna that can be written again, or with a cause', () => {
    const words = CLEAN.split(/( |\n)/);
    const junk = fc.oneof(
      fc.constantFrom(
        ...words,
        '',
        ',',
        '1e308',
        '1e-320',
        '-1',
        '(',
        '#',
        'SY a=',
        'GS 0 0 ',
        '__proto__',
      ),
      fc.string({ unit: 'binary', maxLength: 4 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(words.length - 1), junk), {
      minLength: 1,
      maxLength: 3,
    });
    const outcomes = { read: 0, refused: 0 };
    fc.assert(
      fc.property(edits, (changes) => {
        const text = changes.reduce((all, [at, word]) => all.with(at, word), words).join('');
        let result;
        try {
          result = read(text);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect((error as Error).message).toMatch(/^a\.nec[^\p{Cc}]*$/u);
          return void outcomes.refused++;
        }
        const { antenna, loadsOhm } = result;
        expect(writeDeck(structureOf(antenna), antenna.frequencyMhz, { loadsOhm })).not.toMatch(
          /NAN|INFINITY/,
        );
        outcomes.read++;
      }),
      { numRuns: 3000 },
    );
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
  });
});

describe('an expression', () => {
  const valueOf = (text: string) =>
    evaluate(text, new Map([['m', 4]]), (why) => {
      throw new Error(why);
    });

  it.each([
    ['1+2*3-4/8', 6.5],
    ['-2^2', -4],
    ['2^-1*(3-1)', 1],
    ['2*-3', -6],
    ['SIN(30)+atn(1)', 45.5],
    ['sqr(m)^3', 8],
    ['2m+M', 6],
    ['12in/ft*pi', Math.PI],
    ['#36', 0.0635e-3],
  ])('%s is %f', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12));

  it.each([
    ['constructor', /unknown symbol/],
    ['tostring(1)', /Use one of/],
    ['process.exit(1)', /unknown symbol/],
    ['1;2', /stray ";"/],
    ['1/0', /not a finite number/],
    ['(1', /closing bracket/],
    ['1+', /ends too soon/],
    ['('.repeat(900), /nested over/],
  ])('refuses the text of row %#', (text, message) => expect(() => valueOf(text)).toThrow(message));
});
