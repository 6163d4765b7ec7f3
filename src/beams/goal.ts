import type { Landscape } from './climber.js';
import type { LoadSpace } from './load-space.js';
import type { LoadedNetwork } from './network.js';

/** Directions from `centreDeg − halfDeg` to `centreDeg + halfDeg`, in whole degrees. */
export interface Arc {
  readonly centreDeg: number;
  readonly halfDeg: number;
}

/** An arc to keep quiet. Its depth is the worst gain served over the strongest in the arc. */
export interface QuietArc extends Arc {
  /** Deeper than this earns nothing more. */
  readonly enoughDb: number;
  /** The dB of gain that a dB of depth is worth. */
  readonly worth: number;
  /** It stays on its azimuth when the goal is turned, as an interferer does. */
  readonly isFixed?: boolean;
}

/** What a beam toward azimuth 0 should do. */
export interface Goal {
  readonly served: Arc;
  readonly quiet?: readonly QuietArc[];
  /** The most gain that all the depth together may cost, against the goal solved before this. */
  readonly maxCostDb?: number;
}

const DB_PER_LOG = 10 / Math.LN10;
/** A pattern from a ring half a wavelength across has no detail finer than this. */
const SAMPLE_STEP_DEG = 10;
/** Worst and strongest are p-norms, with p = 2⁶: smooth, and within a few hundredths of a dB. */
const NORM_SQUARINGS = 6;
/** The corner of a limit is rounded over this much. */
const CORNER_DB = 0.1;
/** The slope of the wall below the floor, for each unit of worth that pushes against it. */
const WALL_SLOPE = 30;

/** max(x, 0), with its corner rounded on the side below zero. */
const ramp = (x: number): number =>
  x > 0 ? x + CORNER_DB / 2 : x > -CORNER_DB ? (x + CORNER_DB) ** 2 / (2 * CORNER_DB) : 0;
const rampSlope = (x: number): number => Math.min(Math.max(x / CORNER_DB + 1, 0), 1);

/** The least or the greatest gain across an arc. */
class ArcLevel {
  readonly #azimuthsDeg: Int32Array;
  /** ∂level/∂gain for each direction, short of the factor {@link #perWeight}. */
  readonly #weights: Float64Array;
  #perWeight = 0;

  constructor(
    private readonly arc: Arc,
    private readonly isLeast: boolean,
  ) {
    // A null's floor is V-shaped, so a narrow arc needs its middle as well as its ends.
    const gaps =
      arc.halfDeg === 0 ? 0 : Math.max(Math.ceil((2 * arc.halfDeg) / SAMPLE_STEP_DEG), 2);
    this.#azimuthsDeg = new Int32Array(gaps + 1);
    this.#weights = new Float64Array(gaps + 1);
    this.turn(0);
  }

  turn(byDeg: number): void {
    const { centreDeg, halfDeg } = this.arc;
    const stepDeg = (2 * halfDeg) / Math.max(this.#azimuthsDeg.length - 1, 1);
    for (let i = 0; i < this.#azimuthsDeg.length; i++) {
      this.#azimuthsDeg[i] = Math.round(360 + byDeg + centreDeg - halfDeg + i * stepDeg) % 360;
    }
  }

  levelDb(network: LoadedNetwork): number {
    const { isLeast } = this;
    const weights = this.#weights;
    network.gains(this.#azimuthsDeg, weights);
    let extreme = weights[0];
    for (let i = 1; i < weights.length; i++) {
      if (weights[i] < extreme === isLeast) extreme = weights[i];
    }
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      let share = isLeast ? extreme / weights[i] : weights[i] / extreme;
      if (share > 0.8) for (let n = 0; n < NORM_SQUARINGS; n++) share *= share;
      else share = 0;
      total += share;
      weights[i] = share / weights[i];
    }
    this.#perWeight = DB_PER_LOG / total;
    const excess = total === 1 ? 0 : Math.log(total) / (1 << NORM_SQUARINGS);
    return DB_PER_LOG * (Math.log(extreme) + (isLeast ? -excess : excess));
  }

  weigh(network: LoadedNetwork, factor: number): void {
    network.weigh(this.#azimuthsDeg, this.#weights, factor * this.#perWeight);
  }
}

/** A goal as a score in dB: gain served + Σ worth · min(depth, enough) − wall below the floor. */
export class GoalLandscape implements Landscape {
  readonly #served: ArcLevel;
  readonly #quietArcs: readonly QuietArc[];
  readonly #quiet: ArcLevel[] = [];
  /** Kept apart: an empty list is of another kind to V8, which would compile the climb again. */
  readonly #quietCount: number;
  /** ∂score/∂level: for each quiet arc, then for the arc served. */
  readonly #slopes: Float64Array;
  readonly #wallSlope: number;
  #floorDbi = -Infinity;

  constructor(
    private readonly space: LoadSpace,
    { served, quiet = [] }: Goal,
  ) {
    this.#served = new ArcLevel(served, true);
    this.#quietArcs = quiet;
    this.#quietCount = quiet.length;
    for (const arc of quiet) this.#quiet.push(new ArcLevel(arc, false));
    this.#slopes = new Float64Array(quiet.length + 1);
    this.#wallSlope = WALL_SLOPE * quiet.reduce((total, { worth }) => total + worth, 0);
  }

  /** Aims the goal. No depth will be worth taking the gain served below the floor. */
  turn(azimuthDeg: number, floorDbi = -Infinity): void {
    this.#served.turn(azimuthDeg);
    for (let i = 0; i < this.#quietCount; i++) {
      if (!this.#quietArcs[i].isFixed) this.#quiet[i].turn(azimuthDeg);
    }
    this.#floorDbi = floorDbi;
  }

  /** The worst realized gain across the arc served. */
  servedDbi(place: Float64Array): number {
    this.space.visit(place);
    return this.#served.levelDb(this.space.network);
  }

  score(place: Float64Array): number {
    const { network } = this.space;
    const servedDbi = this.servedDbi(place);
    const belowDb = this.#floorDbi - servedDbi;
    let score = servedDbi - this.#wallSlope * ramp(belowDb);
    let servedSlope = 1 + this.#wallSlope * rampSlope(belowDb);
    for (let i = 0; i < this.#quietCount; i++) {
      const { enoughDb, worth } = this.#quietArcs[i];
      const lackDb = enoughDb - servedDbi + this.#quiet[i].levelDb(network);
      score -= worth * ramp(lackDb);
      this.#slopes[i] = -worth * rampSlope(lackDb);
      servedSlope -= this.#slopes[i];
    }
    this.#slopes[this.#quietCount] = servedSlope;
    return score;
  }

  gradient(place: Float64Array, gradient: Float64Array): void {
    const { network } = this.space;
    this.#served.weigh(network, this.#slopes[this.#quietCount]);
    for (let i = 0; i < this.#quietCount; i++) this.#quiet[i].weigh(network, this.#slopes[i]);
    this.space.gradient(place, gradient);
  }
}
