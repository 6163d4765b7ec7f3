import { indices, mean, rms } from '../../common/numbers.js';
import { descend, noiseOf, surprise, type Candidate } from './descent.js';
import type { Instrument, Site } from './instrument.js';
import type { Reading } from './readings.js';

const FOLDS = 5;
/** A miss past this many deviations is wild. */
const WILD_BEYOND = 5;

/** Each in the readings' unit: reflection coefficient at the feed, and dB over the air. */
export interface Scores {
  /** The r.m.s. miss of the fit on readings held out of it, wild ones aside. */
  readonly heldOut: number;
  /** The same for the present calibration. */
  readonly present: number;
  /** The same for no model at all: how much the readings vary. */
  readonly scatter: number;
  /** By how many standard errors the fit predicts better than the present calibration. */
  readonly lead: number;
  readonly wildShare: number;
  /** The readings vary by no more than the instrument's least noise. */
  readonly isFlat: boolean;
  /** Prediction less reading, held out, and the same by the present calibration. */
  readonly misses: readonly number[];
  readonly presentMisses: readonly number[];
}

/**
 * Predicts every reading by a fit that never saw it, nor any repeat of its bias state: the states
 * are dealt into five folds, and each fold is left out in turn.
 */
export function heldOutMisses<R extends Reading>(
  best: Candidate<R>,
  sites: readonly Site<R>[],
): Float64Array {
  const { predictor } = best;
  const states = new Map<string, number>();
  const folds = sites.map(({ readings }) =>
    readings.map(({ volts }) => {
      const state = volts.join();
      const fold = states.get(state) ?? states.size % FOLDS;
      states.set(state, fold);
      return fold;
    }),
  );
  const predictions = indices(FOLDS).map((fold) => {
    const rest = sites.map((site, s) => ({
      ...site,
      readings: site.readings.filter((_, n) => folds[s][n] !== fold),
    }));
    return predictor.misses(sites, descend(best, rest, 0.5).unknowns);
  });
  const foldOf = folds.flat();
  const { parts } = predictor.instrument;
  return best.misses.map((_, row) => predictions[foldOf[Math.floor(row / parts)]][row]);
}

/** The r.m.s. of the misses that are not wild, and the share that are. */
export function residualOf(
  misses: ArrayLike<number>,
  leastNoise: number,
): { residual: number; wildShare: number } {
  const limit = WILD_BEYOND * noiseOf(misses, leastNoise);
  const tame = Array.from(misses).filter((miss) => Math.abs(miss) <= limit);
  return { residual: rms(tame), wildShare: 1 - tame.length / misses.length };
}

export function scoresOf<R extends Reading>(
  instrument: Instrument<R>,
  sites: readonly Site<R>[],
  misses: Float64Array,
  presentMisses: Float64Array,
): Scores {
  const { leastNoise } = instrument;
  const noise = noiseOf(misses, leastNoise);
  const gains = Array.from(
    misses,
    (miss, n) => surprise(presentMisses[n], noise) - surprise(miss, noise),
  );
  const meanGain = mean(gains);
  const standardError = rms(gains.map((gain) => gain - meanGain)) / Math.sqrt(gains.length);
  const { residual: heldOut, wildShare } = residualOf(misses, leastNoise);
  const scatter = residualOf(
    sites.flatMap((site) => instrument.scatter(site)),
    leastNoise,
  ).residual;
  return {
    heldOut,
    present: residualOf(presentMisses, leastNoise).residual,
    scatter,
    isFlat: scatter < 4 * leastNoise,
    lead: meanGain / standardError || 0,
    wildShare,
    misses: [...misses],
    presentMisses: [...presentMisses],
  };
}
