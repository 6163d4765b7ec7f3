import { normalDensity, Scatter, scatterStep, wildDensity } from './reading-model.js';

const NOISES_DB = [1, 1.5, 2, 2.8, 4, 5.5];
const SCATTER_SHARES = [0.004, 0.015, 0.05, 0.15, 0.5];
const [USUAL_NOISE, USUAL_SCATTER] = [2, 1];
/** Evidence fades over about 200 readings, as the robot drives into other surroundings. */
const MEMORY = 0.995;
const WILD_ODDS = 0.02;

/** One guess at what a reading should have been. */
export interface Prediction {
  /** The reading less level and gain. */
  readonly missDb: number;
  readonly levelVariance: number;
  readonly aboveMeanDb: number;
}

/** Learns how noisy the readings are, and how far nulls can be trusted, from a grid of both. */
export class NoiseLearner {
  /** In dB². */
  variance = NOISES_DB[USUAL_NOISE] ** 2;
  scatter: Scatter;
  readonly #cells = SCATTER_SHARES.flatMap((share, s) => {
    const scatter = new Scatter(share);
    return NOISES_DB.map((noiseDb, n) => ({
      scatter,
      variance: noiseDb ** 2,
      logPrior: -0.5 * (n - USUAL_NOISE) ** 2 - 0.3 * (s - USUAL_SCATTER) ** 2,
      evidence: 0,
    }));
  });

  constructor() {
    this.scatter = this.#cells[USUAL_SCATTER * NOISES_DB.length].scatter;
  }

  /** @param predictions equally likely, and made before the reading was known */
  learn(predictions: readonly Prediction[]): void {
    let best = -Infinity;
    for (const cell of this.#cells) {
      const { liftsDb, variances } = cell.scatter;
      let density = 0;
      for (const { missDb, levelVariance, aboveMeanDb } of predictions) {
        const step = scatterStep(aboveMeanDb);
        const variance = cell.variance + levelVariance + variances[step];
        density += normalDensity(missDb - liftsDb[step], variance);
        density += WILD_ODDS * wildDensity(missDb);
      }
      cell.evidence = MEMORY * cell.evidence + Math.log(density / predictions.length);
      if (cell.evidence + cell.logPrior > best) {
        best = cell.evidence + cell.logPrior;
        this.scatter = cell.scatter;
      }
    }
    let [total, weighted] = [0, 0];
    for (const { evidence, logPrior, variance } of this.#cells) {
      const weight = Math.exp(evidence + logPrior - best);
      total += weight;
      weighted += weight * variance;
    }
    this.variance = weighted / total;
  }
}
