import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EsparError } from '../../common/errors.js';
import type { Fault } from '../support/chips/model-buses.js';
import { expectVolts } from './contract.js';
import { HARDWARE_NAMES, rigFor } from './rig.js';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const seven = <T>(entry: fc.Arbitrary<T>) => fc.array(entry, { minLength: 7, maxLength: 7 });

const anyTrim = fc.record({
  gain: seven(between(2, 40)),
  offsetV: seven(between(-0.5, 2)),
  limits: fc.record({ minV: between(0, 4), maxV: between(8, 20) }),
});
/** Shares of the way from one limit to the other, a few of them not numbers at all. */
const anyRequest = seven(
  fc.oneof(
    { weight: 30, arbitrary: fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000) },
    { weight: 10, arbitrary: fc.constantFrom(0, 1) },
    { weight: 1, arbitrary: fc.constantFrom(NaN, Infinity, -Infinity, -1e-6, 1 + 1e-6) },
    { weight: 1, arbitrary: fc.double() },
  ),
);
const anyFault = fc.tuple(fc.nat(150), fc.constantFrom<Fault>('deaf', 'gone', 'reset'));
const ROUNDING_V = 1e-9;

it.each(HARDWARE_NAMES)('%s never drives a diode outside its limits', async (name) => {
  let beamsSet = 0;
  const requests = fc.array(anyRequest, { minLength: 1, maxLength: 4 });
  const faultLists = fc.array(anyFault, { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(anyTrim, requests, faultLists, async (trim, beams, faults) => {
      const { minV, maxV } = trim.limits;
      const rig = rigFor(name, trim);
      const board = await rig.open();
      rig.bus.transfers = 0;
      rig.bus.faultAt = (transfer) => new Map(faults).get(transfer);
      for (const shares of beams) {
        try {
          const volts = await board.set(shares.map((share) => minV + share * (maxV - minV)));
          if (faults.length === 0) expectVolts(rig.diodeVolts(), volts);
          beamsSet++;
        } catch (error) {
          expect(error).toBeInstanceOf(EsparError);
        }
      }
      const strays = rig.history.flatMap((volts) =>
        volts.filter((diodeV, k) => {
          // A chip that has reset, or has missed its first write, rests at the amplifier's offset.
          const isAtRest = faults.length > 0 && diodeV === trim.offsetV[k];
          return !isAtRest && !(diodeV >= minV - ROUNDING_V && diodeV <= maxV + ROUNDING_V);
        }),
      );
      expect(strays).toEqual([]);
    }),
    { numRuns: 200 },
  );
  expect(beamsSet).toBeGreaterThan(200);
});
