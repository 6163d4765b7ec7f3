import { expect, it } from 'vitest';
import { discOf, missAgainstGridDb } from '../support/discs.js';

it.each([0, 31.25])(
  'has the lobe that nec2c finds on a wire grid with a %d mm skirt',
  (skirtMm) => {
    expect(missAgainstGridDb(discOf(62.5, skirtMm), { spokes: 56, cellMm: 6.7 })).toBeLessThan(0.5);
  },
);
