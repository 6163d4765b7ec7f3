import { existsSync, readFileSync, rmSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { indices } from '../../common/numbers.js';
import type { Config } from '../../src/home/config.js';
import { LogFolder, type LogDisk } from '../../src/home/log/folder.js';
import { Commands } from '../../src/station/commands.js';
import { demoWorld } from '../../src/station/demo.js';
import { stateOf } from '../../src/station/state.js';
import { Station, type StationOptions } from '../../src/station/station.js';
import { listLogs } from '../../src/tasks/log/reader.js';
import { i2cRig } from '../boards/rig.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { eventually } from '../support/eventually.js';
import { idealHome } from '../support/homes.js';
import { logFiles, readLog, SITE, START } from '../support/logs.js';
import { serving } from '../support/serving.js';
import { inlineWorker } from '../support/workers.js';

const ROBOT = { latitudeDeg: 38.701, longitudeDeg: -9.1 };
const NO_SOURCES = { position: () => undefined, signal: () => undefined };

/** A station on the real disk, which the test can make fail. */
async function started(settings: Partial<Config> = {}, options: StationOptions = {}) {
  const { home } = idealHome({ site: SITE, ...settings });
  const clock = new ManualClock();
  const folder = new LogFolder(home);
  const disk = { failure: undefined as string | undefined, attemptCount: 0 };
  const logDisk: LogDisk = {
    list: () => folder.list(),
    create: (segment) => folder.create(segment),
    remove: (segment) => folder.remove(segment),
    async append(segment, bytes) {
      disk.attemptCount++;
      if (disk.failure) throw Object.assign(new Error('It failed'), { code: disk.failure });
      await folder.append(segment, bytes);
    },
  };
  const parts = { clock, logDisk, sources: NO_SOURCES, newWorker: inlineWorker, ...options };
  const station = await clock.finished(Station.start(home, parts));
  const stop = () => clock.finished(station.close());
  onTestFinished(stop);
  /** Time passes, and the disk finishes what it was given. Nothing more is handed to it. */
  const pass = async (durationMs: number) => {
    await clock.advance(durationMs);
    await station.log!.writer.flush();
  };
  await pass(200);
  const { senses } = station;
  const hear = (rssiDbm?: number, interferenceDbm?: number) =>
    clock.finished(senses.postReading(rssiDbm, undefined, interferenceDbm));
  const drive = async (lengthS: number) => {
    for (let n = 0; n < 2 * lengthS; n++) {
      await clock.finished(senses.postFix(ROBOT));
      await clock.advance(500);
      await hear(-60, -90);
    }
  };
  return { home, clock, station, commands: new Commands(station), disk, pass, hear, drive, stop };
}

const textOf = (home: string) =>
  logFiles(home)
    .map((path) => String(gunzipSync(readFileSync(path))))
    .join('');

it('logs beams, readings, fixes, interference, alerts, the mode and the settings, unasked', async () => {
  const { home, clock, station, commands, drive, stop } = await started();
  await drive(10);
  await clock.advance(10_000);
  await drive(2);
  await clock.finished(commands.steer({ bearingDeg: 77 }));
  await clock.finished(station.change({ radio: { transmitPowerDbm: 3 } }));
  await stop();

  const { summary, gaps, of } = await readLog(home);
  const { readingCount, fixCount } = station.senses;
  expect(summary).toMatchObject({ id: 1, readingCount, fixCount, simulated: true, demo: false });
  expect([summary.status, gaps]).toEqual(['ended', []]);
  expect(of('reading')).toHaveLength(24);
  expect(of('reading')[0]).toMatchObject({ rssiDbm: -60, interferenceDbm: -90, origin: 'posted' });
  expect(of('fix').at(-1)).toMatchObject(ROBOT);
  expect(of('beam').at(-1)).toMatchObject({ mode: 'manual', bearingDeg: 77 });
  expect(of('mode').map(({ mode }) => mode)).toEqual(['auto', 'manual']);
  expect(of('interference').some(({ interference }) => interference?.sinrDb)).toBe(true);
  const isLost = of('alerts').map(({ alerts }) => alerts.some(({ code }) => code === 'ROBOT_LOST'));
  expect(isLost.filter((one, n) => one !== isLost[n - 1])).toEqual([false, true, false]);
  expect(of('settings')).toMatchObject([
    { settings: { antenna: 'rovim-ideal' } },
    { settings: { radio: { transmitPowerDbm: 3 } } },
  ]);
});

it("logs nothing of a signal command's arguments, even where an alert quotes them", async () => {
  const command = ['sh', '-c', 'echo "bad password $0" >&2; exit 1', 'hunter2'];
  const signal = { kind: 'command' as const, command, timeoutMs: 60_000 };
  const { home } = idealHome({ sources: { signal, signalIntervalMs: 100 } });
  const { api, close } = await serving(home);
  await eventually(async () => {
    expect(JSON.stringify((await api.get('state')).alerts)).toContain('bad password hunter2');
    expect(JSON.stringify((await api.get('logs/timeline?id=1')).alerts)).toContain('status 1');
  });
  await close();
  expect(textOf(home.folder)).toContain('"signal":"command"');
  expect(textOf(home.folder)).not.toContain('hunter2');
});

it.each([
  ['nothing to follow', {}],
  ['a fixed target', { target: ROBOT }],
])('writes nothing while idle with %s', async (_, settings) => {
  const { disk, pass } = await started(settings);
  await pass(30_000);
  const { attemptCount } = disk;
  await pass(600_000);
  expect(disk.attemptCount).toBe(attemptCount);
});

it('hands every reading to the disk within 8.2 s, in one write for each 8 s', async () => {
  const { home, disk, hear, pass } = await started();
  const { attemptCount } = disk;
  for (let step = 1; step <= 400; step++) {
    await hear(-60);
    await pass(200);
    const writtenCount = textOf(home.folder).split('"kind":"reading"').length - 1;
    expect(step - writtenCount).toBeLessThanOrEqual(41);
  }
  expect(disk.attemptCount - attemptCount).toBeLessThanOrEqual(10);
});

it.each([
  ['ENOSPC', /disk is full\. Free some space/],
  ['EROFS', /disk is read-only\. Mount it/],
])('steers on with an alert after %s, and then writes what waited', async (failure, words) => {
  const { home, clock, station, commands, disk, pass, drive } = await started({});
  disk.failure = failure;
  await drive(20);
  await pass(200);
  const stopped = () => stateOf(station).alerts.find(({ code }) => code === 'LOG_STOPPED');
  expect(stopped()?.message).toMatch(words);
  await clock.finished(commands.steer({ bearingDeg: 200 }));
  expect(stateOf(station).beam?.bearingDeg).toBe(200);

  disk.failure = undefined;
  await eventually(async () => {
    await clock.advance(1000);
    expect(stopped()).toBeUndefined();
  });
  const { of, gaps } = await readLog(home);
  expect([of('reading').length, gaps]).toEqual([station.senses.readingCount, []]);
  expect(of('alerts').flatMap(({ alerts }) => alerts)).toContainEqual(
    expect.objectContaining({ code: 'LOG_STOPPED' }),
  );
});

it('goes on in a new file, with its settings, when its folder is deleted', async () => {
  const { home, station, hear, pass } = await started();
  rmSync(home.path('logs'), { recursive: true });
  await hear(-61);
  await pass(9000);
  const { summary, of } = await readLog(home);
  expect([summary.id, station.logFault]).toEqual([1, undefined]);
  expect(of('reading')).toMatchObject([{ rssiDbm: -61 }]);
  expect(of('settings')).toHaveLength(1);
});

it('is switched off and on by the configuration', async () => {
  const { home, clock, station, hear, pass } = await started({ log: { enabled: false, maxMb: 5 } });
  await hear(-50);
  await pass(9000);
  expect(existsSync(home.path('logs'))).toBe(false);
  for (const [enabled, rssiDbm] of [
    [true, -51],
    [false, -52],
    [true, -53],
  ] as const) {
    await clock.finished(station.change({ log: { enabled, maxMb: 5 } }));
    await pass(200);
    expect(await hear(rssiDbm)).toEqual({ accepted: true });
  }
  expect((await listLogs(home)).map(({ status }) => status)).toEqual(['ended', 'running']);
  const [first, second] = [await readLog(home, '1'), await readLog(home, '2')];
  expect([...first.of('reading'), ...second.of('reading')]).toMatchObject([
    { rssiDbm: -51 },
    { rssiDbm: -53 },
  ]);
  expect(first.of('beam').length).toBeGreaterThan(0);
});

it('begins a real outing when a real board replaces the simulated one', async () => {
  const { options, profile } = i2cRig('dac7678', { bus: { kind: 'i2c', device: '/dev/i2c-97' } });
  const { home, clock, station } = await started({}, { openers: options.openers });
  await clock.finished(station.configure({ board: profile }));
  await clock.advance(200);
  expect(await listLogs(home)).toMatchObject([
    { id: 1, simulated: true, status: 'ended' },
    { id: 2, simulated: false, status: 'running' },
  ]);
});

it("says that a demonstration's log is one", async () => {
  const { home, pass } = await started({}, { world: demoWorld });
  await pass(3000);
  const { summary, of } = await readLog(home);
  expect(summary).toMatchObject({ simulated: true, demo: true });
  expect(of('reading').length).toBeGreaterThan(10);
});

it('keeps its order, and corrects its date, when the clock is set', async () => {
  const { home, clock, hear, pass, stop } = await started();
  for (const n of indices(3)) {
    await hear(-60 - n);
    await pass(9000);
    clock.date = () => new Date((n === 0 ? 2 * START : START) + clock.nowMs());
  }
  await stop();
  const { summary, of } = await readLog(home);
  expect(Math.abs(Date.parse(summary.startedAt!) - START)).toBeLessThan(100);
  expect(of('reading').map(({ timeMs }) => Math.floor(timeMs / 9000))).toEqual([0, 1, 2]);

  const reset = new ManualClock();
  const parts = { clock: reset, sources: NO_SOURCES, newWorker: inlineWorker };
  await reset.finished((await reset.finished(Station.start(home, parts))).close());
  const logs = await listLogs(home);
  expect(logs.map(({ id, startedAt }) => `${id} ${startedAt?.slice(0, 4)}`)).toEqual([
    '1 2026',
    '2 1970',
  ]);
});
