import type { TargetView } from '../model/target.js';
import type { StationState } from '../station/state-schema.js';
import { facts, fixed } from './layout.js';

const BASES = {
  position: 'by position',
  'dead-reckoning': 'by dead reckoning',
  signal: 'by signal',
  both: 'by position and signal',
  searching: '',
};

function interferenceFacts({ interference, tracking }: StationState): [string, string | false][] {
  if (!interference) return [];
  const { sinrDb, isAdapted, wonDb, interferers } = interference;
  const won = wonDb === null ? 'on' : `has won ${fixed(wonDb)} dB, as measured`;
  return [
    ['SINR', sinrDb !== null && `${fixed(sinrDb)} dB`],
    ['Adapting', !tracking.adapt ? 'off' : isAdapted ? won : "on, with the table's beam"],
    ...interferers.map(({ bearingDeg, levelDbm, address, airtimeShare }): [string, string] => [
      'Interferer',
      `${bearingDeg}°, ${fixed(levelDbm)} dBm at an isotropic antenna` +
        (address === null ? '' : `, ${address}`) +
        (airtimeShare === null ? '' : `, ${fixed(100 * airtimeShare)}% of the time`),
    ]),
  ];
}

export function targetWords({ latitudeDeg, longitudeDeg, bearingDeg, rangeM }: TargetView): string {
  const look =
    bearingDeg === null ? '' : `, at ${fixed(bearingDeg)}° and ${fixed(rangeM ?? 0, 0)} m`;
  return `${latitudeDeg}°, ${longitudeDeg}°${look}`;
}

/** What a running station is doing, and how its sources fare. */
export function stationWords(state: StationState, url: string): string[] {
  const { mode, track, sources, busy, warnings } = state;
  const { bearingDeg, uncertaintyDeg, rangeM, basis } = track;
  const robot =
    bearingDeg === null
      ? 'not found'
      : `${fixed(bearingDeg)}° ± ${fixed(uncertaintyDeg ?? 0)}°${rangeM === null ? '' : `, ${fixed(rangeM, 0)} m`}, ${BASES[basis]}`;
  return facts([
    ['Station', url],
    ['Mode', busy ? `${mode}, paused for ${busy}` : mode],
    ['Robot', robot],
    ...interferenceFacts(state),
    ...sources.map(
      ({ role, label, status, detail }) =>
        [`Source: ${role}`, `${label}: ${status}. ${detail}`] as const,
    ),
    ...warnings.map((warning) => ['Warning', warning] as const),
  ]);
}
