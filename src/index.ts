export type { BiasBoard } from '../boards/bias-board.js';
export { BiasScale } from '../boards/bias-scale.js';
export type { I2cBus, PwmBus } from '../boards/buses.js';
export { openBoard, type BoardOptions } from '../boards/open-board.js';
export { scaleOf, type BoardProfile } from '../boards/profile.js';
export { BOARD_PROFILES } from '../boards/profiles.js';
export type { Calibration } from '../calibration/calibration.js';
export { diodeCurve, NOMINAL_DIODE, type Curve, type Diode } from '../calibration/curves/curve.js';
export { Load } from '../calibration/curves/load.js';
export { readTouchstone } from '../calibration/touchstone/reader.js';
export type { Clock } from '../common/clock.js';
export type { Complex } from '../common/complex.js';
export { EsparError, HardwareError, InputError } from '../common/errors.js';
export { readText } from '../common/files.js';
export { BUILT_IN_ANTENNAS, type Antenna } from './antenna/antenna.js';
export { OperatingPoint } from './antenna/operating-point.js';
export type { PortModel } from './antenna/port-model.js';
export { channelFrequencyMhz } from './antenna/wifi-channels.js';
export { structureOf, type Structure } from './antenna/structure.js';
export { BeamTable } from './beams/beam-table.js';
export type { Beam } from './beams/beam.js';
export { BiasedAntenna } from './beams/biased-antenna.js';
export type { BeamShape } from './beams/shape.js';
export { skinDepthUm } from './design/conductor.js';
export { lNetworks, type LNetwork } from './design/l-network.js';
export { readDeck, type ImportedDeck } from './design/nec/reader.js';
export { writeDeck, type DeckOptions } from './design/nec/writer.js';
export type { SearchRequest } from './design/search/plan.js';
export { solveAntenna, type SolverOptions } from './solver/solve.js';
export type { Aim, MountedBeam } from './station/aim.js';
export { importCurves } from './station/calibration/bench-import.js';
export { compareCalibrations, listCalibrations, rollBack } from './station/calibration/history.js';
export { fitReadings, type FitOutcome } from './station/calibration/outcome.js';
export type { Config } from './station/config.js';
export { exportDeck, exportPorts, importDeck } from './station/design/exchange.js';
export { conductorLosses, type Losses } from './station/design/losses.js';
export {
  matchImpedance,
  matchTable,
  type Matching,
  type TableMatching,
} from './station/design/matching.js';
export { optimize, type Design, type Optimization } from './station/design/optimizing.js';
export { withBeam, withLoads, type Subject } from './station/design/subject.js';
export { sweep, type Sweep } from './station/design/sweeping.js';
export { Home } from './station/home.js';
export { initHome } from './station/init.js';
export { Rig } from './station/rig.js';
export { loadSetup, type Overrides, type Setup } from './station/setup.js';
export { readStatus, type Status } from './station/status.js';
export { planBeam, steer } from './station/steering.js';
export { Commands } from './station/live/commands.js';
export { stateOf } from './station/live/state-view.js';
export { Station, type StationOptions } from './station/live/station.js';
export type { StationState } from './station/live/views.js';
export { locateFromLog, type Located } from './station/scanning.js';
export { BeamBook } from './tracking/beam-book.js';
export { trackingSchema, type TrackingSettings } from './tracking/settings.js';
export { Tracker, type TrackView } from './tracking/tracker.js';
