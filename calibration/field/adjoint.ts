import { zeroVector, type ComplexVector } from '../../common/complex-matrix.js';
import type { Complex } from '../../common/complex.js';
import type { Linear } from './expansion.js';
import type { Tap } from './taps.js';

/** One reading's circuit, solved. */
export interface Solved {
  readonly matrix: Linear<ComplexVector>;
  /** Its value has been overwritten with a = M⁻¹·tap. */
  readonly tap: Tap;
  /** As `Loads` gives them. */
  readonly loadsOhm: readonly (readonly number[])[];
  readonly currentsA: ComplexVector;
}

/** Every slope of a reading from one more solve: d(tapᵀ·I) = d(tap)ᵀ·I − aᵀ·dM·I. */
export class Adjoint {
  /** q·I, and q·(a·Iᵀ + I·aᵀ) on the lower triangle, with the diagonal halved. */
  readonly #scaled: ComplexVector;
  readonly #pairs: ComplexVector;

  constructor(private readonly size: number) {
    [this.#scaled, this.#pairs] = [zeroVector(size), zeroVector(size * size)];
  }

  /** Writes Re(q · slope) for the build's unknowns, and then for each element's. */
  fill(slopes: Float64Array, q: Complex, { matrix, tap, loadsOhm, currentsA }: Solved): void {
    const { size } = this;
    const { re, im } = this.#scaled;
    const { re: pairsRe, im: pairsIm } = this.#pairs;
    const { re: aRe, im: aIm } = tap.value;
    for (let i = 0; i < size; i++) {
      re[i] = q.re * currentsA.re[i] - q.im * currentsA.im[i];
      im[i] = q.re * currentsA.im[i] + q.im * currentsA.re[i];
      for (let k = 0, at = i * size; k <= i; k++, at++) {
        const share = k === i ? 0.5 : 1;
        pairsRe[at] = share * (aRe[i] * re[k] - aIm[i] * im[k] + aRe[k] * re[i] - aIm[k] * im[i]);
        pairsIm[at] = share * (aRe[i] * im[k] + aIm[i] * re[k] + aRe[k] * im[i] + aIm[k] * re[i]);
      }
    }
    let j = 0;
    for (; j < tap.near.length; j++) {
      const { re: nearRe, im: nearIm } = tap.near[j];
      const { re: farRe, im: farIm } = tap.far[j];
      const { re: ohmRe, im: ohmIm } = matrix.derivatives[j];
      let slope = 0;
      for (let i = 0; i < size; i++) {
        slope += (1 - tap.share) * (nearRe[i] * re[i] - nearIm[i] * im[i]);
        slope += tap.share * (farRe[i] * re[i] - farIm[i] * im[i]);
        for (let at = i * size, last = at + i; at <= last; at++)
          slope -= pairsRe[at] * ohmRe[at] - pairsIm[at] * ohmIm[at];
      }
      slopes[j] = slope;
    }
    for (let k = 0; k < loadsOhm.length; k++) {
      const ohms = loadsOhm[k];
      const at = (k + 1) * (size + 1);
      for (let i = 2; i < ohms.length; i += 2)
        slopes[j++] = pairsIm[at] * ohms[i + 1] - pairsRe[at] * ohms[i];
    }
  }
}
