import { abs, add, complex, divide, ONE, scale, subtract, type Complex } from './complex.js';

/** The impedance of the radio and its cable. */
export const LINE_OHM = 50;
export const FREE_SPACE_OHM = 376.730313;

/** The frequencies that any file or flag may name. */
export const MIN_FREQUENCY_MHZ = 10;
export const MAX_FREQUENCY_MHZ = 30_000;

export const wavelengthMm = (frequencyMhz: number): number => 299_792.458 / frequencyMhz;

export const wavenumberPerMm = (frequencyMhz: number): number =>
  (2 * Math.PI) / wavelengthMm(frequencyMhz);

/** −1/ωC. */
export const capacitorOhm = (capacitancePf: number, frequencyMhz: number): number =>
  -1e6 / (2 * Math.PI * frequencyMhz * capacitancePf);

/** ωL. */
export const inductorOhm = (inductanceNh: number, frequencyMhz: number): number =>
  2e-3 * Math.PI * frequencyMhz * inductanceNh;

/** Γ = (Z − Z₀)/(Z + Z₀). */
export function reflectionOf(impedanceOhm: Complex, referenceOhm = LINE_OHM): Complex {
  const reference = complex(referenceOhm);
  return divide(subtract(impedanceOhm, reference), add(impedanceOhm, reference));
}

/** Z = Z₀(1 + Γ)/(1 − Γ). */
export const impedanceOf = (reflection: Complex, referenceOhm = LINE_OHM): Complex =>
  scale(divide(add(ONE, reflection), subtract(ONE, reflection)), referenceOhm);

/** (1 + |Γ|)/(1 − |Γ|), capped at 9999 since JSON has no infinity. */
export function swrOf(reflection: Complex): number {
  const magnitude = Math.min(abs(reflection), 0.9998);
  return (1 + magnitude) / (1 - magnitude);
}
