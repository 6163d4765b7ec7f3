// All that the operator should know now: what the tracker has found, and what is wrong with the
// station's own equipment.

import type { Clock } from '../../common/clock.js';
import type { Config } from '../home/config.js';
import { eirpDbmOf, eirpWarning } from '../model/transmit-power.js';
import type { Alert } from '../tracking/alerts.js';
import { reportsFor } from '../tracking/lost-watch.js';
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

/** A robot's sources stop and start a little apart, and the first to do so is not a dead one. */
const [GOING_S, RETURNING_S] = [7.5, 5];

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
function isDead(station: Watched, source: SourceView, isLost: boolean): boolean {
  const { pilot, clock, senses, keeper } = station;
  const { role, label, status, ageS } = source;
  if (role === 'robot' && senses.robot.target) return false;
  // A procedure may have the radio off the antenna, and with no beam no level counts.
  if (role === 'signal' && (pilot.isPaused || keeper.fault)) return false;
  if (status !== 'silent') return status === 'failed';
  if (role === 'site' || role === 'heading') return true;
  const { mode } = pilot.orders;
  if (!isTracking(mode) || pilot.isPaused) return label !== POSTED;
  const [{ watch }, nowMs] = [pilot.tracker, clock.nowMs()];
  const isChanging = (ageS ?? Infinity) < GOING_S || nowMs - watch.returnedMs < 1000 * RETURNING_S;
  if (isLost || isChanging) return false;
  // A client may post as seldom as it likes, so only the tracker can tell that it has stopped.
  const overdue = watch.overdue(reportsFor(mode), nowMs);
  return label !== POSTED || overdue.includes(role === 'robot' ? 'fix' : 'level');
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
  const isLost = found.some(({ code }) => code === 'ROBOT_LOST');
  const dead = senses.inputs.views
    .filter((source) => isDead(station, source, isLost))
    .map(({ role, label, detail }) => `${label} does not give ${ROLE_WORDS[role]}. ${detail}`);
  const eirpDbm = eirpDbmOf(config.radio, () => senses.recentPeakDbi(isTrackingNow(station)));
  return [
    ...alertFor('BOARD_FAULT', keeper.fault?.message),
    ...found,
    ...alertFor('SOURCE_DEAD', dead.join('\n')),
    ...alertFor('EIRP_OVER_LIMIT', eirpWarning(config.radio, eirpDbm)),
    ...alertFor('LOG_STOPPED', logFault),
  ];
}
