export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Landscape {
  score(place: Float64Array): number;
  /** The gradient at the place last scored. */
  gradient(place: Float64Array, gradient: Float64Array): void;
}

const FIRST_CURVATURE = 30;
const MAX_STEPS = 200;
const MAX_BACKTRACKS = 12;
const IDLE_STEPS = 2;
/** A step that promises less than this share of the way to the bar counts as idle. */
const GAP_SHARE = 0.05;

/** Climbs to a local maximum inside a box, by BFGS on the coordinates that no wall holds. */
export class Climber {
  readonly #size: number;
  /** Minus the Hessian, as learnt from the steps so far. */
  readonly #curvature: Float64Array;
  readonly #factors: Float64Array;
  readonly #free: Int32Array;
  readonly #step: Float64Array;
  readonly #trial: Float64Array;
  readonly #work: Float64Array;
  #gradient: Float64Array;
  #nextGradient: Float64Array;

  constructor(private readonly box: Box) {
    const size = (this.#size = box.lower.length);
    this.#curvature = new Float64Array(size * size);
    this.#factors = new Float64Array(size * size);
    this.#free = new Int32Array(size);
    this.#step = new Float64Array(size);
    this.#trial = new Float64Array(size);
    this.#work = new Float64Array(size);
    this.#gradient = new Float64Array(size);
    this.#nextGradient = new Float64Array(size);
    this.forget();
  }

  /** What is learnt of the curvature speeds the next climb on a similar hill, and misleads on another. */
  forget(): void {
    this.#curvature.fill(0);
    for (let k = 0; k < this.#size; k++) this.#curvature[k * (this.#size + 1)] = FIRST_CURVATURE;
  }

  /**
   * Moves `place` uphill until steps promise less than `tolerance`.
   * @param bar a score that the climb must beat to be of use. Far below it, the climb ends sooner
   * @returns the score there
   */
  climb(landscape: Landscape, place: Float64Array, tolerance: number, bar = -Infinity): number {
    let score = landscape.score(place);
    landscape.gradient(place, this.#gradient);
    for (let steps = 0, idle = 0; steps < MAX_STEPS && idle < IDLE_STEPS; steps++) {
      const slope = this.#planStep(place);
      if (!(slope > tolerance / 1000)) break;
      const rise = this.#takeStep(landscape, place, score, slope);
      if (rise === 0) break;
      score += rise;
      // A small rise means little if the slope has hardly eased: the curvature was overrated.
      const enough = Math.max(tolerance, GAP_SHARE * (bar - score));
      idle = slope < 2 * enough && rise < 0.8 * slope ? idle + 1 : 0;
    }
    return score;
  }

  /**
   * Heads for the top of the quadratic model; a coordinate that meets its wall on the way stays
   * there while the others go on. Returns the gradient's product with the whole step.
   */
  #planStep(place: Float64Array): number {
    const { lower, upper } = this.box;
    const free = this.#free;
    const step = this.#step;
    const move = this.#work;
    const gradient = this.#gradient;
    let count = 0;
    for (let k = 0; k < this.#size; k++) {
      step[k] = 0;
      if (gradient[k] > 0 ? place[k] < upper[k] : place[k] > lower[k]) free[count++] = k;
    }
    while (count > 0) {
      this.#solveFree(count);
      let share = 1;
      let blocked = -1;
      for (let i = 0; i < count; i++) {
        const k = free[i];
        const room = (move[i] > 0 ? upper[k] : lower[k]) - place[k] - step[k];
        if (Math.abs(move[i]) * share <= Math.abs(room)) continue;
        share = Math.abs(room / move[i]);
        blocked = i;
      }
      for (let i = 0; i < count; i++) step[free[i]] += share * move[i];
      if (blocked < 0) break;
      // Just past the wall, so that rounding cannot leave it a hair short.
      step[free[blocked]] += Math.sign(move[blocked]) * 1e-12;
      free[blocked] = free[--count];
    }
    let slope = 0;
    for (let k = 0; k < this.#size; k++) slope += gradient[k] * step[k];
    return slope;
  }

  /** Newton's move for the free coordinates, from the end of the step so far, by Cholesky's method. */
  #solveFree(count: number): void {
    const size = this.#size;
    const free = this.#free;
    const factors = this.#factors;
    const curvature = this.#curvature;
    const move = this.#work;
    for (let i = 0; i < count; i++) {
      const row = free[i] * size;
      let rest = this.#gradient[free[i]];
      for (let k = 0; k < size; k++) rest -= curvature[row + k] * this.#step[k];
      for (let j = 0; j <= i; j++) {
        let entry = curvature[row + free[j]];
        for (let k = 0; k < j; k++) entry -= factors[i * size + k] * factors[j * size + k];
        if (j === i) factors[i * size + i] = 1 / Math.sqrt(Math.max(entry, 1e-9));
        else rest -= (factors[i * size + j] = entry * factors[j * size + j]) * move[j];
      }
      move[i] = rest * factors[i * size + i];
    }
    for (let i = count - 1; i >= 0; i--) {
      for (let j = i + 1; j < count; j++) move[i] -= factors[j * size + i] * move[j];
      move[i] *= factors[i * size + i];
    }
  }

  /** Shortens the step until the score rises, and returns the rise: 0 if it never does. */
  #takeStep(landscape: Landscape, place: Float64Array, score: number, slope: number): number {
    const { lower, upper } = this.box;
    const trial = this.#trial;
    for (let tries = 0, share = 1; tries < MAX_BACKTRACKS; tries++) {
      for (let k = 0; k < this.#size; k++) {
        trial[k] = Math.min(Math.max(place[k] + share * this.#step[k], lower[k]), upper[k]);
      }
      const expected = share * slope;
      const rise = landscape.score(trial) - score;
      if (rise > 1e-3 * expected) {
        landscape.gradient(trial, this.#nextGradient);
        this.#moveToTrial(place);
        return rise;
      }
      // The top of the parabola through what was expected and what was found.
      share *= Math.max(expected / (2 * (expected - rise)), 0.1);
    }
    return 0;
  }

  /** The BFGS update, with Powell's damping to keep the curvature positive. */
  #moveToTrial(place: Float64Array): void {
    const size = this.#size;
    const curvature = this.#curvature;
    const step = this.#step;
    const expected = this.#work;
    const found = this.#gradient;
    this.#gradient = this.#nextGradient;
    this.#nextGradient = found;
    for (let k = 0; k < size; k++) {
      step[k] = this.#trial[k] - place[k];
      place[k] = this.#trial[k];
      found[k] -= this.#gradient[k];
    }
    let expectedBend = 0;
    let foundBend = 0;
    for (let i = 0; i < size; i++) {
      let entry = 0;
      for (let j = 0; j < size; j++) entry += curvature[i * size + j] * step[j];
      expected[i] = entry;
      expectedBend += entry * step[i];
      foundBend += found[i] * step[i];
    }
    if (!(expectedBend > 1e-14)) return;
    if (foundBend < 0.2 * expectedBend) {
      const trust = (0.8 * expectedBend) / (expectedBend - foundBend);
      for (let k = 0; k < size; k++) found[k] = trust * found[k] + (1 - trust) * expected[k];
      foundBend = 0.2 * expectedBend;
    }
    for (let i = 0; i < size; i++) {
      const added = found[i] / foundBend;
      const removed = expected[i] / expectedBend;
      for (let j = 0; j < size; j++) {
        curvature[i * size + j] += added * found[j] - removed * expected[j];
      }
    }
  }
}
