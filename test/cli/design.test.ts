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
