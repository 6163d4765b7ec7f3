import { systemClock } from '../../common/clock.js';
import { slept } from '../../common/deadline.js';
import { errorFor, EsparError, InputError } from '../../common/errors.js';
import { Rig, type Progress } from '../model/rig.js';
import { storeChange } from '../model/settings-change.js';
import type { Setup } from '../model/setup.js';
import type { PositionSourceSettings } from '../sources/settings.js';
import { CalibrationJob } from '../station/jobs/calibration-job.js';
import type { RunOrder } from '../station/jobs/calibration-view.js';
import { Station } from '../station/station.js';
import { isRehearsal, type InstrumentChoice } from '../tasks/calibrate/instruments.js';
import type { LapView } from '../tasks/calibrate/lap/coverage.js';
import { rehearseLap } from '../tasks/calibrate/lap/rehearsal.js';
import { lapSite } from '../tasks/calibrate/lap/run-lap.js';
import { calibrateFrom, takeHeading, type FitOptions } from '../tasks/calibrate/outcome.js';
import type { Outcome } from '../tasks/calibrate/schemas.js';
import type { Control, JobControl } from './control.js';

const POLL_MS = 250;

export interface LapChoice extends InstrumentChoice, Pick<FitOptions, 'activate' | 'setHeading'> {
  readonly robot?: PositionSourceSettings;
}

/** Whoever drives, and is told how it goes. */
export interface LapWatcher {
  readonly signal: AbortSignal;
  readonly tell: (message: string) => void;
  readonly onView: (view: LapView) => void;
  readonly onFitProgress: Progress;
  /** Given what ends the lap early, if it can be. */
  readonly onStart: (finish: () => Promise<unknown>) => void;
}

/** Calibrates by a lap: through the running station, in a rehearsal, or by a station made for it. */
export async function calibrateByLap(
  control: Control,
  setup: Setup,
  order: RunOrder,
  choice: LapChoice,
  watcher: LapWatcher,
): Promise<Outcome> {
  const outcome = await lapOutcome(control, setup, order, choice, watcher);
  if (outcome.method === 'bench') return outcome;
  const { calibration } = outcome;
  const activated = calibration !== null && choice.activate !== false;
  return control.changeSettings(() => {
    if (activated) storeChange(setup.home, () => ({ calibration }));
    return { ...(choice.setHeading ? takeHeading(setup.home, outcome) : outcome), activated };
  });
}

async function lapOutcome(
  control: Control,
  setup: Setup,
  order: RunOrder,
  choice: LapChoice,
  watcher: LapWatcher,
): Promise<Outcome> {
  if (control.station) {
    if ((choice.robot ?? choice.signal ?? choice.build) === undefined)
      return watched(control.station.calibration, order, watcher);
    throw new InputError(
      'STATION_RUNNING',
      "A lap takes the running station's own fixes and readings. Leave out --robot, --signal and --build, or stop the station.",
    );
  }
  const stored = setup.config.sources;
  const sources = {
    ...stored,
    robot: choice.robot ?? stored.robot,
    signal: choice.signal ?? stored.signal,
  };
  if (isRehearsal(setup, choice, Boolean(sources.robot ?? sources.signal)))
    return rehearsed(setup, order, choice, watcher);
  if (!sources.robot || !sources.signal) {
    throw new InputError(
      sources.signal ? 'ROBOT_NONE' : 'SIGNAL_NONE',
      "A lap needs the robot's position and its signal. Name them with --robot and --signal, or set sources.robot and sources.signal.",
    );
  }
  if (!sources.site) lapSite(setup);
  const { antenna, frequencyMhz } = setup.config;
  const station = await Station.start(setup.home, {
    flags: () => ({ antenna, frequencyMhz, sources }),
  });
  const job = new CalibrationJob(station);
  const now = <T>(work: () => T): Promise<T> => Promise.resolve().then(work);
  const own: JobControl = {
    run: (asked) => now(() => job.run(asked)),
    view: () => now(() => job.view),
    answer: () => now(() => job.answer({})),
    cancel: () => job.cancel(),
  };
  return watched(own, order, watcher).finally(() => station.close());
}

async function rehearsed(
  setup: Setup,
  { restart, note, ...request }: RunOrder,
  { build }: LapChoice,
  { tell, signal, onView, onFitProgress }: LapWatcher,
): Promise<Outcome> {
  tell('A rehearsal: the board, the antenna and the robot are simulated.');
  const setting = { setup, request, isSimulated: true, isFresh: restart, tell };
  const readings = await rehearseLap(setting, new Rig(setup), { build, signal, onView });
  const options = { note, simulated: true, activate: false, onProgress: onFitProgress };
  return readings.conclude((file) => calibrateFrom(setup, file, options, 'drive'));
}

async function watched(job: JobControl, order: RunOrder, watcher: LapWatcher): Promise<Outcome> {
  await job.run(order);
  watcher.onStart(() => job.answer());
  for (let toldCount = 0; ;) {
    if (!(await slept(systemClock, POLL_MS, watcher.signal))) await job.cancel();
    const { phase, lap, done, total, messages, outcome, error, failure } = await job.view();
    messages.slice(toldCount).forEach((message) => watcher.tell(message));
    toldCount = messages.length;
    if (outcome) return outcome;
    if (error !== null)
      throw errorFor({ code: 'FAILED', exitStatus: 1, ...failure, message: error });
    if (lap) watcher.onView(lap);
    else if (phase === 'fitting' && total > 0) watcher.onFitProgress(done, total);
    else if (phase !== 'reading' && phase !== 'fitting')
      throw new EsparError('INTERRUPTED', 'The calibration was cancelled.');
  }
}
