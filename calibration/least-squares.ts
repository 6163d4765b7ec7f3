import { NormalEquations } from '../common/normal-equations.js';

/**
 * Unknowns are counted in standard deviations from their priors, and residuals in standard deviations
 * of the noise. So every problem is scaled alike, and none is singular.
 */
export interface FitProblem {
  /** Prediction less reading, for each reading. */
  residuals(unknowns: Float64Array): Float64Array;
  /** ∂residual/∂unknown, one row a residual. Found by differences if left out. */
  jacobian?(unknowns: Float64Array): Float64Array;
}

export interface FitOptions {
  /** Residuals past this count by their logarithm (Cauchy's loss), so that an outlier cannot pull. */
  readonly robustBeyond?: number;
  readonly maxSteps?: number;
  /** Stop when a step lowers the cost by less than this. */
  readonly tolerance?: number;
  /** As a share of the typical curvature. Lower it for a start that is known to be near. */
  readonly firstDamping?: number;
}

export interface FitResult {
  readonly unknowns: Float64Array;
  readonly residuals: Float64Array;
  /** Σ loss(residual) + Σ unknown²: −2·log of the posterior, less a constant. */
  readonly cost: number;
}

const DIFFERENCE_STEP = 1e-6;
const MAX_DAMPING = 1e8;

/** The most probable unknowns near `start`, by Levenberg and Marquardt. */
export function fitLeastSquares(
  problem: FitProblem,
  start: Float64Array,
  {
    robustBeyond = Infinity,
    maxSteps = 60,
    tolerance = 1e-3,
    firstDamping = 1e-4,
  }: FitOptions = {},
): FitResult {
  const evaluate = (unknowns: Float64Array): FitResult => {
    const residuals = problem.residuals(unknowns);
    let cost = 0;
    for (const unknown of unknowns) cost += unknown * unknown;
    for (const residual of residuals) {
      const isPlain = robustBeyond === Infinity;
      cost += isPlain
        ? residual * residual
        : robustBeyond ** 2 * Math.log1p((residual / robustBeyond) ** 2);
    }
    return { unknowns, residuals, cost };
  };

  let best = evaluate(start);
  let damping = firstDamping;
  for (let step = 0; step < maxSteps; step++) {
    const equations = normalEquations(problem, best, robustBeyond);
    const { size, typical } = equations;
    const [before, damped, still] = [best, new NormalEquations(size), new Float64Array(size)];
    while (best === before && damping < MAX_DAMPING) {
      damped.copy(equations);
      // The same damping for all, so that what the readings hardly see is hardly moved at first.
      damped.addPrior(still, new Float64Array(size).fill(damping * typical));
      const move = damped.solve();
      const isFinite = move.every(Number.isFinite);
      const trial = isFinite && evaluate(before.unknowns.map((unknown, k) => unknown + move[k]));
      if (trial && trial.cost < before.cost) best = trial;
      else damping *= 8;
    }
    const wasFullStep = damping * typical < 1;
    if (best === before || (wasFullStep && before.cost - best.cost < tolerance)) break;
    damping /= 5;
  }
  return best;
}

/** (JᵀWJ + 1)·move = −(JᵀW·residual + unknowns), where W is the robust loss's weight. */
export function normalEquations(
  problem: FitProblem,
  { unknowns, residuals }: Pick<FitResult, 'unknowns' | 'residuals'>,
  robustBeyond: number,
  isCounted: (row: number) => boolean = () => true,
): NormalEquations {
  const equations = new NormalEquations(unknowns.length);
  equations.addRows(
    problem.jacobian?.(unknowns) ?? differences(problem, unknowns, residuals),
    residuals.map((residual) => -residual),
    residuals.map((residual, n) => (isCounted(n) ? 1 / (1 + (residual / robustBeyond) ** 2) : 0)),
  );
  equations.addPrior(
    unknowns.map((unknown) => -unknown),
    unknowns.map(() => 1),
  );
  return equations;
}

function differences(
  problem: FitProblem,
  unknowns: Float64Array,
  residuals: Float64Array,
): Float64Array {
  const jacobian = new Float64Array(residuals.length * unknowns.length);
  unknowns.forEach((unknown, k) => {
    problem.residuals(unknowns.with(k, unknown + DIFFERENCE_STEP)).forEach((residual, n) => {
      jacobian[n * unknowns.length + k] = (residual - residuals[n]) / DIFFERENCE_STEP;
    });
  });
  return jacobian;
}

/** The deviation of Gaussian noise whose residuals have this median size. Outliers do not move it. */
export function robustDeviation(residuals: ArrayLike<number>): number {
  const sizes = Float64Array.from(residuals, Math.abs).sort();
  return 1.4826 * sizes[sizes.length >> 1];
}
