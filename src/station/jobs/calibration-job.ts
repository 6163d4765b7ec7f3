import {
  instructionFor,
  type Operator,
  type Pose,
} from '../../../calibration/procedures/operator.js';
import { slept } from '../../../common/deadline.js';
import { BusyError, EsparError, InputError, messageOf } from '../../../common/errors.js';
import { roundTo } from '../../../common/numbers.js';
import { decodeText, printable, type NamedText } from '../../../common/text.js';
import { headingChange } from '../../home/found-heading.js';
import { headingFoundBy } from '../../tasks/calibrate/fate.js';
import { listCalibrations, previousId, usableCalibration } from '../../tasks/calibrate/history.js';
import {
  isRehearsal,
  realInstruments,
  simulatedInstruments,
} from '../../tasks/calibrate/instruments.js';
import { planFor } from '../../tasks/calibrate/journaled.js';
import { lapSite, runLap } from '../../tasks/calibrate/lap/run-lap.js';
import { runProcedure, takeCheckReadings, type Bench } from '../../tasks/calibrate/run.js';
import type { Advice, Comparison, HistoryEntry, Outcome } from '../../tasks/calibrate/schemas.js';
import { bearingByFix } from '../../tracking/track-view.js';
import type { BorrowedBoard } from '../board/board-lease.js';
import type { Station } from '../station.js';
import {
  IDLE,
  type Answer,
  type CalibrationJobView,
  type RunOrder,
  type Upload,
} from './calibration-view.js';
import type { CalibrateInput } from './jobs.js';
import { LapDriver } from './lap-driver.js';

const MAX_MESSAGES = 20;
/** A rehearsal keeps about the pace of an instrument, so that it can be watched and cancelled. */
const REHEARSAL_READING_MS = 8;
const LIVE_BEARING_MS = 250;

/** Calibration for an operator who is not at a terminal: one job at a time, watched by its view. */
export class CalibrationJob {
  view: CalibrationJobView = { revision: 0, ...IDLE };
  #job?: { readonly cancelling: AbortController; readonly ended: Promise<void> };
  #answer?: (bearingDeg?: number) => void;

  constructor(private readonly station: Station) {
    station.closing.addEventListener('abort', () => void this.cancel());
  }

  /** Returns once it has begun. */
  run({ check, restart, note, ...request }: RunOrder): void {
    const { lender, setup, fitter } = this.station;
    const { method, elements, bearingsDeg } = request;
    planFor(setup, request);
    if (check && (method === 'bench' || method === 'drive'))
      throw new InputError('CHECK', 'A check is by feed or link. Choose one of those.');
    if (method === 'drive') {
      this.#drive({ restart, note, ...request });
      return;
    }
    const simulated = isRehearsal(
      setup,
      {},
      method === 'link' && Boolean(setup.config.sources.signal),
    );
    lender.checkFree();
    this.#begin({ phase: 'reading', method, simulated }, async (signal) => {
      const atBench = <T>(work: (bench: Bench) => Promise<T>): Promise<T> =>
        lender.during('a calibration', (loan) => work(this.#bench(loan, simulated, signal)));
      if (check && method !== 'bench') {
        const file = await atBench((bench) => takeCheckReadings(bench, method, bearingsDeg?.[0]));
        return { check: await fitter.run('check', setup, file, { signal }) };
      }
      const readings = await atBench((bench) => runProcedure(bench, request, restart));
      const options = { note, simulated, partial: elements !== undefined };
      return {
        outcome: await readings.conclude((file) => this.#fit({ file, method, options }, signal)),
      };
    });
  }

  upload({ name, contentBase64, note }: Upload): void {
    const file: NamedText = decodeText(Buffer.from(contentBase64, 'base64'), printable(name));
    this.#begin({ phase: 'fitting' }, async (signal) => {
      const outcome = await this.#fit({ file, options: { note } }, signal);
      return { outcome, method: outcome.method };
    });
  }

  answer({ bearingDeg }: Answer): void {
    if (!this.#answer)
      throw new BusyError('NO_QUESTION', 'No calibration is waiting for an answer.');
    this.#answer(bearingDeg);
  }

  /** The readings so far are kept, and the same run goes on from them. With no job, clears the view. */
  async cancel(): Promise<void> {
    if (!this.#job) this.#show(IDLE);
    this.#job?.cancelling.abort();
    await this.#job?.ended;
  }

  history(): HistoryEntry[] {
    return listCalibrations(this.station.setup);
  }

  compare(from?: number, to?: number): Promise<Comparison> {
    return this.station.fitter.run('compare', this.station.setup, { from, to });
  }

  /** @param id the active calibration if left out */
  advise(id?: number): Promise<Advice> {
    return this.station.fitter.run('advise', this.station.setup, { id });
  }

  /** @param id 0 for the nominal diode; the one before the active one if left out */
  async activate(id = previousId(this.station.setup)): Promise<void> {
    usableCalibration(this.station.setup, id);
    await this.station.change({ calibration: id });
  }

  /** Takes the heading that the last calibration found as the mount's. */
  async setHeading(): Promise<void> {
    const { outcome } = this.view;
    const found = outcome && headingFoundBy(outcome);
    if (!found || outcome.method === 'bench') {
      throw new InputError(
        'HEADING_NOT_FOUND',
        'The last calibration found no heading that can be believed. Calibrate by drive or link first.',
      );
    }
    await this.station.change(headingChange(this.station.config, found));
    this.#show({ outcome: { ...outcome, isHeadingSet: true } });
  }

  /** On the simulated board, whoever posts the readings must be simulating the antenna. */
  #drive({ restart, note, ...request }: RunOrder): void {
    const { lender, setup, pilot } = this.station;
    const { rig } = pilot;
    const [site, { simulated }] = [lapSite(setup), rig.basis];
    lender.checkFree();
    this.#begin({ phase: 'reading', method: 'drive', simulated }, async (signal) => {
      const setting = {
        setup,
        request,
        isSimulated: simulated,
        isFresh: restart,
        tell: this.#tell,
      };
      const readings = await lender.during('a calibration', (loan) =>
        runLap(setting, rig, site, (lap, keep) => {
          const driver = new LapDriver(this.station, loan, lap, keep);
          this.#answer = () => driver.finish();
          return driver.run(signal, (view) => {
            const { covered } = view;
            this.#show({ lap: view, done: covered.filter(Boolean).length, total: covered.length });
          });
        }),
      );
      this.#answer = undefined;
      const options = { note, simulated };
      return {
        outcome: await readings.conclude((file) =>
          this.#fit({ file, method: 'drive', options }, signal),
        ),
      };
    });
  }

  readonly #tell = (message: string): void =>
    this.#show({ messages: [...this.view.messages, message].slice(-MAX_MESSAGES) });

  #show(changes: Partial<CalibrationJobView>): void {
    this.view = { ...this.view, ...changes, revision: this.view.revision + 1 };
  }

  #begin(
    first: Partial<CalibrationJobView>,
    work: (signal: AbortSignal) => Promise<Partial<CalibrationJobView>>,
  ): void {
    if (this.#job)
      throw new BusyError('BUSY', 'A calibration is under way. Wait for it, or cancel it.');
    const cancelling = new AbortController();
    const end = (last: Partial<CalibrationJobView>): void => {
      this.#job = this.#answer = undefined;
      this.#show({ prompt: null, lap: undefined, ...last });
    };
    this.#show({ ...IDLE, ...first });
    const ended = work(cancelling.signal).then(
      (result) => end({ phase: 'done', ...result }),
      (error: unknown) =>
        end(
          cancelling.signal.aborted
            ? { phase: 'cancelled' }
            : {
                phase: 'failed',
                error: messageOf(error),
                failure:
                  error instanceof EsparError
                    ? { code: error.code, exitStatus: error.exitStatus }
                    : undefined,
              },
        ),
    );
    this.#job = { cancelling, ended };
  }

  #fit(input: CalibrateInput, signal: AbortSignal): Promise<Outcome> {
    const { fitter, setup } = this.station;
    this.#show({ phase: 'fitting', lap: undefined, done: 0, total: 0 });
    const onProgress = (done: number, total: number): void => this.#show({ done, total });
    return fitter.run(
      'calibrate',
      setup,
      { ...input, options: { ...input.options, activate: false } },
      { signal, onProgress },
    );
  }

  #bench(loan: BorrowedBoard, simulated: boolean, signal: AbortSignal): Bench {
    const { setup, senses, clock, world } = this.station;
    const operator: Operator = {
      tell: this.#tell,
      progress: (done, total) => this.#show({ done, total }),
      arrange: (pose) => this.#ask(pose, signal),
    };
    const instruments = simulated
      ? simulatedInstruments(world?.truth(setup) ?? setup, () => loan.volts)
      : realInstruments(() => senses.asSource());
    const bias = {
      settlingMs: simulated ? REHEARSAL_READING_MS : 0,
      set: (volts: readonly number[]) => loan.set(volts),
    };
    return { setup, bias, instruments, operator, clock, signal };
  }

  async #offerBearing(
    prompt: NonNullable<CalibrationJobView['prompt']>,
    until: AbortSignal,
  ): Promise<void> {
    const { pilot, clock } = this.station;
    do {
      const bearingDeg = bearingByFix(pilot.tracker.view(clock.nowMs()));
      const liveBearingDeg = bearingDeg && roundTo(bearingDeg, 1) % 360;
      if (liveBearingDeg !== this.view.prompt?.liveBearingDeg)
        this.#show({ prompt: { ...prompt, liveBearingDeg } });
    } while (await slept(clock, LIVE_BEARING_MS, until));
  }

  #ask(pose: Pose, signal: AbortSignal): Promise<Pose> {
    signal.throwIfAborted();
    const prompt = {
      text: instructionFor(pose),
      bearingDeg: pose.kind === 'robot' ? pose.bearingDeg : null,
    };
    this.#show({ phase: 'waiting', prompt });
    const answered = new AbortController();
    if (pose.kind === 'robot' && !this.view.simulated)
      void this.#offerBearing(prompt, AbortSignal.any([signal, answered.signal]));
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(new Error('Cancelled.'));
      signal.addEventListener('abort', cancel);
      this.#answer = (bearingDeg) => {
        signal.removeEventListener('abort', cancel);
        answered.abort();
        this.#answer = undefined;
        this.#show({ phase: 'reading', prompt: null });
        resolve(pose.kind === 'robot' && bearingDeg !== undefined ? { ...pose, bearingDeg } : pose);
      };
    });
  }
}
