import { writeCsv } from '../../../common/csv-writer.js';
import { indices, mean, roundTo } from '../../../common/numbers.js';
import { parseInput } from '../../../common/schema.js';
import { channelFrequencyMhz, WIFI_CHANNELS } from '../../antenna/wifi-channels.js';
import { voltsIn } from '../../beams/beam-table.js';
import type { Beam } from '../../beams/beam.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { gainsOn } from '../../beams/outlook.js';
import { shapeSchema, type BeamShape } from '../../beams/shape.js';
import { buildRing, type Ring } from '../../beams/table-builder.js';
import { shapeOnMount } from '../../model/aim.js';
import { biasedAntenna, type Progress, type Rig } from '../../model/rig.js';

/** Realized gain over all 360 directions. */
export interface Coverage {
  readonly meanGainDbi: number;
  readonly worstGainDbi: number;
  readonly bestGainDbi: number;
  readonly worstSwr: number;
}

export interface ChannelCoverage extends Coverage {
  readonly channel: number;
  readonly frequencyMhz: number;
}

export function coverageOf(antenna: BiasedAntenna, ring: Ring): Coverage {
  const gainsDbi = gainsOn(antenna, ring);
  const swrs = indices(360).map((deg) => antenna.operatingPoint(voltsIn(antenna, ring, deg)).swr);
  return {
    meanGainDbi: roundTo(mean(gainsDbi), 2),
    worstGainDbi: roundTo(Math.min(...gainsDbi), 2),
    bestGainDbi: roundTo(Math.max(...gainsDbi), 2),
    worstSwr: roundTo(Math.max(...swrs), 2),
  };
}

/** One beam for each whole degree of azimuth. The shape's nulls are bearings. */
export function exportBeams(rig: Rig, shape: BeamShape = {}, onProgress?: Progress): Beam[] {
  const { headingDeg } = rig.setup.config.site;
  const onMount = shapeOnMount(parseInput(shapeSchema, shape, 'The beam'), headingDeg);
  return rig.table(onProgress).beams(onMount);
}

/** The Wi-Fi channels, best mean gain first, each with the best beams for its own frequency. */
export function rankChannels(
  { setup, calibration }: Rig,
  onProgress?: Progress,
): ChannelCoverage[] {
  const rows = WIFI_CHANNELS.map((channel, done) => {
    const frequencyMhz = channelFrequencyMhz(channel);
    const antenna = biasedAntenna({ ...setup, frequencyMhz }, calibration);
    const coverage = coverageOf(antenna, buildRing(antenna, {}));
    onProgress?.(done + 1, WIFI_CHANNELS.length);
    return { channel, frequencyMhz, ...coverage };
  });
  return rows.sort((a, b) => b.meanGainDbi - a.meanGainDbi);
}

export function beamsCsv(beams: readonly Beam[]): string {
  const elements = indices(beams[0].volts.length).map((k) => k + 1);
  return writeCsv(
    [
      ...['azimuth_deg', 'peak_azimuth_deg', 'frequency_mhz'],
      ...elements.map((k) => `v${k}`),
      ...elements.map((k) => `x${k}_ohm`),
      ...['realized_gain_dbi', 'swr', 'front_to_back_db', 'front_to_rear_db', 'beamwidth_deg'],
    ],
    beams.map((beam) => [
      ...[beam.azimuthDeg, beam.peakAzimuthDeg, beam.frequencyMhz],
      ...beam.volts,
      ...beam.reactancesOhm,
      ...[
        beam.realizedGainDbi,
        beam.swr,
        beam.frontToBackDb,
        beam.frontToRearDb,
        beam.beamwidthDeg,
      ],
    ]),
  );
}
