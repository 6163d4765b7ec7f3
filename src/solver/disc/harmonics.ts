import { zeroVector, type ComplexVector } from '../../../common/complex-matrix.js';

/** How many harmonics, from 0, hold the waves of sources within a radius, to about 10⁻⁴. */
export const harmonicCountFor = (radiusRad: number): number =>
  Math.ceil(radiusRad + 3.5 * Math.cbrt(radiusRad) + 2);

/** Neumann's factor ε: mode m of a cosine series stands for both m and −m. */
export const neumannFactor = (mode: number): number => (mode === 0 ? 1 : 2);

/**
 * jᵐ·Jₘ(x) for m below `count`: the mean of e^{jx·cos φ}·cos mφ. The integrand is periodic, so
 * the midpoint rule is exact once it has points enough for its harmonics.
 */
export function planeWaveModes(x: number, count: number): ComplexVector {
  const modes = zeroVector(count);
  const points = Math.ceil((count + harmonicCountFor(x)) / 2) + 3;
  for (let i = 0; i < points; i++) {
    const cos = Math.cos((Math.PI * (i + 0.5)) / points);
    const re = Math.cos(x * cos) / points;
    const im = Math.sin(x * cos) / points;
    for (let m = 0, harmonic = 1, previous = cos; m < count; m++) {
      modes.re[m] += re * harmonic;
      modes.im[m] += im * harmonic;
      const next = 2 * cos * harmonic - previous;
      previous = harmonic;
      harmonic = next;
    }
  }
  return modes;
}

/** Evenly spaced angles from the zenith, at which patterns are stored. */
export const zenithAngleRad = (sample: number, count: number): number =>
  (Math.PI * (sample + 0.5)) / count;

/**
 * The weights that carry those samples to any angle θ from the zenith, for even modes and for odd.
 * Followed over the pole, an even mode's pattern is a sine series in θ and an odd one's a cosine.
 */
export function zenithWeights(angleRad: number, count: number): Float64Array[] {
  return [Math.sin, Math.cos].map((wave) =>
    new Float64Array(count).map((_, sample) => {
      const sampleRad = zenithAngleRad(sample, count);
      let total = 0;
      for (let n = 0; n < count; n++) {
        total += neumannFactor(n) * wave(n * angleRad) * wave(n * sampleRad);
      }
      return total / count;
    }),
  );
}
