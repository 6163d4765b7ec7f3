import type { SignalSource } from '../../calibration/signal-source.js';
import { systemClock } from '../../common/clock.js';
import { InputError } from '../../common/errors.js';
import { updateConfig } from '../home/config.js';
import { headingChange } from '../home/found-heading.js';
import { Rig } from '../model/rig.js';
import type { Setup } from '../model/setup.js';
import type { SignalSourceSettings } from '../sources/settings.js';
import { openSignalSource } from '../sources/signal/open-signal-source.js';
import type { BorrowedBoard } from '../station/board/board-lease.js';
import type { HeadingRequest } from '../station/requests.js';
import { POSTED } from '../station/state-schema.js';
import {
  isRehearsal,
  realInstruments,
  simulatedInstruments,
  type InstrumentChoice,
  type Instruments,
} from '../tasks/calibrate/instruments.js';
import { checkLocated, scan, type Scan, type ScanOptions } from '../tasks/locate/scanning.js';
import { cannotSurvey } from '../tasks/survey/level-listener.js';
import { surveyLive, type SurveyOptions } from '../tasks/survey/live.js';
import type { LiveSurvey } from '../tasks/survey/schema.js';
import type { Control, SiteView } from './control.js';

/** Where a rehearsal parks its robot. */
const REHEARSAL_BEARING_DEG = 135;

/** The instruments of a procedure, which can be opened once the board is borrowed. */
export interface Kit {
  readonly simulated: boolean;
  open(board: BorrowedBoard): Instruments;
}

/** A signal comes from the source that is named, else from the running station's, else from the configured one. */
export async function chooseKit(
  { station }: Control,
  setup: Setup,
  choice: InstrumentChoice,
  needsSignal: boolean,
): Promise<Kit> {
  const own = choice.signal ?? (needsSignal && !station ? setup.config.sources.signal : undefined);
  const shared = needsSignal && !own ? await station?.signalSource() : undefined;
  const simulated = isRehearsal(setup, choice, Boolean(own ?? (shared && shared.label !== POSTED)));
  const link = (): SignalSource => {
    if (own) return openSignalSource(own, { clock: systemClock });
    if (station && shared)
      return {
        label: shared.label,
        isSimulated: false,
        isPosted: shared.label === POSTED,
        read: (signal) => station.read(signal),
        close: () => Promise.resolve(),
      };
    throw new InputError(
      'SIGNAL_NONE',
      'No signal source is set. Name one with --signal, such as --signal iw:wlan1, or set sources.signal.',
    );
  };
  return {
    simulated,
    open: (board) =>
      simulated
        ? simulatedInstruments(setup, () => board.volts, choice.build)
        : realInstruments(link, choice.port),
  };
}

/** Sweeps by the running station's readings, or else by this process's own. */
export async function sweepRound(
  control: Control,
  choice: InstrumentChoice,
  options: ScanOptions = {},
  rehearsalBearingDeg = REHEARSAL_BEARING_DEG,
): Promise<Scan & { readonly simulated: boolean }> {
  if (control.station && !choice.signal)
    return { ...(await control.station.scan(options.count, options.signal)), simulated: false };
  const rig = new Rig(await control.setup());
  const kit = await chooseKit(control, rig.setup, choice, true);
  rig.table();
  return control.borrow('espar scan', async (board) => {
    const source = kit.open(board).link(rehearsalBearingDeg);
    try {
      return { ...(await scan(rig, board, source, options)), simulated: kit.simulated };
    } finally {
      await source.close();
    }
  });
}

/** Surveys by the source that is named, else by the running station's, else by the configured one. */
export async function surveyRound(
  control: Control,
  named: SignalSourceSettings | undefined,
  options: SurveyOptions = {},
): Promise<LiveSurvey> {
  if (control.station && !named) return control.station.survey(options.durationS, options.signal);
  const rig = new Rig(await control.setup());
  const settings = named ?? rig.setup.config.sources.signal;
  if (!settings) throw cannotSurvey('No signal source is set.');
  const source = openSignalSource(settings, { clock: systemClock });
  try {
    return await surveyLive(rig, (sweep) => control.borrow('espar survey', sweep), source, options);
  } finally {
    await source.close();
  }
}

/** Sets the heading from a robot at a known bearing. */
export async function headingByRobot(
  control: Control,
  request: HeadingRequest,
  choice: InstrumentChoice,
  options?: ScanOptions,
): Promise<SiteView> {
  const { method, robotBearingDeg } = request;
  if (robotBearingDeg === undefined && !control.station) {
    throw new InputError(
      'HEADING_NO_BEARING',
      "Only a running station knows the robot's position. Give its true bearing with --robot-bearing.",
    );
  }
  if (method === 'beam') return control.findHeading(request);
  const { setup, record } = new Rig(await control.setup());
  const { notify } = setup.home;
  if (!record)
    notify('The antenna is uncalibrated, so a sweep may put the heading 10° or more out.');
  const found = await sweepRound(control, choice, options, robotBearingDeg);
  if (found.simulated) notify('The board, the antenna and the robot were simulated.');
  checkLocated(found);
  const site = await control.findHeading({ ...request, robotAzimuthDeg: found.azimuthDeg });
  const origin = { headingDeg: site.headingDeg, calibration: 0, simulated: true };
  if (found.simulated)
    await control.changeSettings(() =>
      updateConfig(setup.home, headingChange(setup.config, origin)),
    );
  return site;
}
