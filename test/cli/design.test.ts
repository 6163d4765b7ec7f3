import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { impedance, wholeList } from '../../src/cli/design-options.js';
import { Espar } from '../support/program.js';

it.each([
  ['6.6+22.9j', 6.6, 22.9],
  [' 6,6 − j22,9 Ω', 6.6, -22.9],
  ['1e2-1e-1i', 100, -0.1],
  ['50 ohms', 50, 0],
])('reads the impedance %s', (text, re, im) => expect(impedance(text)).toEqual({ re, im }));

it.each(['', 'j', '6.6+22.9', '6.6 22.9j', '1+2j+3j', '1+j2j'])(
  'refuses the impedance "%s"',
  (text) => expect(() => impedance(text)).toThrow(/as 6.6\+22.9j/),
);

it('reads a list with spans', () => {
  expect(wholeList(2, 25)('9,5-7,6')).toEqual([9, 5, 6, 7]);
  expect(() => wholeList(2, 25)('7-5')).toThrow(/low to high/);
});

it('gives one winner on any number of threads, as files that the other commands take', async () => {
  const espar = new Espar();
  const search = 'design optimize --elements 3 --generations 5 --seed 9';
  const [alone, shared] = await Promise.all([
    espar.json(`${search} --jobs 1`),
    espar.json(`${search} --jobs 3 --output w.json --nec w.nec --svg w.svg`),
  ]);
  expect(shared).toEqual(alone);
  expect(espar.read('w.svg')).toContain('Convergence');
  await espar.json('design import w.nec --output back.json');
  const solved = await Promise.all(
    ['w.json', 'back.json'].map((name) => espar.json(`solve --antenna ${name} --frequency 2400`)),
  );
  for (const { horizonGainDbi } of solved) expect(horizonGainDbi[0]).toBeCloseTo(alone.gainDbi, 2);
});

it.each([
  ['design optimize --vary colour', /make it heights or height/],
  ['design match --impedance 0+5j --output a.json', /Give a resistance from/],
  ['design sweep 0 --reactances=1,2 --csv a.csv', /not both/],
  ['design export --nec a.nec --touchstone a.s2p', /End its name with \.s8p/],
])('exits 2 and writes nothing for %s', async (words, message) => {
  const espar = new Espar();
  const { status, stderr } = await espar.run(words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(espar.folder).filter((name) => name !== 'home')).toEqual([]);
});
