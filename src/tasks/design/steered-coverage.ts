import type { Antenna } from '../../antenna/antenna.js';
import { channelAt } from '../../antenna/wifi-channels.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { buildRing } from '../../beams/table-builder.js';
import type { SteeredObjective } from '../../design/search/plan.js';
import { withVaricaps } from '../../design/search/steered.js';
import { solveAntenna } from '../../solver/solve.js';
import { coverageOf, type Coverage } from '../predict/table-reports.js';

export interface BandCoverage extends Coverage {
  readonly frequencyMhz: number;
  readonly channel: number | null;
}

/** From all 360 beams, as the station would build them. */
export const tableCoverage = (antenna: BiasedAntenna): Coverage =>
  coverageOf(antenna, buildRing(antenna, {}));

export const steeredCoverage = (
  antenna: Antenna,
  { frequenciesMhz, diode }: Omit<SteeredObjective, 'kind'>,
): BandCoverage[] =>
  frequenciesMhz.map((frequencyMhz) => ({
    frequencyMhz,
    channel: channelAt(frequencyMhz) ?? null,
    ...tableCoverage(withVaricaps(solveAntenna(antenna, frequencyMhz), diode, antenna.match)),
  }));
