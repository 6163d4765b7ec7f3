import fc from 'fast-check';
import { expect, it } from 'vitest';
import { reflectionAt } from '../../calibration/bench/fixture.js';

it('finds the two points round any frequency, in a sweep of any length and order', () => {
  const sweeps = fc.uniqueArray(fc.integer({ min: 2000, max: 2999 }), { minLength: 1 });
  fc.assert(
    fc.property(sweeps, fc.integer({ min: 1990, max: 3010 }), (sweepMhz, askedMhz) => {
      const rows = sweepMhz.map((mhz) => `${mhz} ${mhz / 3000} 0`);
      const at = reflectionAt({ name: 'a.s1p', text: ['# MHz RI', ...rows].join('\n') });
      for (const mhz of sweepMhz) expect(at(mhz).re).toBeCloseTo(mhz / 3000, 12);
      const below = Math.max(...sweepMhz.filter((mhz) => mhz <= askedMhz));
      const above = Math.min(...sweepMhz.filter((mhz) => mhz >= askedMhz));
      if (Number.isFinite(above - below)) {
        const share = (askedMhz - below) / (above - below || 1);
        expect(3000 * at(askedMhz).re).toBeCloseTo(below * (above / below) ** share, 6);
      } else expect(() => at(askedMhz)).toThrow(/a.s1p covers/);
    }),
  );
});
