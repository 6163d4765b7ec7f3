import { shapeOfAim } from '../model/aim.js';
import { positionOf } from '../model/heading.js';
import { stuckWarnings } from '../model/stuck-elements.js';
import { targetViewOf, targetWarning } from '../model/target.js';
import { eirpDbmOf } from '../model/transmit-power.js';
import { lobeElevationDeg } from '../tasks/predict/pattern-cuts.js';
import { adaptSettingsOf } from '../tracking/settings.js';
import { alertsOf, EQUIPMENT_CODES, isTrackingNow } from './alerts.js';
import { lastSeenOf } from './last-seen.js';
import type { StationState } from './state-schema.js';
import type { Station } from './station.js';

function warningsOf(
  station: Station,
  { track: { fixAgeS }, target }: Pick<StationState, 'track' | 'target'>,
): string[] {
  const { mount, inputs, robot } = station.senses;
  const isReporting = inputs.views.some(
    ({ role, status }) => role === 'robot' && status === 'live',
  );
  return [
    ...station.faults,
    station.pilot.warning,
    ...stuckWarnings(station.pilot.rig.calibration),
    mount.fault,
    targetWarning(target),
    ...inputs.feeds.map(([, { label, state }]) => state.warning && `${label}: ${state.warning}`),
    fixAgeS !== null &&
      !positionOf(mount.site) &&
      `The ${robot.target ? 'target' : 'robot'}'s position is known, but not the antenna's. Set the site.`,
    robot.target &&
      isReporting &&
      "The robot's fixes are not used while a target is fixed. Clear the target to follow them.",
  ].filter((warning) => typeof warning === 'string');
}

export function siteViewOf({ senses }: Station): StationState['site'] {
  const { latitudeDeg = null, longitudeDeg = null, headingDeg } = senses.mount.site;
  return { latitudeDeg, longitudeDeg, headingDeg };
}

/** Everything that a client may want to show, at one moment. */
export function stateOf(station: Station): StationState {
  const { pilot, keeper, senses, clock } = station;
  const { rig, orders } = pilot;
  const site = siteViewOf(station);
  const view = senses.beamView;
  const { beam = null, patternDbi = null } = view?.onMount(site.headingDeg) ?? {};
  const { transmitPowerDbm = null, cableLossDb, eirpLimitDbm } = station.config.radio;
  const { antenna, ground, frequencyMhz, channel, calibration, simulated } = rig.basis;
  const track = pilot.tracker.view(clock.nowMs());
  const alerts = alertsOf(station);
  const target = targetViewOf(senses.robot.target, senses.mount.site);
  const { adapt, sensitivityDbm, minSinrDb } = adaptSettingsOf(station.config.tracking);
  return {
    mode: orders.mode,
    bearingDeg: beam && (pilot.bearingDeg() ?? beam.bearingDeg),
    beam,
    beamNumber: keeper.writeCount,
    isProbe: view?.held.wanted.isProbe ?? false,
    isRaw: view !== undefined && view.held.wanted.azimuthDeg === undefined,
    patternDbi,
    shape: shapeOfAim(orders.aim),
    track,
    activity: isTrackingNow(station) && beam ? pilot.tracker.activity(clock.nowMs()) : null,
    lastSeen: lastSeenOf(station),
    interference: pilot.tracker.interference(clock.nowMs()) ?? null,
    tracking: { adapt },
    rssiDbm: senses.lastRssiDbm ?? null,
    site,
    target,
    antenna,
    ground,
    frequencyMhz,
    channel,
    calibration,
    simulated,
    demo: station.world !== undefined,
    board: {
      name: rig.basis.board,
      label: keeper.label,
      ...rig.antenna.scale.limits,
      settlingMs: rig.setup.config.board.settlingMs,
      fault: keeper.fault?.message ?? null,
    },
    radio: {
      transmitPowerDbm,
      cableLossDb,
      eirpLimitDbm,
      sensitivityDbm,
      minSinrDb,
      eirpDbm: eirpDbmOf(station.config.radio, () => view?.peakDbi),
    },
    sources: senses.inputs.views,
    busy: station.lender.purpose ?? null,
    isBuildingTable: station.isBuildingTable,
    warnings: [
      ...warningsOf(station, { track, target }),
      ...alerts.flatMap(({ code, message }) => (EQUIPMENT_CODES.includes(code) ? [] : message)),
    ],
    alerts,
    timeMs: Math.round(station.timeMs()),
  };
}

/** The state with the lobe's elevation, which takes several times as long to find as all the rest. */
export function fullStateOf(station: Station): StationState {
  const state = stateOf(station);
  const rig = station.keeper.held?.wanted.rig;
  return rig && state.beam
    ? { ...state, lobeElevationDeg: lobeElevationDeg(rig, state.beam) }
    : state;
}
