import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/**
 * Unknowns are counted in standard deviations from their priors, and misses in standard deviations
 * of the noise. So every problem is scaled alike, and none is singular.
 */
export interface FitProblem {
  /** Prediction less reading, for each reading. */
  misses(unknowns: Float64Array): Float64Array;
  /** ∂miss/∂unknown, one row a miss. Found by differences if left out. */
  slopes?(unknowns: Float64Array): Float64Array;
}

export interface FitOptions {
  /** Misses past this count by their logarithm (Cauchy's loss), so that a wild one cannot pull. */
  readonly robustBeyond?: number;
  readonly mostSteps?: number;
  /** Stop when a step lowers the cost by less than this. */
  readonly tolerance?: number;
  /** As a share of the typical curvature. Lower it for a start that is known to be near. */
  readonly firstDamping?: number;
}

export interface FitResult {
  readonly unknowns: Float64Array;
  readonly misses: Float64Array;
  /** Σ loss(miss) + Σ unknown²: −2·log of the posterior, less a constant. */
  readonly cost: number;
}

const DIFFERENCE_STEP = 1e-6;
const MOST_DAMPING = 1e8;

/** The most probable unknowns near `start`, by Levenberg and Marquardt. */
export function fitLeastSquares(
  problem: FitProblem,
  start: Float64Array,
  {
    robustBeyond = Infinity,
    mostSteps = 60,
    tolerance = 1e-3,
    firstDamping = 1e-4,
  }: FitOptions = {},
): FitResult {
  const evaluate = (unknowns: Float64Array): FitResult => {
    const misses = problem.misses(unknowns);
    let cost = 0;
    for (const unknown of unknowns) cost += unknown * unknown;
    for (const miss of misses) {
      const isPlain = robustBeyond === Infinity;
      cost += isPlain ? miss * miss : robustBeyond ** 2 * Math.log1p((miss / robustBeyond) ** 2);
    }
    return { unknowns, misses, cost };
  };

  let best = evaluate(start);
  let damping = firstDamping;
  for (let step = 0; step < mostSteps; step++) {
    const { curvature, downhill } = normalEquations(problem, best, robustBeyond);
    const diagonal = curvature.diag();
    const typical = Math.sqrt(diagonal.reduce((a, b) => a + b * b, 0) / diagonal.length);
    const before = best;
    while (best === before && damping < MOST_DAMPING) {
      // The same damping for all, so that what the readings hardly see is hardly moved at first.
      diagonal.forEach((entry, k) => curvature.set(k, k, entry + damping * typical));
      const factors = new CholeskyDecomposition(curvature);
      const move = factors.isPositiveDefinite() && factors.solve(Matrix.columnVector(downhill));
      const trial = move && evaluate(before.unknowns.map((unknown, k) => unknown + move.get(k, 0)));
      if (trial && trial.cost < before.cost) best = trial;
      else damping *= 8;
    }
    const wasFullStep = damping * typical < 1;
    if (best === before || (wasFullStep && before.cost - best.cost < tolerance)) break;
    damping /= 5;
  }
  return best;
}

/** JᵀWJ + 1 and −(JᵀW·miss + unknowns), where W is the robust loss's weight. */
export function normalEquations(
  problem: FitProblem,
  { unknowns, misses }: FitResult,
  robustBeyond: number,
): { curvature: Matrix; downhill: number[] } {
  const size = unknowns.length;
  const slopes = problem.slopes?.(unknowns) ?? differences(problem, unknowns, misses);
  const sums = new Float64Array(size * size);
  const downhill = Array.from(unknowns, (unknown) => -unknown);
  for (let n = 0, row = 0; n < misses.length; n++, row += size) {
    const weight = 1 / (1 + (misses[n] / robustBeyond) ** 2);
    for (let i = 0; i < size; i++) {
      const weighted = weight * slopes[row + i];
      if (weighted === 0) continue;
      downhill[i] -= weighted * misses[n];
      for (let j = 0, at = i * size; j <= i; j++) sums[at + j] += weighted * slopes[row + j];
    }
  }
  const curvature = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++)
      curvature.set(i, j, sums[i * size + j]).set(j, i, sums[i * size + j]);
    curvature.set(i, i, sums[i * size + i] + 1);
  }
  return { curvature, downhill };
}

function differences(
  problem: FitProblem,
  unknowns: Float64Array,
  misses: Float64Array,
): Float64Array {
  const slopes = new Float64Array(misses.length * unknowns.length);
  unknowns.forEach((unknown, k) => {
    problem.misses(unknowns.with(k, unknown + DIFFERENCE_STEP)).forEach((miss, n) => {
      slopes[n * unknowns.length + k] = (miss - misses[n]) / DIFFERENCE_STEP;
    });
  });
  return slopes;
}

/** The deviation of Gaussian noise whose misses have this median size. Wild ones do not move it. */
export function robustDeviation(misses: ArrayLike<number>): number {
  const sizes = Float64Array.from(misses, Math.abs).sort();
  return 1.4826 * sizes[sizes.length >> 1];
}
