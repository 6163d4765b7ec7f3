import { fitLeastSquares, robustDeviation, type FitProblem } from '../least-squares.js';
import type { Site } from './instrument.js';
import type { Predictor } from './predictor.js';
import type { Reading } from './readings.js';

/** In deviations of the noise. It makes the loss that of Student's t with 8 degrees of freedom. */
export const ROBUST_BEYOND = 3;
const STEPS_A_ROUND = 4;
const MAX_ROUNDS = 12;
/** A descent is given up if this many more rounds like its last would still leave it behind its rival. */
const HOPEFUL_ROUNDS = 3;

/** A point in a predictor's unknowns, and how well it explains the readings. */
export interface Candidate<R extends Reading> {
  readonly predictor: Predictor<R>;
  readonly unknowns: Float64Array;
  readonly residuals: Float64Array;
  /** The scale of the residuals, in the readings' unit. */
  readonly noise: number;
  /** −2·log of the posterior with the noise unknown: comparable between predictors. */
  readonly score: number;
}

/** The most likely scale of Student's t: σ² = mean(w·residual²), with w the robust weight. */
export function noiseOf(residuals: ArrayLike<number>, minNoise: number): number {
  let noise = Math.max(robustDeviation(residuals), minNoise);
  for (let pass = 0; pass < 6; pass++) {
    let total = 0;
    for (let n = 0; n < residuals.length; n++) {
      total += residuals[n] ** 2 / (1 + (residuals[n] / (ROBUST_BEYOND * noise)) ** 2);
    }
    noise = Math.max(Math.sqrt(total / residuals.length), minNoise);
  }
  return noise;
}

/** −2·log of the chance of one residual, less a constant. */
export const surprise = (residual: number, noise: number): number =>
  ROBUST_BEYOND ** 2 * Math.log1p((residual / (ROBUST_BEYOND * noise)) ** 2) + 2 * Math.log(noise);

export function candidateAt<R extends Reading>(
  predictor: Predictor<R>,
  sites: readonly Site<R>[],
  unknowns: Float64Array,
): Candidate<R> {
  const residuals = predictor.residuals(sites, unknowns);
  const noise = noiseOf(residuals, predictor.instrument.minNoise);
  const score =
    residuals.reduce((total, residual) => total + surprise(residual, noise), 0) +
    unknowns.reduce((total, unknown) => total + unknown ** 2, 0);
  return { predictor, unknowns, residuals, noise, score: Number.isNaN(score) ? Infinity : score };
}

/** Aims a predictor from these unknowns of the antenna, or from its priors' centres. */
export function startAt<R extends Reading>(
  unaimed: Predictor<R>,
  sites: readonly Site<R>[],
  antenna: Float64Array = new Float64Array(unaimed.antennaCount),
): Candidate<R> {
  const predictor = unaimed.aimedAt(sites, antenna);
  const unknowns = new Float64Array(predictor.count);
  unknowns.set(antenna);
  return candidateAt(predictor, sites, unknowns);
}

export function problemOf<R extends Reading>(
  predictor: Predictor<R>,
  sites: readonly Site<R>[],
  noise: number,
): Required<FitProblem> {
  return {
    residuals: (unknowns) =>
      predictor.residuals(sites, unknowns).map((residual) => residual / noise),
    jacobian(unknowns) {
      const jacobian = predictor.jacobian(sites, unknowns);
      for (let at = 0; at < jacobian.length; at++) jacobian[at] /= noise;
      return jacobian;
    },
  };
}

/**
 * Goes downhill, taking the noise at each round to be what is still missed. So the priors hold
 * while the fit is far off, and give way as the readings come to be explained.
 * @param minGain the fall in score that makes another round worth its time
 */
export function descend<R extends Reading>(
  start: Pick<Candidate<R>, 'predictor' | 'unknowns'>,
  sites: readonly Site<R>[],
  minGain = 1,
  maxRounds = MAX_ROUNDS,
  rivalScore = Infinity,
): Candidate<R> {
  const { predictor } = start;
  let best = candidateAt(predictor, sites, start.unknowns);
  for (let round = 0; round < maxRounds && best.score < Infinity; round++) {
    const { unknowns } = fitLeastSquares(problemOf(predictor, sites, best.noise), best.unknowns, {
      robustBeyond: ROBUST_BEYOND,
      maxSteps: STEPS_A_ROUND,
      tolerance: minGain / 4,
      firstDamping: round === 0 ? 1e-4 : 1e-7,
    });
    const before = best;
    best = candidateAt(predictor, sites, unknowns);
    const gain = before.score - best.score;
    if (gain < minGain || best.score - HOPEFUL_ROUNDS * gain > rivalScore + minGain) break;
  }
  return best;
}
