// What the steps from one residual of a drive to the next tell of its fading.

import { NormalEquations } from '../../common/normal-equations.js';
import { clamp, indices, mean } from '../../common/numbers.js';
import { robustDeviation } from '../least-squares.js';
import { convolved, type Filter } from './series-filter.js';

/** How many steps are used to foresee the next. */
const ORDER = 6;
const MAX_DEVIATIONS = 4;
/** What each reading leaves of the usual level, and of the usual size of the noise. */
const KEPT = { level: 0.9, size: 0.97 };
const MAX_WEIGHT = 2;

/** The whitening that takes steps, and nothing more. */
export const STEPPING: Filter = indices(ORDER + 2).map((k) => [1, -1].at(k) ?? 0);

/** Least squares, kept regular for a level that never moves. */
function regressed(rows: readonly (readonly number[])[], targets: ArrayLike<number>): number[] {
  const size = rows[0].length;
  const equations = new NormalEquations(size);
  rows.forEach((row, n) => equations.add(Float64Array.from(row), targets[n], 1));
  equations.addPrior(new Float64Array(size), new Float64Array(size).fill(1e-6));
  return [...equations.solve()];
}

export interface FadingModel {
  /** Takes steps, and then takes off what an autoregression foresees of them. Its terms sum to 0. */
  readonly whitening: Filter;
  /** For each step, the usual size of the noise over its own: less in a fade, and more while the robot creeps. */
  readonly weights: readonly number[];
}

export function fadingModelOf(steps: Float64Array): FadingModel {
  const limit = MAX_DEVIATIONS * robustDeviation(steps);
  const tame = steps.map((step) => clamp(step, -limit, limit));
  const before = (n: number): number[] => indices(ORDER).map((k) => (n > k ? tame[n - 1 - k] : 0));
  const terms = regressed(indices(tame.length).map(before), tame);
  const unforeseen = [1, ...terms.map((term) => -term)];
  const sizes = convolved(Float64Array.of(...terms.map(() => 0), ...tame), unforeseen).map(
    Math.abs,
  );
  const usualSize = mean([...sizes]) || 1;
  let [depth, size] = [0, usualSize];
  const signs = Array.from(tame, (step, n) => {
    const row = [1, Math.max(depth, 0), Math.min(depth, 0), size];
    depth = KEPT.level * (depth + step);
    size = KEPT.size * size + (1 - KEPT.size) * sizes[n];
    return row;
  });
  const shares = regressed(signs, sizes);
  return {
    whitening: [...unforeseen, 0].map((term, k) => term - (k > 0 ? unforeseen[k - 1] : 0)),
    weights: signs.map((row) => {
      const expected = row.reduce((total, sign, i) => total + sign * shares[i], 0);
      return 1 / clamp(expected / usualSize, 1 / MAX_WEIGHT, MAX_WEIGHT);
    }),
  };
}
