// Loads for the best ratio of signal to interference and noise. An interferer is heard by many
// paths, so it has no one bearing: it is a few fields, each linear in the elements' currents.

import { wholeDeg } from '../../common/angles.js';
import { bestOf, indices, toDb } from '../../common/numbers.js';
import type { Random } from '../../common/random.js';
import type { BiasedAntenna } from './biased-antenna.js';
import { Climber, type Landscape } from './climber.js';
import { LoadSpace } from './load-space.js';
import type { Summit } from './multi-start.js';
import { NULL_HALF_WIDTH_DEG } from './shape.js';

const DB_PER_LOG = 10 / Math.LN10;
const TOLERANCE_DB = 0.01;
/** Of two beams with one SINR, the robot hears the one with more gain better. */
const GAIN_WORTH = 1.1;
/** A limit costs this times the square of the dB by which it is passed, and stands this far inside. */
const [WALL_PER_DB2, WALL_INSET_DB] = [10, 0.4];
const SAMPLES_PER_START = 12;

/** Its power in mW is noise + Σ|e + gᵀ·I|², over fields laid out as `LoadedNetwork.fieldTerms` are. */
export interface Interference {
  readonly fields: readonly Float64Array[];
  readonly noiseMw: number;
}

export interface SinrGoal {
  readonly azimuthDeg: number;
  /** The robot is served this far to either side. */
  readonly halfDeg: number;
  readonly interference: Interference;
  readonly minGainDbi: number;
  readonly nulls: readonly { readonly azimuthDeg: number; readonly depthDb: number }[];
}

export class SinrSearch implements Landscape {
  readonly space: LoadSpace;
  readonly #climber: Climber;
  #goal?: SinrGoal;
  /** The two sides of the robot, and then three directions for each null. */
  #azimuthsDeg = new Int32Array(0);
  /** ∂score/∂gain for each of them, at the place last scored. */
  #weights = new Float64Array(0);
  #fields = new Float64Array(0);
  #interferenceMw = 0;

  constructor(antenna: BiasedAntenna) {
    this.space = new LoadSpace(antenna);
    this.#climber = new Climber(this.space);
  }

  aim(goal: SinrGoal): void {
    const { azimuthDeg, halfDeg, nulls, interference } = goal;
    const arcs = nulls.flatMap((one) =>
      [-1, 0, 1].map((side) => one.azimuthDeg + side * NULL_HALF_WIDTH_DEG),
    );
    this.#goal = goal;
    this.#azimuthsDeg = Int32Array.from(
      [azimuthDeg - halfDeg, azimuthDeg + halfDeg, ...arcs].map(wholeDeg),
    );
    this.#weights = new Float64Array(this.#azimuthsDeg.length);
    this.#fields = new Float64Array(2 * interference.fields.length);
  }

  climb(start: Float64Array): Summit {
    const place = start.slice();
    this.#climber.forget();
    return { place, score: this.#climber.climb(this, place, TOLERANCE_DB) };
  }

  /** From the best of a few random places. */
  climbAfresh(random: Random): Summit {
    const samples = indices(SAMPLES_PER_START).map(() => this.space.randomPlace(random));
    return this.climb(bestOf(samples, (place) => this.score(place)));
  }

  score(place: Float64Array): number {
    if (!this.#goal) throw new Error('The search has not been aimed.');
    const { minGainDbi, nulls, interference } = this.#goal;
    const weights = this.#weights;
    this.space.visit(place);
    this.space.network.gains(this.#azimuthsDeg, weights);
    const servedDbi = toDb(weights[0] * weights[1]) / 2;
    const lackDb = Math.max(minGainDbi + WALL_INSET_DB - servedDbi, 0);
    let score = GAIN_WORTH * servedDbi - WALL_PER_DB2 * lackDb ** 2;
    let servedSlope = GAIN_WORTH + 2 * WALL_PER_DB2 * lackDb;
    for (let i = 2; i < weights.length; i++) {
      const { depthDb } = nulls[Math.floor((i - 2) / 3)];
      const overDb = Math.max(toDb(weights[i]) - servedDbi + depthDb + WALL_INSET_DB, 0);
      score -= WALL_PER_DB2 * overDb ** 2;
      servedSlope += 2 * WALL_PER_DB2 * overDb;
      weights[i] = (-2 * WALL_PER_DB2 * overDb * DB_PER_LOG) / weights[i];
    }
    for (let i = 0; i < 2; i++) weights[i] = (servedSlope * DB_PER_LOG) / (2 * weights[i]);
    return score - toDb((this.#interferenceMw = this.#powerMw(interference)));
  }

  gradient(place: Float64Array, gradient: Float64Array): void {
    const { network } = this.space;
    const { re, im } = network.slopes;
    network.weigh(this.#azimuthsDeg, this.#weights, 1);
    const factor = -DB_PER_LOG / this.#interferenceMw;
    this.#goal?.interference.fields.forEach((terms, n) => {
      const weightRe = factor * this.#fields[2 * n];
      const weightIm = -factor * this.#fields[2 * n + 1];
      for (let k = 0; k < re.length; k++) {
        re[k] += terms[2 * k] * weightRe - terms[2 * k + 1] * weightIm;
        im[k] += terms[2 * k] * weightIm + terms[2 * k + 1] * weightRe;
      }
    });
    this.space.gradient(place, gradient);
  }

  #powerMw({ fields, noiseMw }: Interference): number {
    const { re, im } = this.space.network.currentsA;
    let powerMw = noiseMw;
    for (let n = 0; n < fields.length; n++) {
      const terms = fields[n];
      let fieldRe = terms[2 * re.length];
      let fieldIm = terms[2 * re.length + 1];
      for (let k = 0; k < re.length; k++) {
        fieldRe += terms[2 * k] * re[k] - terms[2 * k + 1] * im[k];
        fieldIm += terms[2 * k] * im[k] + terms[2 * k + 1] * re[k];
      }
      this.#fields[2 * n] = fieldRe;
      this.#fields[2 * n + 1] = fieldIm;
      powerMw += fieldRe * fieldRe + fieldIm * fieldIm;
    }
    return powerMw;
  }
}
