import { CholeskyDecomposition } from 'ml-matrix';
import { indices } from '../../common/numbers.js';
import type { Random } from '../../common/random.js';
import {
  fitLeastSquares,
  normalEquations,
  robustDeviation,
  type FitProblem,
} from '../least-squares.js';
import type { Site } from './instrument.js';
import { missCount, type Predictor } from './predictor.js';
import type { Reading } from './readings.js';

/** In deviations of the noise. It makes the loss that of Student's t with 8 degrees of freedom. */
const ROBUST_BEYOND = 3;
const STEPS_A_ROUND = 4;
const MOST_ROUNDS = 12;

/** A point in a predictor's unknowns, and how well it explains the readings. */
export interface Candidate<R extends Reading> {
  readonly predictor: Predictor<R>;
  readonly unknowns: Float64Array;
  readonly misses: Float64Array;
  /** The scale of the misses, in the readings' unit. */
  readonly noise: number;
  /** −2·log of the posterior with the noise unknown: comparable between predictors. */
  readonly score: number;
}

/** The most likely scale of Student's t: σ² = mean(w·miss²), with w the robust weight. */
export function noiseOf(misses: ArrayLike<number>, leastNoise: number): number {
  let noise = Math.max(robustDeviation(misses), leastNoise);
  for (let pass = 0; pass < 6; pass++) {
    let total = 0;
    for (let n = 0; n < misses.length; n++) {
      total += misses[n] ** 2 / (1 + (misses[n] / (ROBUST_BEYOND * noise)) ** 2);
    }
    noise = Math.max(Math.sqrt(total / misses.length), leastNoise);
  }
  return noise;
}

/** −2·log of the chance of one miss, less a constant. */
export const surprise = (miss: number, noise: number): number =>
  ROBUST_BEYOND ** 2 * Math.log1p((miss / (ROBUST_BEYOND * noise)) ** 2) + 2 * Math.log(noise);

export function candidateAt<R extends Reading>(
  predictor: Predictor<R>,
  sites: readonly Site<R>[],
  unknowns: Float64Array,
): Candidate<R> {
  const misses = predictor.misses(sites, unknowns);
  const noise = noiseOf(misses, predictor.instrument.leastNoise);
  const score =
    misses.reduce((total, miss) => total + surprise(miss, noise), 0) +
    unknowns.reduce((total, unknown) => total + unknown ** 2, 0);
  return { predictor, unknowns, misses, noise, score: Number.isNaN(score) ? Infinity : score };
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

function problemOf<R extends Reading>(
  predictor: Predictor<R>,
  sites: readonly Site<R>[],
  noise: number,
): FitProblem {
  return {
    misses: (unknowns) => predictor.misses(sites, unknowns).map((miss) => miss / noise),
    slopes(unknowns) {
      const slopes = new Float64Array(missCount(predictor.instrument, sites) * predictor.count);
      predictor.misses(sites, unknowns, slopes);
      for (let at = 0; at < slopes.length; at++) slopes[at] /= noise;
      return slopes;
    },
  };
}

/**
 * Goes downhill, taking the noise at each round to be what is still missed. So the priors hold
 * while the fit is far off, and give way as the readings come to be explained.
 * @param leastGain the fall in score that makes another round worth its time
 */
export function descend<R extends Reading>(
  start: Pick<Candidate<R>, 'predictor' | 'unknowns'>,
  sites: readonly Site<R>[],
  leastGain = 1,
  mostRounds = MOST_ROUNDS,
): Candidate<R> {
  const { predictor } = start;
  let best = candidateAt(predictor, sites, start.unknowns);
  for (let round = 0; round < mostRounds && best.score < Infinity; round++) {
    const { unknowns } = fitLeastSquares(problemOf(predictor, sites, best.noise), best.unknowns, {
      robustBeyond: ROBUST_BEYOND,
      mostSteps: STEPS_A_ROUND,
      tolerance: leastGain / 4,
      firstDamping: round === 0 ? 1e-4 : 1e-7,
    });
    const before = best;
    best = candidateAt(predictor, sites, unknowns);
    if (before.score - best.score < leastGain) break;
  }
  return best;
}

/** Points that the readings allow as well, by Laplace's approximation: best + L⁻ᵀ·z, for LLᵀ = JᵀJ + 1. */
export function drawsAround<R extends Reading>(
  { predictor, unknowns }: Candidate<R>,
  sites: readonly Site<R>[],
  noise: number,
  count: number,
  random: Random,
): Float64Array[] {
  const problem = problemOf(predictor, sites, noise);
  const at = { unknowns, misses: problem.misses(unknowns), cost: 0 };
  const { curvature } = normalEquations(problem, at, ROBUST_BEYOND);
  const lower = new CholeskyDecomposition(curvature).lowerTriangularMatrix;
  return indices(count).map(() => {
    const move = unknowns.map(() => random.normal());
    for (let i = move.length - 1; i >= 0; i--) {
      for (let k = i + 1; k < move.length; k++) move[i] -= lower.get(k, i) * move[k];
      move[i] /= lower.get(i, i);
    }
    return move.map((one, i) => unknowns[i] + one);
  });
}
