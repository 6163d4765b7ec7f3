// The varicaps carry the transmitted RF, and are not linear. The figures here are predicted, by
// harmonic balance on the nominal curve: see docs/diodes.md.

import { roundTo } from '../../common/numbers.js';
import type { Beam } from '../beams/beam.js';
import type { BiasedAntenna } from '../beams/biased-antenna.js';
import type { Rig } from './rig.js';

/** Above this at the antenna, the second harmonic may pass −20 dBm EIRP. */
const QUIET_DBM = 14.5;

/** Over a finite ground the lobe may lie above the horizon. */
const ELEVATIONS_DEG = [0, 10, 20, 30, 40, 50];

export interface RadioPower {
  readonly transmitPowerDbm?: number | null;
  readonly cableLossDb: number;
  readonly eirpLimitDbm: number;
}

/** From the weakest beam's to the strongest's. It rises 2 dB for each dB sent. */
const harmonicDbm = (sentDbm: number): [number, number] => [2 * sentDbm - 57, 2 * sentDbm - 49];

/** Across a diode at 20 V of bias, on `rovim`. */
export const rfPeakV = (sentDbm: number): number => 2.4 * 10 ** ((sentDbm - 20) / 20);

/** What reaches the antenna; undefined if the radio's power is not stated. */
export const sentDbmOf = ({ transmitPowerDbm, cableLossDb }: RadioPower): number | undefined =>
  typeof transmitPowerDbm === 'number' ? transmitPowerDbm - cableLossDb : undefined;

/** Realized, above the azimuth at which the horizon's pattern peaks. */
export function peakGainDbi(
  antenna: BiasedAntenna,
  volts: readonly number[],
  azimuthDeg: number,
): number {
  const point = antenna.operatingPoint(volts);
  return Math.max(...ELEVATIONS_DEG.map((deg) => point.realizedGainDbi(azimuthDeg, deg)));
}

/** For a beam that no station holds. */
export function beamPowerWarnings({ setup, antenna }: Rig, beam: Beam): string[] {
  const { radio } = setup.config;
  return powerWarnings(
    radio,
    eirpDbmOf(radio, () => peakGainDbi(antenna, beam.volts, beam.peakAzimuthDeg)),
  );
}

export function eirpDbmOf(radio: RadioPower, peakDbi: () => number | undefined): number | null {
  const sentDbm = sentDbmOf(radio);
  const dbi = sentDbm === undefined ? undefined : peakDbi();
  return sentDbm === undefined || dbi === undefined ? null : roundTo(sentDbm + dbi, 1);
}

const radioDbm = ({ cableLossDb }: RadioPower, atAntennaDbm: number): number =>
  Math.floor(atAntennaDbm + cableLossDb);

/** @param eirpDbm at the lobe's peak; null if there is no beam */
export function eirpWarning(radio: RadioPower, eirpDbm: number | null): string | undefined {
  const sentDbm = sentDbmOf(radio);
  if (sentDbm === undefined || eirpDbm === null) return undefined;
  const overDb = roundTo(eirpDbm - radio.eirpLimitDbm, 1);
  return overDb > 0
    ? `The predicted EIRP of ${eirpDbm} dBm is ${overDb} dB over your limit of ${radio.eirpLimitDbm} dBm. ` +
        `Turn the radio down to ${radioDbm(radio, sentDbm - overDb)} dBm.`
    : undefined;
}

/** That, and one of the second harmonic. */
export function powerWarnings(radio: RadioPower, eirpDbm: number | null): string[] {
  const sentDbm = sentDbmOf(radio);
  if (sentDbm === undefined) return [];
  const [weakestDbm, strongestDbm] = harmonicDbm(sentDbm).map(Math.round);
  return [
    eirpWarning(radio, eirpDbm),
    sentDbm > QUIET_DBM &&
      `With ${roundTo(sentDbm, 1)} dBm at the antenna, the diodes radiate a second harmonic of ${weakestDbm} to ` +
        `${strongestDbm} dBm EIRP, predicted to within 10 dB, which no filter in the radio can stop. ` +
        `Measure it, or turn the radio down to ${radioDbm(radio, QUIET_DBM)} dBm.`,
  ].filter((warning) => typeof warning === 'string');
}
