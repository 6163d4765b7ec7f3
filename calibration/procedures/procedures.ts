import type { Complex } from '../../common/complex.js';
import type { Cell } from '../../common/csv-writer.js';
import { HardwareError, InputError } from '../../common/errors.js';
import { indices, roundTo } from '../../common/numbers.js';
import { BENCH_COLUMNS } from '../bench/bench-file.js';
import { delayFixture, loadBehind, shortedFixture, type Fixture } from '../bench/fixture.js';
import { planStates, type BiasRange } from '../field/plan.js';
import { columnsOf, stateCells } from '../field/readings.js';
import type { Analyser } from '../instruments/analyser.js';
import { checkStandards, corrected } from '../instruments/standards.js';
import type { Operator, Pose } from './operator.js';
import type { RunPlan } from './run-plan.js';

/** Of the bias range. They crowd its low end, where capacitance changes fastest. */
const BENCH_SHARES = [0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];
const MAX_SILENT_READINGS = 12;

export interface Step {
  readonly pose: Pose;
  readonly volts: readonly number[];
}

/** Reads once the bias has settled, and gives the row to keep. */
export type Measure = (pose: Pose, volts: readonly number[]) => Promise<Cell[]>;

export function stepsOf(plan: RunPlan, reach: readonly BiasRange[]): Step[] {
  const { count, seed } = plan;
  switch (plan.method) {
    case 'bench':
      return plan.elements.flatMap((element) =>
        BENCH_SHARES.map((share) => ({
          pose: { kind: 'element', element },
          volts: reach.map(({ minV, maxV }, k) =>
            k + 1 === element ? Math.min(minV + share * (maxV - minV), maxV) : minV,
          ),
        })),
      );
    case 'feed':
      return planStates(reach, count, seed).map((volts) => ({ pose: { kind: 'feed' }, volts }));
    // A drive's beams are chosen as it goes.
    case 'drive':
      return [];
    case 'link': {
      const { bearingsDeg } = plan;
      const upTo = (i: number): number => Math.round((i * count) / bearingsDeg.length);
      return bearingsDeg.flatMap((bearingDeg, i) =>
        planStates(reach, upTo(i + 1) - upTo(i), seed + i).map((volts) => ({
          pose: { kind: 'robot', bearingDeg },
          volts,
        })),
      );
    }
  }
}

export const headerOf = ({ method }: RunPlan, elementCount: number): readonly string[] =>
  method === 'bench' ? BENCH_COLUMNS : columnsOf(method, elementCount);

/** The cells of a row that are known before anything is read, in the order of the header. */
export function plannedCells(pose: Pose, volts: readonly number[], frequencyMhz: number): Cell[] {
  if (pose.kind === 'element')
    return [pose.element, roundTo(volts[pose.element - 1], 4), frequencyMhz];
  return [...stateCells(frequencyMhz, volts), ...(pose.kind === 'robot' ? [pose.bearingDeg] : [])];
}

/** The true reflection at the end of the analyser's cable, after short, open and load if it needs them. */
async function reflectometer(
  analyser: Analyser,
  frequencyMhz: number,
  operator: Operator,
): Promise<() => Promise<Complex>> {
  for (const warning of analyser.warnings(frequencyMhz)) operator.tell(warning);
  if (!analyser.needsStandards) return () => analyser.read(frequencyMhz);
  const read = async (standard: 'short' | 'open' | 'load'): Promise<Complex> => {
    await operator.arrange({ kind: 'standard', standard });
    return analyser.read(frequencyMhz);
  };
  const [short, open, load] = [await read('short'), await read('open'), await read('load')];
  const standards = { frequencyMhz, short, open, load };
  checkStandards(standards);
  return async () => corrected(standards, await analyser.read(frequencyMhz));
}

/** A stated delay is taken from the analyser's calibration plane, which a delay of its own moves. */
function checkElectricalDelay(analyser: Analyser, delayPs: number, operator: Operator): void {
  const { label, needsStandards, electricalDelay = 'off' } = analyser;
  // Standards that are read through the delay take it out again.
  if (needsStandards || electricalDelay === 'off') return;
  if (electricalDelay === 'unknown') {
    operator.tell(
      `The ${label} does not tell its electrical delay. Check that it is 0, or the fixture's ` +
        'delay may be removed twice.',
    );
  } else if (delayPs === 0) {
    operator.tell(
      `The ${label} has an electrical delay of its own, and no other is removed, so it must be ` +
        "the fixture's, there and back.",
    );
  } else {
    throw new InputError(
      'ANALYSER_DELAY',
      `The ${label} has an electrical delay of its own, so removing ${delayPs} ps as well could ` +
        "remove the fixture twice. Set the analyser's electrical delay to 0, or leave out " +
        '--delay-ps and measure the fixture shorted.',
    );
  }
}

export async function analyserMeasure(
  plan: RunPlan,
  analyser: Analyser,
  operator: Operator,
): Promise<Measure> {
  const { frequencyMhz } = plan;
  const delayPs = plan.method === 'bench' ? plan.delayPs : undefined;
  analyser.checkRange?.(frequencyMhz);
  if (delayPs !== undefined) checkElectricalDelay(analyser, delayPs, operator);
  const read = await reflectometer(analyser, frequencyMhz, operator);
  let fixture: Fixture | undefined;
  if (delayPs !== undefined) fixture = delayFixture(delayPs);
  else if (plan.method === 'bench') {
    await operator.arrange({ kind: 'standard', standard: 'short', isFixture: true });
    const shorts: Complex[] = [];
    // Its error turns every later reading, so it is read several times.
    for (const n of indices(8)) shorts[n] = await read();
    const short = meanOf(shorts);
    fixture = shortedFixture(() => short);
    fixture(frequencyMhz);
  }
  return async (pose, volts) => {
    const reflection = await read();
    const { re, im } = fixture ? loadBehind(fixture, reflection, frequencyMhz) : reflection;
    const parts = fixture ? [roundTo(im, 3), roundTo(re, 3)] : [roundTo(re, 6), roundTo(im, 6)];
    return [...plannedCells(pose, volts, frequencyMhz), ...parts];
  };
}

const meanOf = (values: readonly Complex[]): Complex => ({
  re: values.reduce((total, { re }) => total + re, 0) / values.length,
  im: values.reduce((total, { im }) => total + im, 0) / values.length,
});

/** @param read gives the level of the state that has just settled */
export function linkMeasure(
  plan: RunPlan,
  label: string,
  read: (volts: readonly number[]) => Promise<number | undefined>,
): Measure {
  let silent = 0;
  return async (pose, volts) => {
    const rssiDbm = await read(volts);
    silent = rssiDbm === undefined ? silent + 1 : 0;
    if (silent < MAX_SILENT_READINGS) {
      return [...plannedCells(pose, volts, plan.frequencyMhz), rssiDbm ?? ''];
    }
    throw new HardwareError(
      'SIGNAL_SILENT',
      `The robot was not heard by ${label} in ${silent} readings in a row. ` +
        'Bring it nearer, and keep it sending, for instance with "ping -i 0.05".',
    );
  };
}
