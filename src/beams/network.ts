import { add, divide, multiply, ONE, scale } from '../../common/complex.js';
import {
  entryOf,
  factorSymmetric,
  solveFactored,
  zeroMatrix,
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../common/complex-matrix.js';
import { sourceOhm, type Match } from '../antenna/match.js';
import type { PortModel } from '../antenna/port-model.js';

/**
 * The antenna with the radio attached, as the loads see it. With the feed eliminated,
 *
 *     I = (A + Z_load)⁻¹·b,   E(azimuth) = e + gᵀ·I,
 *
 * and the radio offers 1 W, so |E|² is the realized gain on the horizon in vertical polarisation.
 * Searches try thousands of loads, so this object is reused and allocates nothing.
 */
export class LoadedNetwork {
  readonly size: number;
  /** A: the elements' impedance matrix with the radio on the feed. */
  readonly impedanceOhm: ComplexMatrix;
  /** Write here, then {@link solve}. */
  readonly loadsOhm: ComplexVector;
  readonly currentsA: ComplexVector;
  /** ∂score/∂R and ∂score/∂X of each load, after {@link differentiate}. */
  readonly slopes: ComplexVector;

  readonly #drive: ComplexVector;
  readonly #factors: ComplexMatrix;
  /** For each whole degree: g for each element, then e. Real and imaginary parts alternate. */
  readonly #patterns: Float64Array;
  /** E in each direction, as {@link gain} last found it. */
  readonly #fields = new Float64Array(2 * 360);

  constructor(model: PortModel, match?: Match) {
    const size = (this.size = model.impedanceOhm.size - 1);
    this.impedanceOhm = zeroMatrix(size);
    this.loadsOhm = zeroVector(size);
    this.currentsA = zeroVector(size);
    this.slopes = zeroVector(size);
    this.#drive = zeroVector(size);
    this.#factors = zeroMatrix(size);
    this.#patterns = new Float64Array(360 * 2 * (size + 1));

    const radioOhm = sourceOhm(model.frequencyMhz, match);
    const radioV = Math.sqrt(4 * radioOhm.re);
    const loop = divide(ONE, add(entryOf(model.impedanceOhm, 0, 0), radioOhm));
    // The feed's current is the sum of these shares of each element's current and of the radio's volts.
    const shares = Array.from({ length: size }, (_, k) =>
      multiply(entryOf(model.impedanceOhm, k + 1, 0), scale(loop, -1)),
    );
    shares.forEach((share, row) => {
      this.#drive.re[row] = share.re * radioV;
      this.#drive.im[row] = share.im * radioV;
      for (let column = 0; column < size; column++) {
        const viaFeed = multiply(share, entryOf(model.impedanceOhm, column + 1, 0));
        const { re, im } = add(entryOf(model.impedanceOhm, row + 1, column + 1), viaFeed);
        this.impedanceOhm.re[row * size + column] = re;
        this.impedanceOhm.im[row * size + column] = im;
      }
    });
    shares.push(scale(loop, radioV));

    const fieldsAt = model.cone(0);
    for (let azimuthDeg = 0, at = 0; azimuthDeg < 360; azimuthDeg++) {
      const { re, im } = fieldsAt(azimuthDeg).vertical;
      for (let k = 0; k <= size; k++) {
        const share = shares[k];
        this.#patterns[at++] = re[0] * share.re - im[0] * share.im + (k < size ? re[k + 1] : 0);
        this.#patterns[at++] = re[0] * share.im + im[0] * share.re + (k < size ? im[k + 1] : 0);
      }
    }
  }

  /** Finds the currents for {@link loadsOhm}. */
  solve(): void {
    const { size, currentsA, loadsOhm, impedanceOhm, slopes } = this;
    const { re, im } = this.#factors;
    for (let k = 0, row = 0; k < size; k++, row += size) {
      for (let at = row; at <= row + k; at++) {
        re[at] = impedanceOhm.re[at];
        im[at] = impedanceOhm.im[at];
      }
      re[row + k] += loadsOhm.re[k];
      im[row + k] += loadsOhm.im[k];
      currentsA.re[k] = this.#drive.re[k];
      currentsA.im[k] = this.#drive.im[k];
      slopes.re[k] = slopes.im[k] = 0;
    }
    factorSymmetric(this.#factors);
    solveFactored(this.#factors, currentsA);
  }

  /** Writes the realized gain, as a power ratio, toward each of these whole degrees. */
  gains(azimuthsDeg: Int32Array, gains: Float64Array): void {
    const { size } = this;
    const { re, im } = this.currentsA;
    const patterns = this.#patterns;
    const fields = this.#fields;
    for (let i = 0; i < azimuthsDeg.length; i++) {
      const azimuthDeg = azimuthsDeg[i];
      let at = azimuthDeg * 2 * (size + 1);
      let fieldRe = 0;
      let fieldIm = 0;
      for (let k = 0; k < size; k++, at += 2) {
        fieldRe += patterns[at] * re[k] - patterns[at + 1] * im[k];
        fieldIm += patterns[at] * im[k] + patterns[at + 1] * re[k];
      }
      fields[2 * azimuthDeg] = fieldRe += patterns[at];
      fields[2 * azimuthDeg + 1] = fieldIm += patterns[at + 1];
      gains[i] = fieldRe * fieldRe + fieldIm * fieldIm;
    }
  }

  /** Adds factor · weightᵢ · gainᵢ to the score to be differentiated. Call {@link gains} first. */
  weigh(azimuthsDeg: Int32Array, weights: Float64Array, factor: number): void {
    const { size } = this;
    const { re, im } = this.slopes;
    const patterns = this.#patterns;
    for (let i = 0; i < azimuthsDeg.length; i++) {
      if (weights[i] === 0) continue;
      const azimuthDeg = azimuthsDeg[i];
      const weightRe = factor * weights[i] * this.#fields[2 * azimuthDeg];
      const weightIm = -factor * weights[i] * this.#fields[2 * azimuthDeg + 1];
      for (let k = 0, at = azimuthDeg * 2 * (size + 1); k < size; k++, at += 2) {
        re[k] += patterns[at] * weightRe - patterns[at + 1] * weightIm;
        im[k] += patterns[at] * weightIm + patterns[at + 1] * weightRe;
      }
    }
  }

  /** By the adjoint, in one more solve: ∂E/∂Zₖ = −((A + Z_load)⁻¹·g)ₖ·Iₖ. */
  differentiate(): void {
    const { slopes, currentsA } = this;
    solveFactored(this.#factors, slopes);
    for (let k = 0; k < this.size; k++) {
      const re = slopes.re[k] * currentsA.re[k] - slopes.im[k] * currentsA.im[k];
      const im = slopes.re[k] * currentsA.im[k] + slopes.im[k] * currentsA.re[k];
      slopes.re[k] = -2 * re;
      slopes.im[k] = 2 * im;
    }
  }

  /** g for each element and then e, toward a whole degree. Real and imaginary parts alternate. */
  fieldTerms(azimuthDeg: number): Float64Array {
    const length = 2 * (this.size + 1);
    return this.#patterns.slice(azimuthDeg * length, (azimuthDeg + 1) * length);
  }
}
