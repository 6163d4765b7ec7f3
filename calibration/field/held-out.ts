import { indices, mean, rms } from '../../common/numbers.js';
import { noiseOf, surprise } from './descent.js';
import type { Instrument, Site } from './instrument.js';
import type { Reading } from './readings.js';
import type { Repeats } from './repeats.js';

const FOLDS = 5;
/** A residual past this many deviations is an outlier. */
const OUTLIER_BEYOND = 5;

/** Each in the readings' unit: reflection coefficient at the feed, and dB over the air. */
export interface Scores {
  /** The r.m.s. residual of the fit on readings held out of it, outliers aside. */
  readonly heldOut: number;
  /** The same for the present calibration. */
  readonly present: number;
  /** The same for no model at all: how much the readings vary. */
  readonly scatter: number;
  /** On a drive: what surely repeats of `heldOut`, and so is not fading; and what repeats of `scatter`. */
  readonly repeatable?: { readonly heldOut: number; readonly scatter: number };
  /** By how many standard errors the fit predicts better than the present calibration. */
  readonly lead: number;
  /** The same over no model at all. */
  readonly leadOverNone: number;
  readonly outlierShare: number;
  /** The readings vary by no more than the instrument's least noise. */
  readonly isFlat: boolean;
  /** Prediction less reading, held out, and the same by the present calibration. */
  readonly residuals: readonly number[];
  readonly presentResiduals: readonly number[];
}

/**
 * The fold of each residual. A bias state's repeats share one, so that a fit which leaves it out
 * has seen none of them. A drive's stretches are dealt whole.
 */
export function foldsOf<R extends Reading>(
  { parts, leadCount }: Instrument<R>,
  sites: readonly Site<R>[],
): number[] {
  const states = new Map<string, number>();
  return sites.flatMap(({ readings }, s) =>
    readings.slice(leadCount).flatMap(({ volts }) => {
      const state = leadCount === undefined ? volts.join() : String(s);
      const fold = states.get(state) ?? states.size % FOLDS;
      states.set(state, fold);
      return indices(parts).map(() => fold);
    }),
  );
}

/** The r.m.s. of the residuals that are not outliers, and the share that are. */
export function residualOf(
  residuals: ArrayLike<number>,
  minNoise: number,
): { residual: number; outlierShare: number } {
  const limit = OUTLIER_BEYOND * noiseOf(residuals, minNoise);
  const tame = Array.from(residuals).filter((residual) => Math.abs(residual) <= limit);
  return { residual: rms(tame), outlierShare: 1 - tame.length / residuals.length };
}

export function scoresOf<R extends Reading>(
  instrument: Instrument<R>,
  sites: readonly Site<R>[],
  residuals: Float64Array,
  presentResiduals: Float64Array,
  repeats?: Repeats,
): Scores {
  const { minNoise } = instrument;
  const noise = noiseOf(residuals, minNoise);
  const leadOver = (others: ArrayLike<number>): number => {
    const gains = Array.from(
      residuals,
      (one, n) => surprise(others[n], noise) - surprise(one, noise),
    );
    const meanGain = mean(gains);
    return meanGain / (rms(gains.map((gain) => gain - meanGain)) / Math.sqrt(gains.length)) || 0;
  };
  const { residual: heldOut, outlierShare } = residualOf(residuals, minNoise);
  const unexplained = sites.flatMap((site) => instrument.scatter(site));
  const scatter = residualOf(unexplained, minNoise).residual;
  return {
    heldOut,
    present: residualOf(presentResiduals, minNoise).residual,
    scatter,
    repeatable: repeats && {
      heldOut: repeats.repeatableOf(residuals, 3),
      scatter: repeats.repeatableOf(unexplained, 0),
    },
    isFlat: scatter < 4 * minNoise,
    lead: leadOver(presentResiduals),
    leadOverNone: leadOver(unexplained),
    outlierShare,
    residuals: [...residuals],
    presentResiduals: [...presentResiduals],
  };
}
