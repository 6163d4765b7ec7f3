import { describe, expect, it } from 'vitest';
import { stateCells, voltsColumns } from '../../calibration/field/readings.js';
import { writeCsv } from '../../common/csv-writer.js';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { Rig } from '../../src/model/rig.js';
import { fieldPattern } from '../../src/simulation/channel.js';
import { SimulatedLink } from '../../src/simulation/link.js';
import { pointAt, randomPlace } from '../../src/simulation/place.js';
import type { RadioOptions } from '../../src/simulation/radio.js';
import { realInstruments } from '../../src/tasks/calibrate/instruments.js';
import { fitReadings } from '../../src/tasks/calibrate/outcome.js';
import { runProcedure } from '../../src/tasks/calibrate/run.js';
import { locateFromLog, scan, unresponsiveWarning } from '../../src/tasks/locate/scanning.js';
import { checkRadio } from '../../src/tasks/radio/radio-checks.js';
import { trackingSchema } from '../../src/tracking/settings.js';
import { call } from '../support/calls.js';
import { idealHome } from '../support/homes.js';
import { serving } from '../support/serving.js';
import { errorDeg } from '../support/tracking.js';
import { VirtualClock } from '../support/virtual-clock.js';

const SLOW: [string, RadioOptions][] = [
  ['averages', { weight: 1 / 8 }],
  ['holds', { holdMs: 1000, holdsMean: true }],
  ['holds and averages', { holdMs: 2000, weight: 0.7 }],
  ['is late', { delayMs: 300 }],
];

/** A parked robot that sends every 100 ms, whether or not it is read. */
function parked(radio: RadioOptions, seed = 1) {
  const rig = new Rig(idealHome().setup());
  const link = new SimulatedLink(
    { place: randomPlace('field', seed), frequencyMhz: 2412, parkedDb: 1, radio },
    seed,
  );
  const clock = new VirtualClock();
  const robot = { bearingDeg: 200 };
  let pattern = fieldPattern(rig.antenna.operatingPoint(rig.table().volts(0)));
  let sentMs = 0;
  const scene = () => ({ timeMs: (sentMs += 100), ...pointAt(robot.bearingDeg, 60) });
  const catchUp = () => {
    while (sentMs + 100 < clock.nowMs()) link.send(pattern, scene());
  };
  const bias = {
    settlingMs: 1,
    async set(volts: readonly number[]) {
      catchUp();
      pattern = fieldPattern(rig.antenna.operatingPoint(volts));
      return [...volts];
    },
  };
  const source = {
    label: 'test radio',
    isSimulated: false,
    close: async () => {},
    async read() {
      catchUp();
      await clock.sleep(sentMs + 100 - clock.nowMs());
      return link.read(pattern, scene());
    },
  };
  return { rig, bias, source, clock, robot };
}

describe.each(SLOW)('through a radio that %s', (_, radio) => {
  it('a sweep finds the robot', async () => {
    const { rig, bias, source, clock } = parked(radio);
    const found = await scan(rig, bias, source, { clock });
    expect(errorDeg(found.bearingDeg, 200)).toBeLessThan(5);
    expect(unresponsiveWarning(found)).toBeUndefined();
  });

  it('the doctor names a slow driver, and no second antenna', async () => {
    const { rig, ...parts } = parked(radio);
    expect(await checkRadio(rig, parts)).toMatchObject([
      { status: 'warn', detail: expect.stringMatching(/driver is slow/) },
      { status: 'pass' },
    ]);
  });

  it('a calibration is accepted', async () => {
    const { rig, bias, source, clock, robot } = parked(radio);
    const told: string[] = [];
    const operator = {
      tell: (words: string) => told.push(words),
      progress() {},
      arrange: async (pose) => ((robot.bearingDeg = pose.bearingDeg), pose),
    };
    const bench = {
      setup: rig.setup,
      bias,
      clock,
      operator,
      instruments: realInstruments(() => source),
    };
    const readings = await runProcedure(bench, { method: 'link' });
    const outcome = await readings.conclude((file) => fitReadings(rig.setup, file));
    expect(told.join()).toMatch(/each reading waits/);
    expect(outcome.refusal?.code).not.toBe('FIT_POOR');
    expect(errorDeg(outcome.headingDeg ?? null, 0)).toBeLessThan(3);
  });
});

it.each([
  [{ weight: 1 / 8 }, 1],
  [{ delayMs: 300 }, 1],
  [{ holdMs: 1000 }, 3],
])('locate undoes the lag in a log through %j', async (radio, dwellCount) => {
  const { rig, bias, source, clock } = parked(radio);
  const random = new Random(1);
  const rows = [];
  let volts: number[] = [];
  for (const n of indices(900)) {
    if (n % dwellCount === 0 && (dwellCount === 1 || n % 21 === 0 || n < 90))
      volts = await bias.set(rig.table().volts(random.index(360)));
    const rssiDbm = await source.read();
    rows.push([clock.nowMs() / 1000, ...stateCells(2412, volts), rssiDbm ?? '']);
  }
  const text = writeCsv(['time_s', 'frequency_mhz', ...voltsColumns(7), 'rssi_dbm'], rows);
  const found = locateFromLog(rig, { name: 'log', text });
  expect(errorDeg(found.bearingDeg, 200)).toBeLessThan(5);
  expect(found.uncertaintyDeg).toBeLessThan(5);
  const byClock = text.replaceAll(/^[\d.]+,/gm, '12:00:00,');
  expect(errorDeg(locateFromLog(rig, { name: 'log', text: byClock }).bearingDeg, 200)).toBeLessThan(
    5,
  );
});

it('locate refuses a log whose level does not follow the beam', () => {
  const { rig } = parked({});
  const random = new Random(1);
  const rows = indices(400).map(() => [
    ...stateCells(2412, rig.table().volts(random.index(360))),
    Math.round(random.normal(1) - 60),
  ]);
  const text = writeCsv(['frequency_mhz', ...voltsColumns(7), 'rssi_dbm'], rows);
  expect(() => locateFromLog(rig, { name: 'log', text })).toThrow(/does not follow the beam/);
});

describe('the doctor', () => {
  it('gives the setting that replaces a wrong stated lag', async () => {
    const { rig, ...parts } = parked({ holdMs: 1000 });
    const config = { ...rig.setup.config, tracking: trackingSchema.parse({ radioLag: {} }) };
    const [{ mend }] = await checkRadio(rig.with({ ...rig.setup, config }), parts);
    expect(mend).toMatch(/Remove tracking.radioLag .*"holdS":1/);
  });

  it.each([
    [{}, 'pass', 'pass'],
    [{ whipDbi: 2 }, 'pass', 'warn'],
    [{ whipDbi: 40 }, 'skipped', 'warn'],
    [{ sensitivityDbm: 0 }, 'skipped', 'skipped'],
  ])('on %j gives %s for the lag and %s for the swing', async (radio, lag, swing) => {
    const { rig, ...parts } = parked(radio);
    const checks = await checkRadio(rig, parts);
    expect(checks.map(({ status }) => status)).toEqual([lag, swing]);
    if (swing === 'warn') expect(checks[1].mend).toMatch(/second antenna/);
  });

  it('reads what is posted to a station, whose state then has the alert', async () => {
    const { home, setup } = idealHome();
    const { antenna } = new Rig(setup());
    const { api, port } = await serving(home);
    let levelDbm = -60;
    const post = async () => {
      const { beam, beamNumber } = await api.get('state');
      levelDbm += (-65 + antenna.horizonGainsDb(beam.volts)[80] - levelDbm) / 8;
      await api.post('signal', { rssiDbm: Math.round(levelDbm), beamNumber });
    };
    for (let n = 0; n < 150; n++) await post();
    const { alerts, warnings } = await api.get('state');
    expect(alerts).toEqual([{ code: 'RADIO_SLOW', message: expect.stringMatching(/averages/) }]);
    expect(warnings).toContain(alerts[0].message);

    let checks;
    void api.post('doctor').then((checkup) => ({ checks } = checkup));
    while (!checks) await post();
    expect(checks.slice(-2)).toMatchObject([
      { name: 'Radio lag', status: 'warn' },
      { name: 'Beam swing', status: 'pass' },
    ]);

    const stopped = call(port, 'POST', '/api/doctor');
    while (!(await api.get('state')).busy) await post();
    await call(port, 'DELETE', '/api/scan');
    expect((await stopped).text).toMatch(/INTERRUPTED/);
    expect((await api.get('state')).busy).toBeNull();
  });
});
