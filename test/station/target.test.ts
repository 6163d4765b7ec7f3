import { describe, expect, it } from 'vitest';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { openControl } from '../../src/control/open-control.js';
import { updateConfig } from '../../src/home/config.js';
import { writeLastState } from '../../src/home/last-state.js';
import { Rig } from '../../src/model/rig.js';
import type { PositionReport } from '../../src/sources/position/reports.js';
import { Commands } from '../../src/station/commands.js';
import { stateOf } from '../../src/station/state.js';
import { Station } from '../../src/station/station.js';
import { replayRecord } from '../../src/tasks/locate/replay.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { i2cRig, rigFor } from '../boards/rig.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { call } from '../support/calls.js';
import { eventually } from '../support/eventually.js';
import { idealHome } from '../support/homes.js';
import { serving } from '../support/serving.js';
import { inlineWorker } from '../support/workers.js';

const SITE = { latitudeDeg: 38.7, longitudeDeg: -9.1 };
const TARGET = movedBy(SITE, 60, 500);
const sited = () => idealHome({ site: { ...SITE, headingDeg: 0 } });

describe('a fixed target', () => {
  it('is steered at, outranks the robot, outlasts a restart, and ends when it is cleared', async () => {
    const { home, setup } = sited();
    const first = await serving(home);
    await first.api.put('beam', { bearingDeg: 300 });
    const fixed = {
      mode: 'auto',
      target: { ...TARGET, bearingDeg: 60, rangeM: 500 },
      beam: { bearingDeg: 60, widthDeg: 0 },
    };
    expect(await first.api.put('target', TARGET)).toMatchObject(fixed);
    expect(await first.api.post('target', movedBy(SITE, 200, 80))).toEqual({
      accepted: false,
      reason: expect.stringMatching(/target is fixed/),
    });
    expect(await first.api.get('state')).toMatchObject({
      ...fixed,
      warnings: [expect.stringMatching(/Clear the target/)],
    });
    await first.close();

    const { api } = await serving(home);
    expect(await api.get('state')).toMatchObject(fixed);
    const record = { name: 'record', text: JSON.stringify(await api.get('record')) };
    expect(replayRecord(new Rig(setup()), record, 'auto').points.at(-1)?.bearingDeg).toBe(60);
    expect(await api.delete('target')).toMatchObject({ target: null, beam: { widthDeg: 360 } });
    await api.post('target', movedBy(SITE, 200, 80));
    expect((await api.get('state')).beam.bearingDeg).toBe(200);
    await eventually(() => expect(setup().config.target).toBeUndefined());
  });

  it('is held for as long as a mount drives and turns, and its end is no lost robot', async () => {
    const clock = new ManualClock();
    let report: (one: PositionReport) => void = () => {};
    const sources = {
      position: (role: string, _: unknown, onReport: typeof report) =>
        void (role === 'site' && (report = onReport)),
      signal: () => undefined,
    };
    const { home } = idealHome({ target: TARGET });
    const station = await clock.finished(
      Station.start(home, { clock, sources, newWorker: inlineWorker }),
    );
    expect(stateOf(station).warnings).toEqual([
      expect.stringMatching(/target's position is known/),
    ]);
    for (const [fromDeg, headingDeg] of [
      [180, 0],
      [270, 45],
      [10, 200],
    ]) {
      report({ kind: 'fix', ...movedBy(TARGET, fromDeg, 300) });
      report({ kind: 'heading', headingDeg, reference: 'true' });
      await clock.advance(40_000);
      const beam = { azimuthDeg: (fromDeg + 540 - headingDeg) % 360, widthDeg: 0 };
      expect(stateOf(station)).toMatchObject({ beam, track: { basis: 'position' }, warnings: [] });
    }
    await clock.finished(new Commands(station).setTarget(null));
    await clock.advance(10_000);
    expect(stateOf(station).alerts).toEqual([]);
    await clock.finished(station.close());
  });

  it('is taken up from the file, and refused whole if it is wrong or the board is lent', async () => {
    const { home } = sited();
    const { api, port } = await serving(home);
    updateConfig(home, { target: TARGET });
    expect((await api.post('reload')).beam.bearingDeg).toBe(60);
    for (const body of [{ latitudeDeg: 1 }, { latitudeDeg: 0, longitudeDeg: 0 }])
      expect((await call(port, 'PUT', '/api/target', body)).status).toBe(400);
    await api.post('loan', { purpose: 'a test' });
    expect((await call(port, 'PUT', '/api/target', movedBy(SITE, 9, 99))).status).toBe(409);
    expect((await api.get('state')).target).toMatchObject(TARGET);
  });
});

it('the site is taken only from a robot that reports and stands still', async () => {
  const { home, setup } = idealHome({ site: { headingDeg: 30 }, target: TARGET });
  const { api } = await serving(home);
  await expect(api.post('site/from-robot')).rejects.toThrow(/400.*SITE_NO_FIX/);
  await api.post('target', { ...SITE, speedMps: 2 });
  await expect(api.post('site/from-robot')).rejects.toThrow(/400.*moving at 2 m\/s/);
  await api.post('target', { ...SITE, speedMps: 0.1 });
  expect(await api.post('site/from-robot')).toMatchObject({
    site: { ...SITE, headingDeg: 30 },
    bearingDeg: 60,
  });
  await eventually(() => expect(setup().config.site).toEqual({ ...SITE, headingDeg: 30 }));
});

describe('with no station, a target', () => {
  it('is put on a board that keeps its outputs', async () => {
    const { profile, options, diodeVolts } = i2cRig('dac7678');
    const bus = { kind: 'i2c', device: `/dev/i2c-${2000 + (process.pid % 900)}` } as const;
    const { home, setup } = idealHome({
      board: { ...profile, bus },
      site: { ...SITE, headingDeg: 20 },
    });
    const control = await openControl({ home, overrides: {} }, { openers: options.openers });
    expect(await control.fixedTarget(TARGET)).toMatchObject({ bearingDeg: 60 });
    const wanted = new Rig(setup()).table().volts(40);
    expect(diodeVolts()).toEqual(wanted.map((volts) => expect.closeTo(volts, 1)));
  });

  it('is only stored for a board that forgets them, and steered at by the next station', async () => {
    const { profile, options, history } = rigFor('pigpio');
    const { home } = idealHome({ board: profile, site: { ...SITE, headingDeg: 0 } });
    const control = await openControl({ home, overrides: {} }, { openers: options.openers });
    await writeLastState(home, { mode: 'omni', frequencyMhz: 2412, headingDeg: 0, volts: [] });
    await control.fixedTarget(TARGET);
    expect(history).toEqual([]);
    updateConfig(home, { board: BOARD_PROFILES.simulated.profile });
    expect(await (await serving(home)).api.get('state')).toMatchObject({
      mode: 'auto',
      beam: { bearingDeg: 60 },
    });
  });
});
