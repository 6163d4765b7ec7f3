import type { NormalEquations } from '../../common/normal-equations.js';
import { indices } from '../../common/numbers.js';
import type { Random } from '../../common/random.js';
import { normalEquations } from '../least-squares.js';
import { problemOf, ROBUST_BEYOND, type Candidate } from './descent.js';
import type { Site } from './instrument.js';
import type { Reading } from './readings.js';

/** What the readings allow round a fit's end, to first order: Laplace's approximation. */
export class Posterior<R extends Reading> {
  readonly #jacobian: Float64Array;

  constructor(
    private readonly best: Candidate<R>,
    sites: readonly Site<R>[],
  ) {
    this.#jacobian = problemOf(best.predictor, sites, best.noise).jacobian(best.unknowns);
  }

  /** What is left of each unknown's variance. */
  variances(): number[] {
    const equations = this.#equations();
    const zeros = new Float64Array(equations.size);
    equations.solve();
    return indices(equations.size).map((k) => equations.varianceAlong(zeros.with(k, 1)));
  }

  /** Points that the readings allow as well, were their noise this large. */
  draws(noise: number, count: number, random: Random): Float64Array[] {
    const { unknowns } = this.best;
    const equations = this.#equations(undefined, this.best.noise / noise);
    equations.solve();
    return indices(count).map(() =>
      equations.scaled(unknowns.map(() => random.normal())).map((move, k) => unknowns[k] + move),
    );
  }

  /** Each residual as a fit would have it that had seen no row of its fold. */
  heldOut(folds: readonly number[]): Float64Array {
    const { residuals, noise, unknowns } = this.best;
    const moves = indices(Math.max(...new Set(folds)) + 1).map((fold) =>
      this.#equations((row) => folds[row] !== fold).solve(),
    );
    const [jacobian, size] = [this.#jacobian, unknowns.length];
    return residuals.map((residual, row) => {
      const move = moves[folds[row]];
      for (let k = 0; k < size; k++) residual += noise * jacobian[row * size + k] * move[k];
      return residual;
    });
  }

  #equations(isCounted?: (row: number) => boolean, factor = 1): NormalEquations {
    const { unknowns, noise } = this.best;
    const residuals = this.best.residuals.map((residual) => (factor * residual) / noise);
    const jacobian = factor === 1 ? this.#jacobian : this.#jacobian.map((slope) => factor * slope);
    const problem = { residuals: () => residuals, jacobian: () => jacobian };
    return normalEquations(problem, { unknowns, residuals }, ROBUST_BEYOND, isCounted);
  }
}
