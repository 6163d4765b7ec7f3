import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { Load } from '../../calibration/curves/load.js';
import { readFieldReadings, readSignalLog } from '../../calibration/field/readings.js';
import { openAnalyser } from '../../calibration/instruments/open-analyser.js';
import type { Operator, Pose } from '../../calibration/procedures/operator.js';
import { multiply, polar } from '../../common/complex.js';
import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import { reflectionOf } from '../../common/radio.js';
import { Random } from '../../common/random.js';
import { updateConfig } from '../../src/home/config.js';
import { Rig } from '../../src/model/rig.js';
import type { Setup } from '../../src/model/setup.js';
import {
  compareCalibrations,
  listCalibrations,
  rollBack,
} from '../../src/tasks/calibrate/history.js';
import { builtAntenna, simulatedInstruments } from '../../src/tasks/calibrate/instruments.js';
import { calibrateFrom, importReadings } from '../../src/tasks/calibrate/outcome.js';
import { planSheet, runProcedure, type Bench } from '../../src/tasks/calibrate/run.js';
import type { Outcome } from '../../src/tasks/calibrate/schemas.js';
import { inspectSweep, readSweeps } from '../../src/tasks/calibrate/sweeps.js';
import { BinaryInstrument } from '../support/analysers/binary-instrument.js';
import { MemoryCable } from '../support/analysers/cables.js';
import { STANDARDS } from '../support/analysers/instrument.js';
import { randomDiode } from '../support/antennas.js';
import { Built, byOwnSolver } from '../support/built.js';
import { idealHome } from '../support/homes.js';
import { BENCH_VOLTS, benchCsvOf, trueReactanceOhm } from '../support/measurements.js';
import { scratchFolder } from '../support/program.js';
import { VirtualClock } from '../support/virtual-clock.js';

/** A board that takes 50 ms to settle: read sooner, and the old volts are still on the diodes. */
function benchFor(setup: Setup, onProgress: Operator['progress'] = () => {}) {
  const clock = new VirtualClock();
  const state = { was: [] as readonly number[], is: [] as readonly number[], setAtMs: 0 };
  const poses: Pose[] = [];
  const volts = () => (clock.nowMs() - state.setAtMs >= 50 ? state.is : state.was);
  const bench: Bench = {
    setup,
    clock,
    instruments: simulatedInstruments(setup, volts),
    operator: {
      arrange: async (pose) => (poses.push(pose), pose),
      tell: () => {},
      progress: onProgress,
    },
    bias: {
      settlingMs: 50,
      set: async (asked) => (
        Object.assign(state, { was: state.is, is: asked, setAtMs: clock.nowMs() }),
        [...asked]
      ),
    },
  };
  return { bench, poses, volts };
}

/** Ends a run without a fit, and gives its readings. */
async function textOf(readings: Awaited<ReturnType<typeof runProcedure>>) {
  let text = '';
  await readings.conclude((file) => ((text = file.text), { calibration: null } as Outcome));
  return text;
}

describe('a live run', () => {
  it('measures each load on the bench through an unknown fixture', async () => {
    const { setup } = idealHome();
    const { bench, poses } = benchFor(setup());
    const readings = await runProcedure(bench, { method: 'bench' });
    await readings.conclude((file) => calibrateFrom(setup(), file, { simulated: true }));
    expect(poses.map(({ kind }) => kind)).toEqual(['standard', ...indices(7).map(() => 'element')]);
    const truth = builtAntenna(setup());
    new Rig(setup()).calibration.curves.forEach((curve, k) => {
      for (const volts of [0, 7, 20]) {
        expect(
          Math.abs(new Load(curve, 2412).reactanceOhm(volts) - truth.loadOhm(k, volts, 2412).im),
        ).toBeLessThan(0.7);
      }
    });
  });

  it('goes on after an interruption and a torn line, losing and repeating nothing', async () => {
    const { home, setup } = idealHome();
    const request = { method: 'link', count: 150 } as const;
    const stop = (done: number) => {
      if (done === 70) throw new Error('power cut');
    };
    await expect(runProcedure(benchFor(setup(), stop).bench, request)).rejects.toThrow('power cut');
    appendFileSync(home.path('runs/link.csv'), '2412,3.1,\0\0\0');

    const { bench, poses } = benchFor(setup());
    const { readings } = readFieldReadings(
      { name: '', text: await textOf(await runProcedure(bench, request)) },
      7,
    );
    expect(poses).toEqual([130, 250].map((bearingDeg) => ({ kind: 'robot', bearingDeg })));
    expect(readings.map(({ volts }) => volts)).toEqual(
      planSheet(setup(), request).rows.map((row) => row.slice(1, 8)),
    );
    expect(readings.map(({ visit }) => visit)).toEqual(indices(150).map((n) => (n < 70 ? 0 : 1)));
    expect(existsSync(home.path('runs/link-1.csv'))).toBe(true);
  });

  it("refuses a second run during the first one's fit, and leaves that its readings", async () => {
    const { setup } = idealHome();
    const run = (count: number) => runProcedure(benchFor(setup()).bench, { method: 'feed', count });
    const first = await run(50);
    await expect(run(60)).rejects.toMatchObject({ code: 'BUSY' });
    expect((await textOf(first)).trim().split('\n')).toHaveLength(51);
    expect((await textOf(await run(60))).trim().split('\n')).toHaveLength(61);
  });

  it('sets the readings of another plan aside instead of mixing or dropping them', async () => {
    const { home, notes, setup } = idealHome();
    const first = await runProcedure(benchFor(setup()).bench, { method: 'feed', count: 50 });
    await expect(first.conclude(() => Promise.reject(new Error('killed')))).rejects.toThrow();
    const text = await textOf(
      await runProcedure(benchFor(setup()).bench, { method: 'feed', count: 60 }),
    );
    expect(text.trim().split('\n')).toHaveLength(61);
    expect(notes.join()).toContain('feed-1.csv');
    expect(readFileSync(home.path('runs/feed-1.csv'), 'utf8').trim().split('\n')).toHaveLength(51);
  });

  it('applies short, open and load for an analyser that gives raw readings', async () => {
    const setup = idealHome().setup();
    const antenna = new Built(1, byOwnSolver);
    const { bench, poses, volts } = benchFor(setup);
    const connected = () => {
      const pose = poses.at(-1);
      return pose?.kind === 'standard' ? STANDARDS[pose.standard] : antenna.reflection(volts());
    };
    const cable = new MemoryCable(new BinaryInstrument(connected));
    const analyser = () => openAnalyser({ port: 'memory', openPort: async () => cable });
    const instruments = {
      ...bench.instruments,
      analyser,
      assist: (operator: Operator) => operator,
    };
    const text = await textOf(
      await runProcedure({ ...bench, instruments }, { method: 'feed', count: 42 }),
    );
    const found = readFieldReadings({ name: '', text }, 7);
    expect(found.readings).toHaveLength(42);
    for (const reading of found.method === 'feed' ? found.readings : []) {
      expect(reading.s11.re).toBeCloseTo(antenna.reflection(reading.volts).re, 3);
      expect(reading.s11.im).toBeCloseTo(antenna.reflection(reading.volts).im, 3);
    }
    expect(cable.isClosed).toBe(true);
  });
});

describe('sweeps saved by hand', () => {
  const diode = randomDiode(new Random(8));
  const sweep = (reflection: (mhz: number) => { re: number; im: number }) =>
    [
      '# MHz S RI R 50',
      ...[2400, 2410, 2420].map((mhz) => {
        const { re, im } = multiply(reflection(mhz), polar(1, -4e-6 * Math.PI * mhz * 480));
        return `${mhz} ${re} ${im}`;
      }),
    ].join('\n');

  it.each(['delayPs', 'short'])('give the load once the fixture is removed by %s', (way) => {
    const { setup } = idealHome();
    const folder = join(scratchFolder(), 'sweeps');
    mkdirSync(folder);
    for (const volts of BENCH_VOLTS) {
      const load = (mhz: number) =>
        reflectionOf({ re: 1.1, im: trueReactanceOhm(diode, volts, mhz) });
      writeFileSync(join(folder, `Element3_${volts},0V.S1P`), sweep(load));
    }
    const short = join(folder, 'short.s1p');
    if (way === 'short')
      writeFileSync(
        short,
        sweep(() => STANDARDS.short),
      );
    const file = readSweeps(setup(), [folder], way === 'short' ? { short } : { delayPs: 480 });
    const [element] = importReadings(setup(), file, { partial: true }).elements;
    expect(element).toMatchObject({ element: 3, resistanceOhm: 1.1 });
    expect(element.minReactanceOhm).toBeCloseTo(trueReactanceOhm(diode, 20, 2412), 1);
  });

  it('are shown as finite figures, an open circuit included', () => {
    const { points } = inspectSweep({ name: 'a', text: '# MHz S RI R 50\n2 1 0\n1 0.2 0' });
    expect(points[0]).toEqual({
      frequencyMhz: 1,
      s11: { re: 0.2, im: 0 },
      impedanceOhm: { re: 75, im: 0 },
      swr: 1.5,
    });
    expect(JSON.stringify(points)).not.toContain('null');
  });
});

describe('the history', () => {
  const benchFile = (seed: number) => {
    const random = new Random(seed);
    return {
      name: `bench-${seed}.csv`,
      text: benchCsvOf(indices(7).map(() => randomDiode(random))),
    };
  };

  it('keeps each calibration with its readings, compares, and rolls back past a damaged one', () => {
    const { home, setup } = idealHome();
    for (const seed of [1, 2, 3]) importReadings(setup(), benchFile(seed), { note: `try ${seed}` });
    const list = listCalibrations(setup());
    expect(list.map(({ id, isActive, note }) => [id, isActive, note])).toEqual([
      [1, false, 'try 1'],
      [2, false, 'try 2'],
      [3, true, 'try 3'],
    ]);
    expect(readFileSync(list[1].readingsPath, 'utf8')).toBe(benchFile(2).text);
    const { from, to, gain } = compareCalibrations(setup());
    expect([from, to]).toEqual([2, 3]);
    expect(gain.after.meanGainDbi).toBeGreaterThan(gain.before.meanGainDbi);

    writeFileSync(home.path('calibrations/0002.json'), '{');
    expect(listCalibrations(setup())[1].fault).toMatch(/damaged/);
    expect(() => rollBack(setup(), 2)).toThrow(/damaged/);
    expect([rollBack(setup()), rollBack(setup()), rollBack(setup(), 3)]).toEqual([1, 0, 3]);
    expect(() => rollBack(setup(), 9)).toThrow(/no calibration 9/);
  });

  it('never steers a real board by a rehearsal', () => {
    const { home, notes, setup } = idealHome();
    importReadings(setup(), benchFile(1), { simulated: true });
    expect(new Rig(setup()).basis.calibration).toBe(1);
    updateConfig(home, { board: BOARD_PROFILES.dac7678.profile });
    expect(new Rig(setup()).basis.calibration).toBeNull();
    expect(notes.join()).toMatch(/of a simulated antenna/);
  });
});

it('reads a mangled file of readings, or says clearly why not', () => {
  const antenna = new Built(1, byOwnSolver);
  const texts = [antenna.feedFile({ count: 3 }).text, antenna.linkFile({ count: 3 }).text];
  const piece = fc.constantFrom(
    ',',
    ';',
    '\n',
    '"',
    '-',
    'e9',
    'NaN',
    '',
    '\t',
    'v1',
    'rssi_dbm',
    '1e999',
  );
  const edits = fc.array(fc.tuple(fc.nat(300), fc.nat(6), piece), { maxLength: 4 });
  fc.assert(
    fc.property(
      fc.constantFrom(...texts),
      edits,
      fc.constantFrom(readFieldReadings, readSignalLog),
      (clean, changes, read) => {
        const text = changes.reduce(
          (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
          clean,
        );
        let result: unknown;
        try {
          result = read({ name: 'f.csv', text }, 7);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect((error as Error).message).toMatch(/^f\.csv/);
        }
        expect(JSON.stringify(result ?? 0)).not.toContain('null');
      },
    ),
    { numRuns: 300 },
  );
});

it.each([
  ['seconds', 'time_s', ['1.5', '2'], [1.5, 2]],
  ['one clock time', 'time_s', ['1.5', '12:00:02'], [undefined, undefined]],
  ['two columns', 'time_s,time_s', ['1,1', '2,2'], [undefined, undefined]],
])("reads a log's levels when its times are %s", (_, heading, cells, timesS) => {
  const lines = [
    `frequency_mhz,v1,rssi_dbm,${heading}`,
    ...cells.map((one) => `2412,5,-60,${one}`),
  ];
  const log = readSignalLog({ name: 'log', text: lines.join('\n') }, 1);
  expect(log.map(({ rssiDbm, timeS }) => [rssiDbm, timeS])).toEqual(
    timesS.map((one) => [-60, one]),
  );
});
