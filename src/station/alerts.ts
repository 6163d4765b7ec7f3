// All that the operator should know now: what the tracker has found, and what is wrong with the
// station's own equipment.

import type { Clock } from '../../common/clock.js';
import type { Config } from '../home/config.js';
import { eirpDbmOf, eirpWarning } from '../model/transmit-power.js';
import type { Alert } from '../tracking/alerts.js';
import type { Observations } from './observe/observations.js';
import { POSTED, type SourceView } from './state-schema.js';
import type { BeamController } from './steering/beam-controller.js';
import { isTracking } from './steering/orders.js';

/** The parts of a station that alerts come from. */
export interface Watched {
  readonly clock: Clock;
  readonly config: Config;
  readonly pilot: BeamController;
  readonly senses: Observations;
  readonly keeper: { readonly fault?: Error };
  readonly logFault: string | undefined;
}

const ROLE_WORDS: Record<SourceView['role'], string> = {
  robot: "the robot's position",
  site: "the antenna's position",
  heading: "the antenna's heading",
  signal: 'the signal level',
};

export const isTrackingNow = ({ pilot }: Watched): boolean =>
  isTracking(pilot.orders.mode) && !pilot.isPaused;

const alertFor = (code: Alert['code'], message: string | undefined): Alert[] =>
  message ? [{ code, message }] : [];

function trackerAlerts(station: Watched): Alert[] {
  const { pilot, clock, senses } = station;
  const isFixed = senses.robot.target !== undefined;
  return isTrackingNow(station) ? pilot.tracker.alerts(clock.nowMs(), isFixed) : [];
}

/** @param isLost that explains why the robot's sources are silent */
function deadSources(station: Watched, isLost: boolean): SourceView[] {
  const { pilot, clock, senses } = station;
  // A client may post as seldom as it likes, so only the tracker can tell that it has stopped.
  const overdue = isTrackingNow(station) ? pilot.tracker.overdue(clock.nowMs()) : [];
  return senses.inputs.views.filter(({ role, label, status }) => {
    // A procedure may have the radio off the antenna.
    const isUnused = role === 'robot' ? senses.robot.target : role === 'signal' && pilot.isPaused;
    if (isUnused) return false;
    if (status !== 'silent') return status === 'failed';
    if (isLost && (role === 'robot' || role === 'signal')) return false;
    return label !== POSTED || overdue.includes(role === 'robot' ? 'fix' : 'level');
  });
}

/** Each of these has a field of its own in the state too, and so is not among the warnings. */
export const EQUIPMENT_CODES: readonly Alert['code'][] = [
  'BOARD_FAULT',
  'SOURCE_DEAD',
  'EIRP_OVER_LIMIT',
];

/** Each code at most once. */
export function alertsOf(station: Watched): Alert[] {
  const { keeper, senses, config, logFault } = station;
  const found = trackerAlerts(station);
  const dead = deadSources(
    station,
    found.some(({ code }) => code === 'ROBOT_LOST'),
  ).map(({ role, label, detail }) => `${label} does not give ${ROLE_WORDS[role]}. ${detail}`);
  const eirpDbm = eirpDbmOf(config.radio, () => senses.recentPeakDbi(isTrackingNow(station)));
  return [
    ...alertFor('BOARD_FAULT', keeper.fault?.message),
    ...found,
    ...alertFor('SOURCE_DEAD', dead.join('\n')),
    ...alertFor('EIRP_OVER_LIMIT', eirpWarning(config.radio, eirpDbm)),
    ...alertFor('LOG_STOPPED', logFault),
  ];
}
