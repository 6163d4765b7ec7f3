import { complex, type Complex } from './complex.js';

/** Real and imaginary parts in flat arrays, so that inner loops allocate nothing. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A square matrix, row by row. */
export interface ComplexMatrix extends ComplexVector {
  readonly size: number;
}

export const zeroVector = (length: number): ComplexVector => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

export const zeroMatrix = (size: number): ComplexMatrix => ({ size, ...zeroVector(size * size) });

export const copyMatrix = ({ size, re, im }: ComplexMatrix): ComplexMatrix => ({
  size,
  re: re.slice(),
  im: im.slice(),
});

export const elementOf = ({ re, im }: ComplexVector, index: number): Complex =>
  complex(re[index], im[index]);

export const entryOf = (matrix: ComplexMatrix, row: number, column: number): Complex =>
  elementOf(matrix, row * matrix.size + column);

/** Σ aₖ·bₖ, with no conjugate. */
export function dot(a: ComplexVector, b: ComplexVector): Complex {
  let re = 0;
  let im = 0;
  for (let k = 0; k < a.re.length; k++) {
    re += a.re[k] * b.re[k] - a.im[k] * b.im[k];
    im += a.re[k] * b.im[k] + a.im[k] * b.re[k];
  }
  return complex(re, im);
}

/**
 * Factors a symmetric (not Hermitian) matrix in place as L·D·Lᵀ, from its lower triangle, leaving
 * 1/D on the diagonal. Every pivot of a passive antenna's matrix is the impedance of something
 * that radiates, and so is not zero: no rows are exchanged.
 */
export function factorSymmetric({ size, re, im }: ComplexMatrix): void {
  for (let i = 0, row = 0; i < size; i++, row += size) {
    for (let j = 1, above = size; j < i; j++, above += size) {
      let sumRe = re[row + j];
      let sumIm = im[row + j];
      for (let k = 0; k < j; k++) {
        const aRe = re[row + k];
        const aIm = im[row + k];
        const bRe = re[above + k];
        const bIm = im[above + k];
        sumRe -= aRe * bRe - aIm * bIm;
        sumIm -= aRe * bIm + aIm * bRe;
      }
      re[row + j] = sumRe;
      im[row + j] = sumIm;
    }
    let pivotRe = re[row + i];
    let pivotIm = im[row + i];
    for (let j = 0, diagonal = 0; j < i; j++, diagonal += size + 1) {
      const aRe = re[row + j];
      const aIm = im[row + j];
      const lRe = aRe * re[diagonal] - aIm * im[diagonal];
      const lIm = aRe * im[diagonal] + aIm * re[diagonal];
      pivotRe -= aRe * lRe - aIm * lIm;
      pivotIm -= aRe * lIm + aIm * lRe;
      re[row + j] = lRe;
      im[row + j] = lIm;
    }
    const inverseNorm = 1 / (pivotRe * pivotRe + pivotIm * pivotIm);
    re[row + i] = pivotRe * inverseNorm;
    im[row + i] = -pivotIm * inverseNorm;
  }
}

/** Overwrites b with A⁻¹·b, given what {@link factorSymmetric} left of A. */
export function solveFactored({ size, re, im }: ComplexMatrix, b: ComplexVector): void {
  const { re: xRe, im: xIm } = b;
  for (let i = 1, row = size; i < size; i++, row += size) {
    let sumRe = xRe[i];
    let sumIm = xIm[i];
    for (let k = 0; k < i; k++) {
      sumRe -= re[row + k] * xRe[k] - im[row + k] * xIm[k];
      sumIm -= re[row + k] * xIm[k] + im[row + k] * xRe[k];
    }
    xRe[i] = sumRe;
    xIm[i] = sumIm;
  }
  for (let i = size - 1; i >= 0; i--) {
    const diagonal = i * size + i;
    let sumRe = xRe[i] * re[diagonal] - xIm[i] * im[diagonal];
    let sumIm = xRe[i] * im[diagonal] + xIm[i] * re[diagonal];
    for (let k = i + 1, at = diagonal + size; k < size; k++, at += size) {
      sumRe -= re[at] * xRe[k] - im[at] * xIm[k];
      sumIm -= re[at] * xIm[k] + im[at] * xRe[k];
    }
    xRe[i] = sumRe;
    xIm[i] = sumIm;
  }
}

export function invertSymmetric(matrix: ComplexMatrix): ComplexMatrix {
  const { size } = matrix;
  const factors = copyMatrix(matrix);
  factorSymmetric(factors);
  const inverse = zeroMatrix(size);
  for (let row = 0; row < size; row++) {
    inverse.re[row * size + row] = 1;
    solveFactored(factors, rowOf(inverse, row));
  }
  return inverse;
}

/** A view, not a copy. */
export function rowOf({ size, re, im }: ComplexMatrix, row: number): ComplexVector {
  const start = row * size;
  return { re: re.subarray(start, start + size), im: im.subarray(start, start + size) };
}
