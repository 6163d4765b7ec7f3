import type { Complex } from '../../../common/complex.js';
import { fromDb, toDb } from '../../../common/numbers.js';
import { wholeDeg } from '../../../common/angles.js';
import type { OperatingPoint } from '../../antenna/operating-point.js';
import { patternFigures } from '../../antenna/pattern-figures.js';
import type { WeightedObjective } from './plan.js';

/** Of one fixed beam, toward one azimuth on the horizon. */
export interface BeamFigures {
  /** Without mismatch. */
  readonly gainDbi: number;
  readonly realizedGainDbi: number;
  readonly swr: number;
  readonly impedanceOhm: Complex;
  readonly frontToBackDb: number;
  readonly frontToRearDb: number;
}

export function beamFigures(point: OperatingPoint, azimuthDeg: number): BeamFigures {
  const gains = point.azimuthCutDbi().map(fromDb);
  const { frontToBackDb, frontToRearDb } = patternFigures(gains, wholeDeg(azimuthDeg));
  return {
    gainDbi: point.gainDbi(azimuthDeg),
    realizedGainDbi: point.realizedGainDbi(azimuthDeg),
    swr: point.swr,
    impedanceOhm: point.impedanceOhm,
    frontToBackDb,
    frontToRearDb,
  };
}

/**
 * The weighted mean of four figures in dB. SWR enters as its mismatch, 10·log(1 − |Γ|²), so equal
 * weights on gain and SWR give the published cost function, (1 − |S11|²)·D.
 */
export function weightedScore(
  point: OperatingPoint,
  { weights, azimuthDeg, enoughDb, metalOhm }: WeightedObjective,
): number {
  const { gain, swr, frontToBack, frontToRear } = weights;
  const { re, im } = point.currentsA;
  // With 1 V on the feed, the power that enters is the real part of its current.
  const metalLossDb = toDb(1 + (metalOhm * Math.hypot(...re, ...im) ** 2) / re[0]);
  let total = gain * (point.gainDbi(azimuthDeg) - metalLossDb) + swr * point.mismatchDb;
  // The whole cut costs as much as the solve does.
  if (frontToBack + frontToRear > 0) {
    const { frontToBackDb, frontToRearDb } = beamFigures(point, azimuthDeg);
    total += frontToBack * Math.min(frontToBackDb, enoughDb);
    total += frontToRear * Math.min(frontToRearDb, enoughDb);
  }
  return total / (gain + swr + frontToBack + frontToRear);
}
