import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scaleOf } from '../../boards/profile.js';
import { trim, trimPointsV } from '../../boards/trim.js';
import { indices } from '../../common/numbers.js';
import { edited } from './rig.js';

const anyAmplifier = fc.record({
  gain: fc.double({ min: 4.1, max: 4.7, noNaN: true }),
  offsetV: fc.double({ min: -0.2, max: 0.2, noNaN: true }),
});

it('finds the planted gain and offset of each amplifier, whatever the trim before', () => {
  const amplifiers = fc.array(anyAmplifier, { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(amplifiers, anyAmplifier, (real, believed) => {
      const profile = edited('dac7678', believed);
      const scale = scaleOf(profile, 7);
      const readings = real.map(({ gain, offsetV }, k) =>
        trimPointsV(scale.limits).map((askedV) => {
          const code = scale.codesFor(real.map(() => askedV))[k];
          return { askedV, meteredV: offsetV + (gain * 5 * code) / 4096 };
        }),
      );
      expect(trim(profile, readings)).toEqual({
        ...profile,
        gain: real.map(({ gain }) => expect.closeTo(gain, 4)),
        offsetV: real.map(({ offsetV }) => expect.closeTo(offsetV, 3)),
      });
    }),
  );
});

it.each([
  ['no readings', [], [], 'needs two readings'],
  ['one reading', [10], [10], 'needs two readings'],
  ['readings close together', [10, 11], [10, 11], 'at least 5 V apart'],
  ['a reading that is no number', [2, 18], [2, NaN], 'not a number'],
  ['a dead output', [2, 18], [0, 0], 'moves 0 V for each volt'],
  ['reversed probes', [2, 18], [-2, -18], 'too far from 1'],
  ['millivolts', [2, 18], [2000, 18000], 'too far from 1'],
  ['a vast reading', [2, 18], [1e308, -1e308], 'too far from 1'],
  ['a lifted ground', [2, 18], [3, 19], 'is offset by 1 V'],
  ['a clipped top', [2, 10, 18], [2, 10, 17], 'off the line'],
  ['volts that cannot be asked for', [2, 25], [2, 25], 'cannot be given 25 V'],
])('refuses %s', (_, asked, metered, message) => {
  const sound = [2, 18].map((volts) => ({ askedV: volts, meteredV: volts }));
  const faulty = asked.map((askedV, i) => ({ askedV, meteredV: metered[i] }));
  const readings = indices(7).map((k) => (k === 2 ? faulty : sound));
  expect(() => trim(edited('dac7678'), readings)).toThrow(new RegExp(`^Element 3 .*${message}`));
});
