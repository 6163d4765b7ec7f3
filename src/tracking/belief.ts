import { RAD_PER_DEG, turnDeg, wrapDeg } from '../../common/angles.js';
import { indices } from '../../common/numbers.js';
import type { Particles } from './particles.js';

export const BIN_DEG = 2;
export const BIN_COUNT = 360 / BIN_DEG;
/** The estimate is the mean of the likeliest arc this wide, not a point between two rivals. */
const LOBE_HALF_BINS = 15;
const COSINES = Float64Array.from(indices(360), (deg) => Math.cos(deg * RAD_PER_DEG));
const SINES = Float64Array.from(indices(360), (deg) => Math.sin(deg * RAD_PER_DEG));

export interface Direction {
  readonly azimuthDeg: number;
  /** The r.m.s. error, rivals included: 104° when any direction is as likely as another. */
  readonly uncertaintyDeg: number;
}

/** @param masses probabilities, evenly spaced round the circle from azimuth 0 */
export function directionOf(masses: ArrayLike<number>): Direction {
  const count = masses.length;
  const stepDeg = 360 / count;
  const half = Math.round((LOBE_HALF_BINS * BIN_DEG) / stepDeg);
  let [centre, most] = [0, -1];
  for (let bin = 0; bin < count; bin++) {
    // The likeliest arc is not centred where there is next to nothing.
    if (masses[bin] < 0.01 / count) continue;
    let mass = 0;
    for (let k = -half; k <= half; k++) {
      mass += masses[(bin + k + count) % count] * (1 - (k / (half + 1)) ** 2);
    }
    if (mass > most) [centre, most] = [bin, mass];
  }
  let [mass, moment] = [0, 0];
  for (let k = -half; k <= half; k++) {
    mass += masses[(centre + k + count) % count];
    moment += masses[(centre + k + count) % count] * k;
  }
  const azimuthDeg = wrapDeg((centre + moment / mass) * stepDeg);
  let variance = stepDeg ** 2 / 12;
  for (let bin = 0; bin < count; bin++) {
    variance += masses[bin] * turnDeg(azimuthDeg, bin * stepDeg) ** 2;
  }
  return { azimuthDeg, uncertaintyDeg: Math.sqrt(variance) };
}

/**
 * The particles summed by the azimuth at which the next reading will find them. The sums are those
 * that give the covariance of any beam's reading with the robot's later direction.
 */
export class Belief {
  readonly masses = new Float64Array(BIN_COUNT);
  /** Each of these is Σ weight · (value − its mean), by bin. */
  readonly levels = new Float64Array(BIN_COUNT);
  readonly cosines = new Float64Array(BIN_COUNT);
  readonly sines = new Float64Array(BIN_COUNT);
  readonly levelDbm: number;
  readonly levelVariance: number;
  /** Covariances of the level with the later direction. */
  readonly levelCosine: number;
  readonly levelSine: number;
  readonly rateDegPerS: number;
  readonly parkedShare: number;

  /**
   * @param leadS until the next reading
   * @param horizonS until the time for which the direction is wanted
   * @param prior by bin, what else is known of the direction
   */
  constructor(particles: Particles, leadS: number, horizonS: number, prior?: Float64Array) {
    const { azimuthsDeg, ratesDegPerS, levelsDbm, levelVariances, weights, count } = particles;
    const { masses, levels, cosines, sines } = this;
    let total = 0;
    let rate = 0;
    let parked = 0;
    let level = 0;
    let square = 0;
    let cosine = 0;
    let sine = 0;
    let levelCosine = 0;
    let levelSine = 0;
    for (let i = 0; i < count; i++) {
      const bin = wrapped((azimuthsDeg[i] + ratesDegPerS[i] * leadS) / BIN_DEG, BIN_COUNT);
      const laterDeg = wrapped(azimuthsDeg[i] + ratesDegPerS[i] * horizonS, 360);
      const weight = prior ? weights[i] * prior[bin] : weights[i];
      const weightedLevel = weight * levelsDbm[i];
      masses[bin] += weight;
      levels[bin] += weightedLevel;
      cosines[bin] += weight * COSINES[laterDeg];
      sines[bin] += weight * SINES[laterDeg];
      total += weight;
      rate += weight * ratesDegPerS[i];
      if (ratesDegPerS[i] === 0) parked += weight;
      level += weightedLevel;
      square += weightedLevel * levelsDbm[i] + weight * levelVariances[i];
      cosine += weight * COSINES[laterDeg];
      sine += weight * SINES[laterDeg];
      levelCosine += weightedLevel * COSINES[laterDeg];
      levelSine += weightedLevel * SINES[laterDeg];
    }
    this.rateDegPerS = rate / total;
    this.parkedShare = parked / total;
    this.levelDbm = level / total;
    this.levelVariance = square / total - this.levelDbm ** 2;
    this.levelCosine = (levelCosine - this.levelDbm * cosine) / total;
    this.levelSine = (levelSine - this.levelDbm * sine) / total;
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      masses[bin] /= total;
      levels[bin] = (levels[bin] - masses[bin] * level) / total;
      cosines[bin] = (cosines[bin] - masses[bin] * cosine) / total;
      sines[bin] = (sines[bin] - masses[bin] * sine) / total;
    }
  }
}

/** The nearest whole number, in [0, count). */
function wrapped(value: number, count: number): number {
  const whole = Math.floor(value + 0.5) | 0;
  return whole >= 0 && whole < count ? whole : ((whole % count) + count) % count;
}
