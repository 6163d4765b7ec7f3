import { roundTo } from '../../common/numbers.js';
import type { TargetView } from '../model/target.js';
import type { StationState } from '../station/state-schema.js';
import type { Activity } from '../tracking/activity.js';
import { facts, fixed } from './layout.js';

const ACTIVITY_WORDS: Record<Activity, string> = {
  following: 'following',
  searching: 'searching',
  holding: 'holding the last bearing',
  waiting: 'waiting for the robot',
};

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

/** To about a centimetre. */
export const placeWords = (...degs: [latitudeDeg: number, longitudeDeg: number]): string =>
  degs.map((deg) => `${roundTo(deg, 7)}°`).join(', ');

export function targetWords({ latitudeDeg, longitudeDeg, bearingDeg, rangeM }: TargetView): string {
  const look =
    bearingDeg === null ? '' : `, at ${fixed(bearingDeg)}° and ${fixed(rangeM ?? 0, 0)} m`;
  return placeWords(latitudeDeg, longitudeDeg) + look;
}

function lastSeenWords({ fix, signal }: StationState['lastSeen']): string | false {
  if (fix) return `${targetWords(fix)}, ${fixed(fix.ageS, 0)} s ago`;
  return (
    signal !== null && `by signal at ${fixed(signal.bearingDeg)}°, ${fixed(signal.ageS, 0)} s ago`
  );
}

/** What a running station is doing, and how its sources fare. */
export function stationWords(state: StationState, url: string): string[] {
  const { mode, track, activity, lastSeen, target, sources, busy, warnings } = state;
  const { bearingDeg, uncertaintyDeg, rangeM, basis } = track;
  const isFixed = target !== null && activity === 'following';
  const robot =
    bearingDeg === null
      ? 'not found'
      : `${fixed(bearingDeg)}° ± ${fixed(uncertaintyDeg ?? 0)}°${rangeM === null ? '' : `, ${fixed(rangeM, 0)} m`}, ${BASES[basis]}`;
  return facts([
    ['Station', url],
    ['Mode', busy ? `${mode}, paused for ${busy}` : mode],
    ['Tracker', activity !== null && (isFixed ? 'on the fixed target' : ACTIVITY_WORDS[activity])],
    [target ? 'Target' : 'Robot', robot],
    ['Last seen', (isFixed || activity !== 'following') && lastSeenWords(lastSeen)],
    ...interferenceFacts(state),
    ...sources.map(
      ({ role, label, status, detail }) =>
        [`Source: ${role}`, `${label}: ${status}. ${detail}`] as const,
    ),
    ...warnings.map((warning) => ['Warning', warning] as const),
  ]);
}
