import { wholeDeg } from '../../common/angles.js';
import { indices, roundTo, toDb } from '../../common/numbers.js';
import { patternFigures } from '../antenna/pattern-figures.js';
import type { BiasedAntenna } from './biased-antenna.js';
import { DEFAULT_NULL_DEPTH_DB, NULL_HALF_WIDTH_DEG, type BeamShape } from './shape.js';

export interface NullResult {
  readonly azimuthDeg: number;
  /** Below the gain served, at the shallowest point within 3° of the null. */
  readonly depthDb: number;
  readonly centreDepthDb: number;
  readonly wantedDb: number;
  readonly isReached: boolean;
}

/** Seven volts, and what the model predicts of them on the horizon. */
export interface Beam {
  /** The direction served. */
  readonly azimuthDeg: number;
  /** Where the lobe really peaks. */
  readonly peakAzimuthDeg: number;
  readonly frequencyMhz: number;
  readonly volts: readonly number[];
  readonly reactancesOhm: readonly number[];
  /** Toward `azimuthDeg`, with loss and mismatch. */
  readonly realizedGainDbi: number;
  readonly swr: number;
  readonly frontToBackDb: number;
  readonly frontToRearDb: number;
  readonly beamwidthDeg: number;
  readonly efficiency: number;
  /** The elements whose bias is at an end of its reach, numbered from 1. */
  readonly elementsAtLimit: readonly number[];
  /** The sector asked for: 0 for one direction, 360 for all round. */
  readonly widthDeg: number;
  /** The least realized gain across that sector. */
  readonly worstGainDbi: number;
  readonly nulls: readonly NullResult[];
  readonly lowRear: boolean;
}

/** @param volts as the board quantises them */
export function describeBeam(
  antenna: BiasedAntenna,
  volts: readonly number[],
  azimuthDeg: number,
  { widthDeg = 0, nullsDeg = [], nullDepthDb = DEFAULT_NULL_DEPTH_DB, lowRear }: BeamShape = {},
): Beam {
  const gains = antenna.horizonGains(volts);
  const figures = patternFigures(gains, azimuthDeg);
  const point = antenna.operatingPoint(volts);
  const across = (centreDeg: number, halfDeg: number): number[] =>
    indices(2 * halfDeg + 1).map((i) => gains[(centreDeg - halfDeg + i + 360) % 360]);
  const worstGainDbi = toDb(Math.min(...across(azimuthDeg, Math.ceil(widthDeg / 2))));
  return {
    azimuthDeg,
    peakAzimuthDeg: figures.peakAzimuthDeg,
    frequencyMhz: antenna.frequencyMhz,
    volts: volts.map((bias) => roundTo(bias, 4)),
    reactancesOhm: point.loadsOhm.map(({ im }) => roundTo(im, 3)),
    realizedGainDbi: roundTo(toDb(gains[azimuthDeg]), 3),
    swr: roundTo(point.swr, 3),
    frontToBackDb: roundTo(figures.frontToBackDb, 2),
    frontToRearDb: roundTo(figures.frontToRearDb, 2),
    beamwidthDeg: roundTo(figures.beamwidthDeg, 1),
    efficiency: roundTo(point.efficiency, 3),
    elementsAtLimit: antenna.reach.flatMap(({ minV, maxV }, k) =>
      Math.min(volts[k] - minV, maxV - volts[k]) < antenna.scale.paths[k].stepV ? [k + 1] : [],
    ),
    widthDeg,
    worstGainDbi: roundTo(worstGainDbi, 3),
    nulls: nullsDeg.map(wholeDeg).map((nullDeg) => {
      const depthDb = worstGainDbi - toDb(Math.max(...across(nullDeg, NULL_HALF_WIDTH_DEG)));
      return {
        azimuthDeg: nullDeg,
        depthDb: roundTo(depthDb, 1),
        centreDepthDb: roundTo(worstGainDbi - toDb(gains[nullDeg]), 1),
        wantedDb: nullDepthDb,
        isReached: roundTo(depthDb, 1) >= nullDepthDb,
      };
    }),
    lowRear: lowRear ?? false,
  };
}
