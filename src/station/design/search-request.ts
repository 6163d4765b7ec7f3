import { channelFrequencyMhz, defaultFrequencyMhz } from '../../antenna/wifi-channels.js';
import { UNMATCHED_ANTENNA, type SearchRequest } from '../../design/search/plan.js';
import { antennaOf } from '../antenna-file.js';
import { readConfig } from '../config.js';
import type { Home } from '../home.js';
import { settingsFrom, type Overrides } from '../setup.js';

type Objective = NonNullable<SearchRequest['objective']>;

export interface SearchChoices extends Overrides {
  /** One fixed beam. If it is left out the objective is the steered one. */
  readonly beam?: Omit<Extract<Objective, { kind: 'weighted' }>, 'kind'>;
  readonly channels?: readonly number[];
}

/**
 * What to search from, and for what. The configured antenna and channel play no part, so that a
 * command gives one result on every machine; only the steered objective takes the configured diode.
 */
export function searchRequest(home: Home, choices: SearchChoices): SearchRequest {
  const { antenna: choice, frequencyMhz } = settingsFrom(choices);
  const start = choice === undefined ? UNMATCHED_ANTENNA : antennaOf(choice);
  const antenna = { ...start, frequencyMhz: frequencyMhz ?? start.frequencyMhz };
  if (choices.beam) return { antenna, objective: { kind: 'weighted', ...choices.beam } };

  const isWifi = defaultFrequencyMhz(start.frequencyMhz) === channelFrequencyMhz(1);
  const alone = frequencyMhz !== undefined || !isWifi ? [antenna.frequencyMhz] : undefined;
  const frequenciesMhz = choices.channels?.map(channelFrequencyMhz) ?? alone;
  return { antenna, objective: { kind: 'steered', frequenciesMhz, diode: readConfig(home).diode } };
}
