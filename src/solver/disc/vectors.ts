import type { ComplexVector } from '../../../common/complex-matrix.js';

/** A vector or a stored table. */
interface Numbers {
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

/** target += factor·source, for a real factor and as many entries from `start` as target has. */
export function addScaled(target: ComplexVector, factor: number, source: Numbers, start = 0): void {
  const { re, im } = target;
  const { re: sourceRe, im: sourceIm } = source;
  for (let k = 0; k < re.length; k++) {
    re[k] += factor * sourceRe[start + k];
    im[k] += factor * sourceIm[start + k];
  }
}

/** target += factor·Σ shareₖ·(slice k of `slices`), each slice being as long as the target. */
export function addShares(
  target: ComplexVector,
  factor: number,
  shares: Float64Array,
  slices: Numbers,
): void {
  const { re, im } = target;
  const { re: slicesRe, im: slicesIm } = slices;
  const { length } = re;
  for (let k = 0, at = 0; k < shares.length; k++) {
    const share = factor * shares[k];
    for (let i = 0; i < length; i++, at++) {
      re[i] += share * slicesRe[at];
      im[i] += share * slicesIm[at];
    }
  }
}

/** A view, not a copy. */
export const partOf = ({ re, im }: ComplexVector, start: number, count: number): ComplexVector => ({
  re: re.subarray(start, start + count),
  im: im.subarray(start, start + count),
});
