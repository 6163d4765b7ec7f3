import { InputError } from '../../common/errors.js';
import type { Calibration } from '../calibration.js';
import { FEED_INSTRUMENT } from './feed-instrument.js';
import { fitInstrument } from './field-fit.js';
import { residualOf } from './held-out.js';
import { sitesOf, type Findings, type Instrument } from './instrument.js';
import { linkInstrument } from './link-instrument.js';
import { MIN_A_SITE, type Reading, type StationaryReadings } from './readings.js';
import type { AntennaResponse } from './response.js';

export const CHECK_READINGS = 20;
/** The least residual worth a new calibration, and the noise to expect where none was ever measured. */
const LIMITS = { feed: { least: 0.015, noise: 0.005 }, link: { least: 1, noise: 1.2 } };
/** Twenty readings of noise alone pass this many times their deviation once in a thousand checks. */
const MAX_TIMES_NOISE = 1.6;

export interface CheckResult extends Findings {
  readonly shouldRecalibrate: boolean;
  readonly readingCount: number;
  /** The r.m.s. residual, in reflection coefficient at the feed and in dB over the air. */
  readonly residual: number;
  readonly limit: number;
}

/**
 * Whether a calibration still predicts a few fresh readings.
 * @param noise the residual that it had when it was fitted by this same method
 */
export function checkCalibration(
  { method, readings }: StationaryReadings,
  response: AntennaResponse,
  calibration: Calibration,
  noise = LIMITS[method].noise,
): CheckResult {
  const limit = Math.max(LIMITS[method].least, MAX_TIMES_NOISE * noise);
  const check = <R extends Reading>(instrument: Instrument<R>, all: readonly R[]): CheckResult => {
    const sites = sitesOf(all);
    if (all.length < MIN_A_SITE * Math.max(sites.length, 1)) {
      throw new InputError(
        'FIT_TOO_FEW',
        `Too few readings: ${all.length}. Take ${CHECK_READINGS}, at one frequency and bearing.`,
      );
    }
    const { predictor, unknowns, residuals } = fitInstrument(
      instrument,
      sites,
      response,
      calibration,
    );
    const { residual, outlierShare } = residualOf(residuals, instrument.minNoise);
    const findings = predictor.findings(unknowns);
    // With nothing on the analyser but a load, a cable of endless loss would explain all.
    const isDeaf = (findings.cableLossDb ?? 0) > 12;
    return {
      shouldRecalibrate: residual > limit || outlierShare > 0.15 || isDeaf,
      readingCount: all.length,
      residual,
      limit,
      ...findings,
    };
  };
  return method === 'feed' ? check(FEED_INSTRUMENT, readings) : check(linkInstrument(), readings);
}
