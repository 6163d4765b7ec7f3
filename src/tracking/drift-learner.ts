import { bestOf } from '../../common/numbers.js';
import { normalDensity, outlierDensity } from './reading-model.js';

/** Times the setting's. A driving robot's shadow needs 4, and fading seen frame by frame 32. */
const DRIFT_FACTORS = [1, 2, 4, 8, 16, 32];
const NOISES_DB = [0.7, 1.4, 2.5, 4.5];
const MEMORY = 0.998;
const OUTLIER_ODDS = 0.02;
/** The log of the odds against each doubling of the drift. */
const DOUBLING_ODDS = 2;

/**
 * Learns how fast the level wanders, from one Kalman filter for each drift and noise. A drift that
 * is taken too low is put down to the bearing, and one taken too high wastes the earlier readings.
 */
export class DriftLearner {
  /** In dB² a second. */
  variancePerS: number;
  readonly #filters;

  constructor(leastDriftDb: number) {
    this.variancePerS = leastDriftDb ** 2;
    this.#filters = DRIFT_FACTORS.flatMap((factor, doublings) =>
      NOISES_DB.map((noiseDb) => ({
        variancePerS: (factor * leastDriftDb) ** 2,
        noiseVariance: noiseDb ** 2,
        logPrior: -DOUBLING_ODDS * doublings,
        levelDbm: 0,
        variance: 1e6,
        evidence: 0,
      })),
    );
  }

  /**
   * @param levelDbm a reading less the gain that was expected of its beam
   * @param gainVariance how far that gain may be out, in dB²
   */
  learn(levelDbm: number, gainVariance: number, stepS: number): void {
    for (const filter of this.#filters) {
      filter.variance += filter.variancePerS * stepS;
      const residualDb = levelDbm - filter.levelDbm;
      const variance = filter.variance + filter.noiseVariance + gainVariance;
      const sound = normalDensity(residualDb, variance);
      const density = sound + OUTLIER_ODDS * outlierDensity(residualDb);
      filter.evidence = MEMORY * filter.evidence + Math.log(density);
      const share = ((sound / density) * filter.variance) / variance;
      filter.levelDbm += share * residualDb;
      filter.variance -= share * filter.variance;
      // What was likelier an outlier may as well have been a step.
      if (sound < density / 2) filter.variance += residualDb ** 2;
    }
    this.variancePerS = bestOf(this.#filters, (one) => one.evidence + one.logPrior).variancePerS;
  }
}
