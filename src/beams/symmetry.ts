// A ring as drawn, with like diodes, looks the same from each element and in a mirror. Its beams
// between an element and half way to the next therefore give all the others.

import { wholeDeg } from '../../common/angles.js';
import { indices, mean } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { BiasedAntenna } from './biased-antenna.js';

const TRIALS = 3;
/** Well over the rounding of a stored port model, and well under what a search resolves, as a share of the gain. */
const TOLERANCE = 5e-4;
const AZIMUTHS_DEG = indices(12).map((i) => 30 * i);

/** How an azimuth is reached from the first half sector: mirrored if `sense` is −1, then turned. */
export interface Image {
  /** From 0 to 180° over the number of elements, and seldom whole. */
  readonly sourceDeg: number;
  /** In elements, clockwise. */
  readonly shift: number;
  readonly sense: 1 | -1;
}

export function imageAt(azimuthDeg: number, elementCount: number): Image {
  const shift = Math.round((azimuthDeg * elementCount) / 360);
  const offsetDeg = azimuthDeg - (shift * 360) / elementCount;
  return { sourceDeg: Math.abs(offsetDeg), shift, sense: offsetDeg < 0 ? -1 : 1 };
}

/**
 * Whether turning the bias by one element, or mirroring it, does the same to the pattern. Trying it
 * on random biases covers the rods, the ground and the diodes at once.
 */
export function isSymmetric(antenna: BiasedAntenna): boolean {
  const { reach } = antenna;
  const [{ minV, maxV }] = reach;
  if (reach.some((other) => other.minV !== minV || other.maxV !== maxV)) return false;
  const count = reach.length;
  const random = new Random(1);
  return indices(TRIALS).every(() => {
    // Cubed, since a varicap changes most at low bias.
    const volts = reach.map(() => minV + (maxV - minV) * random.next() ** 3);
    const turned = volts.map((_, k) => volts[(k + count - 1) % count]);
    const mirrored = volts.map((_, k) => volts[(count - k) % count]);
    const [gains, ofTurned, ofMirrored] = [volts, turned, mirrored].map((one) =>
      antenna.horizonGains(one),
    );
    const meanGain = mean(AZIMUTHS_DEG.map((deg) => gains[deg]));
    return AZIMUTHS_DEG.every((deg) =>
      [between(ofTurned, deg + 360 / count), between(ofMirrored, -deg)].every(
        (gain) => Math.abs(gain - gains[deg]) < TOLERANCE * Math.max(gains[deg], meanGain),
      ),
    );
  });
}

/** By a parabola through the nearest three, since a model may give its field only at whole degrees. */
function between(gains: Float64Array, azimuthDeg: number): number {
  const [nearestDeg, x] = [Math.round(azimuthDeg), azimuthDeg - Math.round(azimuthDeg)];
  const [before, at, after] = [-1, 0, 1].map((step) => gains[wholeDeg(nearestDeg + step)]);
  return at + (x * (after - before)) / 2 + (x * x * (after + before - 2 * at)) / 2;
}
