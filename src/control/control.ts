// Everything that moves the board or changes a setting goes through `Control`, so that a command
// need not know whether a station is running. The remote form asks that station. The direct form
// makes one for the length of the command. Either way it is the station's own code that acts, and
// its answer that is printed.

import { describeOutputs, type OutputBehaviour } from '../../boards/profiles.js';
import { HardwareError } from '../../common/errors.js';
import type { Aim } from '../beams/shape.js';
import type { Home } from '../home/home.js';
import type { Mode } from '../home/last-state.js';
import type { MountedBeam } from '../model/aim.js';
import { Rig, type Basis } from '../model/rig.js';
import { loadSetup, type Overrides, type Setup } from '../model/setup.js';
import type { TargetView } from '../model/target.js';
import { powerWarnings } from '../model/transmit-power.js';
import type { BorrowedBoard } from '../station/board/board-lease.js';
import type { Hardware } from '../station/board/board-owner.js';
import type { CalibrationJobView, RunOrder } from '../station/jobs/calibration-view.js';
import type { Flagged, HeadingRequest, SignInCode, SiteRequest } from '../station/requests.js';
import type { SourceView, StationState } from '../station/state-schema.js';
import type { Checkup } from '../tasks/checkup.js';
import type { FirstRun } from '../tasks/first-run.js';
import type { Scan } from '../tasks/locate/scanning.js';
import type { OnRadioProgress } from '../tasks/radio/radio-checks.js';
import type { SourcesRequest, SourcesView, SourceTests } from '../tasks/sources/schemas.js';
import type { LiveSurvey } from '../tasks/survey/schema.js';
import type { LatLon } from '../tracking/geodesy.js';

/** A library's caller has its rig already. A command has flags, and reads the home folder. */
export type Target = Rig | { readonly home: Home; readonly overrides: Overrides };

export interface SetOptions extends Hardware {
  /** Called once the volts have settled. The board is kept until it resolves. */
  readonly hold?: (boardLabel: string) => Promise<void>;
}

export interface Steered {
  readonly basis: Basis;
  readonly beam: MountedBeam;
  readonly lobeElevationDeg?: number;
  /** Of too much transmit power. */
  readonly warnings: readonly string[];
  readonly boardLabel: string;
}

export interface Biased {
  readonly volts: readonly number[];
  readonly boardLabel: string;
}

/** Called once the outputs have settled. The board is kept until it resolves. */
export type Hold<T> = (result: T) => Promise<void>;

export type SiteView = StationState['site'];

export interface Status extends Basis {
  readonly home: string;
  readonly headingDeg: number;
  readonly target: TargetView | null;
  readonly hasTable: boolean;
  readonly outputs: OutputBehaviour;
  readonly mode: Mode | null;
  readonly bearingDeg: number | null;
  /** Null unless the board still holds the beam that was last set. */
  readonly beam: MountedBeam | null;
  /** As read from the board. */
  readonly volts: readonly number[] | null;
  readonly fault: string | null;
  /** Of too much transmit power, or of volts outside the limits. */
  readonly warnings: readonly string[];
  /** The running station's own account, if there is one. */
  readonly station: (StationState & { readonly url: string }) | null;
}

/** What only a running station can do. */
export interface RunningStation {
  readonly url: string;
  setMode(mode: Mode): Promise<StationState>;
  record(asCsv: boolean): Promise<string>;
  /** Where its readings come from, if it has any. */
  signalSource(): Promise<SourceView | undefined>;
  /** The next of them, while the board is borrowed. */
  read(signal?: AbortSignal): Promise<number | undefined>;
  /** A sweep by them. */
  scan(count?: number, signal?: AbortSignal): Promise<Scan>;
  survey(durationS?: number, signal?: AbortSignal): Promise<LiveSurvey>;
  /** By its fixes alone. */
  robotBearingDeg(): Promise<number | undefined>;
  /** With which one browser can fetch the token. */
  signInCode(): Promise<SignInCode>;
  readonly calibration: JobControl;
}

/** A station's calibration job. */
export interface JobControl {
  run(order: RunOrder): Promise<unknown>;
  view(): Promise<CalibrationJobView>;
  answer(): Promise<unknown>;
  cancel(): Promise<unknown>;
}

export interface Control {
  readonly station?: RunningStation;
  /** As it is steered by. A station may have a heading from its compass, and a channel from its flags. */
  setup(): Promise<Setup>;
  /** What is configured, and what is on the antenna by the board's own account. Nothing moves. */
  status(): Promise<Status>;
  steer(aim: Aim, hold?: Hold<Steered>): Promise<Steered>;
  /** @param volts as the board's scale has quantised them */
  setBias(volts: readonly number[], hold?: Hold<Biased>): Promise<Biased>;
  /** Shows it, after any change. */
  site(request?: SiteRequest): Promise<SiteView>;
  /** From the fix of the robot, which stands beside the antenna. */
  siteFromRobot(): Promise<SiteView>;
  /** Shows the fixed target, after any change. Null clears it. */
  fixedTarget(place?: LatLon | null): Promise<TargetView | null>;
  findHeading(request: HeadingRequest): Promise<SiteView>;
  /** The steps from an empty home to tracking. */
  firstRun(): Promise<FirstRun>;
  /** Those in force, which in a running station may be its flags'. */
  sources(): Promise<SourcesView>;
  /** Listens to these sources, or to those in force if none is named. Nothing is stored. */
  testSources(request: SourcesRequest): Promise<SourceTests>;
  /**
   * Runs work that stores settings, and resolves once the board follows them.
   * @param unflagged settings that it stores, and that a station's flags are no longer to override
   */
  changeSettings<T>(work: () => T | Promise<T>, unflagged?: readonly Flagged[]): Promise<T>;
  /** @param onProgress hears of the test of the radio, which alone can take long */
  doctor(signal?: AbortSignal, onProgress?: OnRadioProgress): Promise<Checkup>;
  /** Lends the board to work that steps through many states, and puts the beam back afterwards. */
  borrow<T>(purpose: string, work: (board: BorrowedBoard) => Promise<T>): Promise<T>;
}

export const homeOf = (target: Target): Home =>
  target instanceof Rig ? target.setup.home : target.home;

export const rigOf = (target: Target): Rig =>
  target instanceof Rig ? target : new Rig(loadSetup(target.home, target.overrides));

/** The all-round pattern is a mode of its own, which keeps the last bearing for later. */
export const isOmni = ({ widthDeg, nullsDeg = [] }: Aim): boolean =>
  widthDeg === 360 && nullsDeg.length === 0;

/** Any other is steered first, so that its figures are toward the bearing that was asked for. */
export const isPlainOmni = (aim: Aim): boolean =>
  isOmni(aim) && aim.bearingDeg === 0 && !aim.lowRear;

export function basisOf({
  antenna,
  ground,
  frequencyMhz,
  channel,
  calibration,
  board,
  simulated,
}: StationState): Basis {
  return { antenna, ground, frequencyMhz, channel, calibration, board: board.name, simulated };
}

export function steeredOf(state: StationState): Steered {
  const { beam, lobeElevationDeg, board, radio } = state;
  const warnings = powerWarnings(radio, radio.eirpDbm);
  if (beam)
    return { basis: basisOf(state), beam, lobeElevationDeg, warnings, boardLabel: board.label };
  throw new HardwareError('BOARD_FAILED', board.fault ?? 'The board is being changed. Try again.');
}

/** The part of the status that needs no board. */
export const configuredStatus = (
  rig: Rig,
): Pick<Status, keyof Basis | 'home' | 'hasTable' | 'outputs'> => ({
  ...rig.basis,
  home: rig.setup.home.folder,
  hasTable: rig.tableFile.read() !== undefined,
  outputs: describeOutputs(rig.setup.config.board),
});

export const unfollowedWarning = (cause: string, isAtRisk: boolean): string =>
  `The change is stored, but the board keeps the volts that it had${isAtRisk ? ', which may be outside the new limits' : ''}. ${cause}`;
