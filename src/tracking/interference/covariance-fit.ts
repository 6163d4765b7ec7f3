// The power of a source through any beam is uᴴ·R·u. R is fitted as B·Bᴴ, so that it stays positive,
// and in dB, so that a deep null counts. Its prior is the rays that explain the first readings.

import { indices, sum } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import { NormalEquations } from '../../../common/normal-equations.js';
import type { Modes, PatternModes } from './pattern-modes.js';
import type { RayFit, Sample } from './ray-fit.js';

const RANK = 4;
/** These are fitted afresh at each step. Older readings stay as they were last linearised. */
const WINDOW = 64;
/** What each reading leaves of the weight of those older ones. */
const MEMORY = 0.999;
/** The prior variance of a column of B, as shares of its own power and of all the source's. */
const [OWN_SHARE, ALL_SHARE] = [0.05, 0.02];
/** Of the natural log of a reading: 1.5 dB at first, and never under 0.7 dB. */
const [FIRST_VARIANCE, MIN_VARIANCE] = [0.12, 0.026];
/** Residuals follow Student's t, with this many degrees of freedom. */
const FREEDOM = 5;

export class CovarianceFit {
  /** Of a reading's natural log about the fit. */
  variance = FIRST_VARIANCE;
  /** The columns of B in units of √scaleMw, and then the log of the noise over scaleMw. */
  #values: Float64Array;
  readonly #scaleMw: number;
  readonly #prior: { readonly means: Float64Array; readonly weights: Float64Array };
  readonly #window: Sample[];
  readonly #older: NormalEquations;
  readonly #all: NormalEquations;
  readonly #slopes: Float64Array;
  readonly #rows: Float64Array;

  constructor(
    private readonly space: PatternModes,
    { rays, scatterMw, noiseMw }: RayFit,
    samples: readonly Sample[],
    random: Random,
  ) {
    const length = 2 * space.count;
    const size = RANK * length + 1;
    const scaleMw = (this.#scaleMw = sum(rays.map(({ powerMw }) => powerMw)) + scatterMw);
    const [means, weights] = [new Float64Array(size), new Float64Array(size)];
    for (let k = 0; k < RANK; k++) {
      const { azimuthDeg = 0, powerMw = 0 } = rays.at(k) ?? {};
      const share = powerMw / scaleMw;
      space.rays[azimuthDeg].forEach((q, i) => (means[k * length + i] = Math.sqrt(share) * q));
      const variance = OWN_SHARE * share + ALL_SHARE + scatterMw / scaleMw / RANK;
      weights.fill(2 / variance, k * length);
    }
    [means[size - 1], weights[size - 1]] = [Math.log(noiseMw / scaleMw + 1e-3), 0.3];
    this.#prior = { means, weights };
    // A column of zeros has no slope, and would stay so.
    this.#values = means.map((mean, i) => mean + random.normal(0.15 / Math.sqrt(weights[i])));
    this.#window = samples.slice(-WINDOW);
    this.#older = new NormalEquations(size);
    this.#all = new NormalEquations(size);
    this.#slopes = new Float64Array(size);
    this.#rows = new Float64Array(WINDOW * size);
    for (let step = 0; step < 3; step++) this.refine();
  }

  get noiseMw(): number {
    return this.#scaleMw * Math.exp(this.#values[this.#values.length - 1]);
  }

  /** The columns of B, as the search for loads takes them. */
  fields(share: number): Float64Array[] {
    const length = 2 * this.space.count;
    return indices(RANK).map((k) =>
      this.space.termsOf(this.#values.subarray(k * length), Math.sqrt(share * this.#scaleMw)),
    );
  }

  powerMw(modes: Modes): number {
    return this.#scaleMw * this.#predict(this.#values, modes);
  }

  /** The variance of the natural log of that power. */
  uncertainty(modes: Modes): number {
    this.#predict(this.#values, modes, this.#slopes);
    return this.#all.varianceAlong(this.#slopes);
  }

  add(sample: Sample): void {
    const residual = Math.log(sample.powerMw / this.powerMw(sample.modes));
    const share = this.variance / (this.variance + this.uncertainty(sample.modes));
    const square = Math.min(share * residual ** 2, 9 * this.variance);
    this.variance = Math.max(this.variance + 0.02 * (square - this.variance), MIN_VARIANCE);
    const oldest = this.#window.push(sample) > WINDOW ? this.#window.shift() : undefined;
    this.#older.fade(MEMORY);
    if (oldest) this.#linearise([oldest], this.#older);
  }

  /** One Gauss–Newton step, halved until it lowers the cost. */
  refine(): void {
    const [all, from] = [this.#all, this.#values];
    all.copy(this.#older);
    all.addPrior(this.#prior.means, this.#prior.weights);
    this.#linearise(this.#window, all);
    const [to, cost] = [all.solve(), this.#cost(from)];
    for (let share = 1; share > 0.01; share /= 2) {
      const values = from.map((value, i) => value + share * (to[i] - value));
      if (this.#cost(values) >= cost) continue;
      this.#values = values;
      return;
    }
  }

  #cost(values: Float64Array): number {
    const { means, weights } = this.#prior;
    let cost = this.#older.costAt(values);
    for (let i = 0; i < values.length; i++) cost += weights[i] * (values[i] - means[i]) ** 2;
    for (const { modes, powerMw } of this.#window) {
      const residual = Math.log(powerMw / this.#scaleMw / this.#predict(values, modes));
      cost += (FREEDOM + 1) * Math.log1p(residual ** 2 / this.variance / FREEDOM);
    }
    return cost;
  }

  #linearise(samples: readonly Sample[], into: NormalEquations): void {
    const [values, slopes] = [this.#values, this.#slopes];
    const [targets, weights] = [new Float64Array(samples.length), new Float64Array(samples.length)];
    samples.forEach(({ modes, powerMw }, n) => {
      const residual = Math.log(powerMw / this.#scaleMw / this.#predict(values, modes, slopes));
      let target = residual;
      for (let i = 0; i < values.length; i++) target += slopes[i] * values[i];
      this.#rows.set(slopes, n * values.length);
      targets[n] = target;
      weights[n] = (FREEDOM + 1) / (FREEDOM * this.variance + residual ** 2);
    });
    into.addRows(this.#rows, targets, weights);
  }

  /** @param slopes receives ∂ log(power) / ∂ value */
  #predict(values: Float64Array, u: Modes, slopes?: Float64Array): number {
    const last = values.length - 1;
    const noise = Math.exp(values[last]);
    let power = noise;
    for (let at = 0; at < last; at += u.length) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < u.length; i += 2) {
        re += values[at + i] * u[i] - values[at + i + 1] * u[i + 1];
        im += values[at + i] * u[i + 1] + values[at + i + 1] * u[i];
      }
      power += re * re + im * im;
      if (!slopes) continue;
      for (let i = 0; i < u.length; i += 2) {
        slopes[at + i] = 2 * (re * u[i] + im * u[i + 1]);
        slopes[at + i + 1] = 2 * (im * u[i] - re * u[i + 1]);
      }
    }
    if (slopes) {
      slopes[last] = noise;
      for (let i = 0; i <= last; i++) slopes[i] /= power;
    }
    return power;
  }
}
