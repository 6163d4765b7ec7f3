import { describe, expect, it } from 'vitest';
import type { BoardName } from '../../boards/profiles.js';
import { edited } from './rig.js';

const STEPS_PER_CYCLE = 400;

/** The ladder of docs/hardware.md: R, 10R and 100R, against 1 µF, 100 nF and 10 nF. */
function* ladderOutput(firstOhm: number, frequencyHz: number, duty: number) {
  const rate = 1 / (frequencyHz * STEPS_PER_CYCLE) / (firstOhm * 1e-6);
  let [a, b, c] = [0, 0, 0];
  for (let step = 0; step < frequencyHz * STEPS_PER_CYCLE * 0.2; step++) {
    const pin = step % STEPS_PER_CYCLE < duty * STEPS_PER_CYCLE ? 1 : 0;
    [a, b, c] = [
      a + rate * (pin - a - (a - b) / 10),
      b + rate * (a - b - (b - c) / 10),
      c + rate * (b - c),
    ];
    yield c;
  }
}

describe.each<[BoardName, number, number, number]>([
  ['pca9685', 1500, 9.4, 20],
  ['arduino-pca9685', 1500, 9.2, 20],
  ['pigpio', 2200, 10.5, 29.4],
  ['arduino-mega-pwm', 4700, 9.1, 62.7],
])('the filter for %s', (name, firstOhm, rippleMv, settledMs) => {
  const profile = edited(name) as {
    frequencyHz: number;
    referenceV: number;
    gain: number;
    settlingMs: number;
  };
  const { frequencyHz, referenceV, gain, settlingMs } = profile;

  it('has the ripple stated, at half duty', () => {
    const cycle = [...ladderOutput(firstOhm, frequencyHz, 0.5)].slice(-STEPS_PER_CYCLE);
    const swing = Math.max(...cycle) - Math.min(...cycle);
    expect(1000 * referenceV * gain * swing).toBeCloseTo(rippleMv, 1);
  });

  it('settles to 20 mV of a 20 V step as stated, a cycle inside settlingMs', () => {
    const steps = [...ladderOutput(firstOhm, frequencyHz, 1)].findIndex((share) => share > 0.999);
    const timeMs = (1000 * steps) / (frequencyHz * STEPS_PER_CYCLE);
    expect(timeMs).toBeCloseTo(settledMs, 1);
    expect(timeMs + 1000 / frequencyHz).toBeLessThan(settlingMs);
  });
});
