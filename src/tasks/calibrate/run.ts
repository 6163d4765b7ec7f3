import { scaleOf } from '../../../boards/profile.js';
import { CHECK_READINGS, checkCalibration } from '../../../calibration/field/check.js';
import { planStates } from '../../../calibration/field/plan.js';
import { readFieldReadings, type StationaryMethod } from '../../../calibration/field/readings.js';
import type { Operator } from '../../../calibration/procedures/operator.js';
import {
  analyserMeasure,
  headerOf,
  linkMeasure,
  plannedCells,
  stepsOf,
  type Step,
} from '../../../calibration/procedures/procedures.js';
import type { RunPlan, RunRequest } from '../../../calibration/procedures/run-plan.js';
import {
  takeReadings,
  type Bias,
  type Run,
} from '../../../calibration/procedures/take-readings.js';
import type { SignalSource } from '../../../calibration/signal-source.js';
import { systemClock, type Clock } from '../../../common/clock.js';
import { writeCsv, type Cell } from '../../../common/csv-writer.js';
import { InputError } from '../../../common/errors.js';
import { roundTo } from '../../../common/numbers.js';
import type { NamedText } from '../../../common/text.js';
import { Rig } from '../../model/rig.js';
import type { Setup } from '../../model/setup.js';
import { TrialModels } from '../../model/trial-models.js';
import { isSlow, lagWords } from '../../tracking/lag/lag.js';
import { statedLag } from '../../tracking/settings.js';
import { LinkReader } from '../radio/link-reader.js';
import { measureLag, type TestBeam } from '../radio/measure-lag.js';
import { trackingBetweenStops } from './between-stops.js';
import type { Instruments } from './instruments.js';
import { journaled, planFor, type Readings } from './journaled.js';
import type { CalibrationCheck } from './schemas.js';

/** No calibration was fitted to the states of this seed. */
const CHECK_SEED = 1_000_003;
const TEST_STATES = 32;

/** The people and things that a live procedure works with. */
export interface Bench {
  readonly setup: Setup;
  readonly bias: Bias;
  readonly instruments: Instruments;
  readonly operator: Operator;
  readonly clock?: Clock;
  readonly signal?: AbortSignal;
}

function stepsFor({ config, elementCount }: Setup, plan: RunPlan): Step[] {
  const scale = scaleOf(config.board, elementCount);
  return stepsOf(plan, scale.reach).map((step) => ({ ...step, volts: scale.quantise(step.volts) }));
}

/** The rows of a plan with the cells to be read left empty, for any other instrument. */
export function planSheet(
  setup: Setup,
  request: RunRequest,
): { columns: readonly string[]; rows: Cell[][] } {
  const plan = planFor(setup, request);
  const columns = headerOf(plan, setup.elementCount);
  const rows = stepsFor(setup, plan).map(({ pose, volts }) => {
    const cells = plannedCells(pose, volts, plan.frequencyMhz);
    return columns.map((_, i) => cells.at(i) ?? '');
  });
  return { columns, rows };
}

/** The radio is tested at the first reading, when the robot has been parked. */
function linkLevels(
  { setup, bias, operator, clock = systemClock, signal }: Bench,
  source: SignalSource,
): (volts: readonly number[]) => Promise<number | undefined> {
  const reader = new LinkReader({ source, bias, clock, signal });
  const testBeams = (): TestBeam[] => {
    const { antenna, scale } = new Rig(setup, null);
    return planStates(scale.reach, TEST_STATES, 1).map((volts) => ({
      volts,
      gainsDb: antenna.horizonGainsDb(volts),
    }));
  };
  let isLearnt = false;
  return async (volts) => {
    if (isLearnt) return reader.read();
    const hasMoved = await measureLag(reader, testBeams, statedLag(setup.config.tracking));
    isLearnt = true;
    if (isSlow(reader.lag))
      operator.tell(`The radio ${lagWords(reader.lag)}, so each reading waits for it.`);
    return hasMoved ? reader.readThrough(volts) : reader.read();
  };
}

/** @returns the instrument's label */
async function measure(
  bench: Bench,
  plan: RunPlan,
  record: Pick<Run, 'done' | 'keep'>,
): Promise<string> {
  const { setup, bias, instruments, clock = systemClock, signal } = bench;
  const operator = instruments.assist(bench.operator);
  const run = { ...record, steps: stepsFor(setup, plan), bias, operator, clock, signal };
  if (run.done >= run.steps.length) return 'an earlier run';
  const instrument = plan.method === 'link' ? instruments.link() : await instruments.analyser();
  try {
    const read =
      'needsStandards' in instrument
        ? await analyserMeasure(plan, instrument, operator)
        : linkMeasure(plan, instrument.label, linkLevels(bench, instrument));
    const guided =
      !('needsStandards' in instrument) && !instruments.isSimulated
        ? trackingBetweenStops(operator, setup, { source: instrument, bias, clock, signal })
        : operator;
    await takeReadings({ ...run, operator: guided, measure: read });
    return instrument.label;
  } finally {
    await instrument.close();
  }
}

/** Takes a procedure's readings, going on from where an interrupted run of it stopped. */
export function runProcedure(
  bench: Bench,
  request: RunRequest,
  isFresh = false,
): Promise<Readings> {
  const {
    setup,
    operator,
    instruments: { isSimulated },
  } = bench;
  const tell = (message: string): void => operator.tell(message);
  return journaled({ setup, request, isSimulated, isFresh, tell }, (plan, journal) =>
    measure(bench, plan, journal),
  );
}

/** The few readings of a check. They are too quickly taken to be worth a journal. */
export async function takeCheckReadings(
  bench: Bench,
  method: StationaryMethod,
  bearingDeg = 0,
): Promise<NamedText> {
  const request = { method, count: CHECK_READINGS, seed: CHECK_SEED, bearingsDeg: [bearingDeg] };
  const plan = planFor(bench.setup, request);
  const rows: Cell[][] = [];
  const name = await measure(bench, plan, { done: 0, keep: (cells) => rows.push(cells) });
  return { name, text: writeCsv(headerOf(plan, bench.setup.elementCount), rows) };
}

export function checkReadings(
  { setup, calibration, record }: Rig,
  file: NamedText,
): CalibrationCheck {
  const readings = readFieldReadings(file, setup.elementCount);
  if (readings.method === 'drive') {
    throw new InputError(
      'CHECK',
      `${file.name} is of a drive, and a check is of a parked robot. Use "espar calibrate fit --dry-run".`,
    );
  }
  const { method } = readings;
  const noise = record?.method === method ? record.residual : undefined;
  const { shouldRecalibrate, readingCount, residual, limit } = checkCalibration(
    readings,
    new TrialModels(setup).response,
    calibration,
    noise,
  );
  return {
    shouldRecalibrate,
    method,
    calibration: record?.id ?? null,
    readingCount,
    residual: roundTo(residual, 4),
    limit: roundTo(limit, 4),
  };
}
