// The density of a faded level in dB, in deviations z from its mode. Fades go further down than
// peaks go up, so it is a normal of two widths, with a share of Cauchy's for wild readings.

import { indices, sum } from '../../../common/numbers.js';

const [UPPER_WIDTH, LOWER_WIDTH] = [0.65, 1.3];
const [OUTLIER_SHARE, OUTLIER_WIDTH] = [0.02, 2];
const BINS_PER_DEVIATION = 16;
const MIDDLE_BIN = 128;
/** Beyond this a residual may be a step in the level, which must still be followed. */
const STEP_FROM = 2.5;

function density(z: number): number {
  const normal = Math.exp(-0.5 * (z / (z > 0 ? UPPER_WIDTH : LOWER_WIDTH)) ** 2);
  const outlier = OUTLIER_WIDTH / (Math.PI * (OUTLIER_WIDTH ** 2 + z * z));
  return ((1 - OUTLIER_SHARE) * normal) / Math.sqrt(2 * Math.PI) + OUTLIER_SHARE * outlier;
}

const ZS = indices(2 * MIDDLE_BIN + 1).map((bin) => (bin - MIDDLE_BIN) / BINS_PER_DEVIATION);
const SCORES = ZS.map((z) => Math.log(density(z - 0.05) / density(z + 0.05)) / 0.1);
const INFORMATION = sum(SCORES.map((score, i) => score ** 2 * density(ZS[i]))) / BINS_PER_DEVIATION;

export function fadeBin(z: number): number {
  const bin = (z * BINS_PER_DEVIATION + MIDDLE_BIN + 0.5) | 0;
  return bin < 0 ? 0 : bin > 2 * MIDDLE_BIN ? 2 * MIDDLE_BIN : bin;
}

/** By {@link fadeBin}. */
export const FADE_LOG_DENSITIES = Float64Array.from(ZS, (z) => Math.log(density(z)));

/**
 * By {@link fadeBin}: what a filter takes in place of z, −(d ln p / dz) over Fisher's information.
 * The level then settles where it is likeliest, so fading of another shape favours no hypothesis.
 */
export const FADE_INNOVATIONS = Float64Array.from(ZS, (z, i) => {
  const innovation = SCORES[i] / INFORMATION;
  return Math.abs(z) > STEP_FROM ? Math.sign(z) * Math.max(Math.abs(innovation), 1) : innovation;
});
