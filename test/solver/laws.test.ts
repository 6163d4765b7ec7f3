import fc from 'fast-check';
import { expect, it } from 'vitest';
import { abs, complex, divide, subtract } from '../../common/complex.js';
import { entryOf } from '../../common/complex-matrix.js';
import { fromDb, mean, sum } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { elementCountOf, type Antenna } from '../../src/antenna/antenna.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import { structureOf } from '../../src/antenna/structure.js';
import { gaussLegendre } from '../../src/solver/quadrature.js';
import { solveAntenna, solveStructure } from '../../src/solver/solve.js';
import { TrigIntegrals } from '../../src/solver/trig-integrals.js';
import { IDEAL, randomLoads, randomRing } from '../support/antennas.js';

const seeds = fc.noBias(fc.nat());

it('radiates what it is fed, less what the loads burn', () => {
  fc.assert(
    fc.property(seeds, fc.constantFrom('ideal', 'none'), (seed, kind) => {
      const random = new Random(seed);
      const antenna: Antenna = { ...randomRing(random), ground: { kind } };
      const model = solveAntenna(antenna, random.between(2000, 3000));
      const point = new OperatingPoint(model, randomLoads(random, elementCountOf(antenna)));
      // Evenly in sin(elevation) is evenly in solid angle. Free space has a lower half as well.
      const upperHalf = sum(
        gaussLegendre(12).map(
          ({ at, weight }) =>
            (weight / 2) *
            mean(point.azimuthCutDbi((Math.asin(at) * 180) / Math.PI, 10).map(fromDb)),
        ),
      );
      const radiated = kind === 'ideal' ? upperHalf : 2 * upperHalf;
      expect(Math.abs(radiated + (1 - point.efficiency) - 1)).toBeLessThan(0.01);
    }),
    { numRuns: 40 },
  );
});

it('is reciprocal: the mutual impedance is the same whichever rod is the source', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const { rods, ground } = structureOf(randomRing(new Random(seed)));
      // Each pair is integrated once, one way round; reversing the rods integrates it the other.
      const [forward, backward] = [rods, rods.toReversed()].map(
        (order) => solveStructure({ rods: order, ground }, 2437).impedanceOhm,
      );
      const last = rods.length - 1;
      for (let i = 0; i <= last; i++) {
        for (let j = 0; j < i; j++) {
          const there = entryOf(forward, i, j);
          const back = entryOf(backward, last - j, last - i);
          expect(abs(subtract(divide(there, back), complex(1)))).toBeLessThan(1e-4);
        }
      }
    }),
    { numRuns: 25 },
  );
});

it.each([
  [1, 0.9460830704, 0.3374039229],
  [10, 1.6583475942, -0.045456433],
  [12, 1.5049712415, -0.0497800069],
  [100, 1.5622254669, -0.0051488251],
])('has the tabulated Si and Ci of %i', (x, si, ci) => {
  const integrals = new TrigIntegrals();
  integrals.evaluate(x);
  expect(integrals.si).toBeCloseTo(si, 8);
  expect(0.5772156649 + Math.log(x) - integrals.cin).toBeCloseTo(ci, 8);
});

it.each<[Partial<Antenna>, RegExp]>([
  [{ ring: { count: 7, radiusMm: 2, heightMm: 31 } }, /touches.*Widen ring.radiusMm/],
  [{ feedHeightMm: 5000 }, /feedHeightMm.*solver takes/],
  [{ rodRadiusMm: 9 }, /rodRadiusMm/],
])('refuses an antenna with %j', (change, message) => {
  expect(() => solveAntenna({ ...IDEAL, ...change })).toThrow(message);
});
