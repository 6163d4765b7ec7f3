import { expect, it, onTestFinished } from 'vitest';
import { Random } from '../../common/random.js';
import type { ConfigChange } from '../../src/home/config.js';
import type { FeedState } from '../../src/sources/position/feed-status.js';
import { Commands } from '../../src/station/commands.js';
import { PeakHold } from '../../src/station/observe/peak-hold.js';
import { stateOf } from '../../src/station/state.js';
import { Station, type StationOptions } from '../../src/station/station.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { idealHome } from '../support/homes.js';
import { SITE } from '../support/places.js';
import { inlineWorker } from '../support/workers.js';

const ROBOT = movedBy(SITE, 120, 80);

async function tracking(mode, config: ConfigChange = {}, options: StationOptions = {}) {
  const { home } = idealHome({ site: { ...SITE, headingDeg: 0 }, ...config });
  const [clock, random] = [new ManualClock(), new Random(1)];
  const station = await clock.finished(
    Station.start(home, { clock, newWorker: inlineWorker, ...options }),
  );
  onTestFinished(() => clock.finished(station.close()));
  const commands = new Commands(station);
  await clock.finished(commands.setMode(mode));
  const state = () => stateOf(station);
  const codes = () => state().alerts.map(({ code }) => code);
  /** @returns the codes after each tenth of a second */
  async function pass(
    timeS: number,
    posts: { fixes?: boolean; levels?: 'heard' | 'unheard' } = {},
  ) {
    const seen: string[] = [];
    for (let n = 0; n < 10 * timeS; n++) {
      if (posts.fixes && n % 10 === 0) await clock.finished(station.senses.postFix(ROBOT));
      await clock.advance(100);
      const dbm = Math.round(-65 + station.senses.beamView!.gainsDb[120] + random.normal(1));
      if (posts.levels)
        await clock.finished(
          station.senses.postReading(posts.levels === 'heard' ? dbm : undefined),
        );
      seen.push(codes().join());
    }
    return seen;
  }
  return { station, commands, clock, state, codes, pass };
}

it('holds, and then waits, when the fixes stop, and keeps the last of them', async () => {
  const { state, codes, pass, clock, commands } = await tracking('position');
  expect(state()).toMatchObject({ activity: 'waiting', alerts: [], lastSeen: { fix: null } });
  await pass(5, { fixes: true });
  expect(state()).toMatchObject({ activity: 'following', alerts: [] });
  await pass(6);
  expect([state().activity, codes()]).toEqual(['holding', ['ROBOT_LOST']]);
  await clock.advance(600_000);
  expect([state().activity, codes()]).toEqual(['waiting', ['ROBOT_LOST']]);
  await clock.finished(commands.setMode('omni'));
  const fix = { ...ROBOT, bearingDeg: 120, rangeM: 80 };
  expect(state()).toMatchObject({ activity: null, alerts: [], lastSeen: { fix, signal: null } });
  expect(state().lastSeen.fix!.ageS).toBeGreaterThan(606);
});

it('searches only while a radio is read, and keeps the bearing that was last heard', async () => {
  const { state, codes, pass } = await tracking('signal');
  await pass(10, { levels: 'heard' });
  expect(state().activity).toBe('following');
  await pass(7, { levels: 'unheard' });
  expect([state().activity, codes()]).toEqual(['searching', ['ROBOT_LOST']]);
  expect(Math.abs(state().lastSeen.signal!.bearingDeg - 120)).toBeLessThan(10);
  await pass(5);
  expect(state().activity).toBe('waiting');
  await pass(2, { levels: 'heard' });
  expect([state().activity, codes()]).toEqual(['following', []]);
});

it('names the source that has stopped while the other carries on', async () => {
  const { state, codes, pass } = await tracking('auto');
  expect(new Set(await pass(10, { fixes: true, levels: 'heard' }))).toEqual(new Set(['']));
  await pass(8, { levels: 'heard' });
  expect(state()).toMatchObject({
    activity: 'following',
    alerts: [{ code: 'SOURCE_DEAD', message: expect.stringContaining("robot's position") }],
    warnings: [],
  });
  await pass(1, { fixes: true, levels: 'heard' });
  expect(codes()).toEqual([]);
});

it('raises one alarm for a robot whose sources stop, and start again, a little apart', async () => {
  const { pass } = await tracking('auto');
  await pass(10, { fixes: true, levels: 'heard' });
  const seen = [
    ...(await pass(10)),
    ...(await pass(2, { levels: 'heard' })),
    ...(await pass(8, { fixes: true, levels: 'heard' })),
  ];
  expect(seen.filter((codes, n) => codes !== seen[n - 1])).toEqual(['', 'ROBOT_LOST', '']);
});

it('loses a robot at a fixed target by its level, and does not take the target for its position', async () => {
  const { state, codes, pass } = await tracking('auto', { target: ROBOT });
  await pass(10, { levels: 'heard' });
  await pass(7, { levels: 'unheard' });
  expect([codes(), state().lastSeen.fix]).toEqual([['ROBOT_LOST'], null]);
});

it('raises a failed source in any mode, and none for one that is connecting', async () => {
  const feed = { label: 'compass', state: {} as FeedState, close: () => Promise.resolve() };
  const sources = { position: (role) => (role === 'heading' ? feed : undefined), signal() {} };
  const { codes } = await tracking('omni', {}, { sources } as StationOptions);
  const seen = (['connecting', 'live', 'silent', 'failed'] as const).map((status) => {
    feed.state = { status, detail: 'Why.', dropped: 0 };
    return codes().join();
  });
  expect(seen).toEqual(['', '', 'SOURCE_DEAD', 'SOURCE_DEAD']);
});

it('holds a breach of the EIRP limit through probes, and ends it with the setting', async () => {
  const { station, state, codes, pass, clock } = await tracking('signal');
  await pass(5, { levels: 'heard' });
  // A limit that some beams breach, and others do not.
  await clock.finished(station.change({ radio: { transmitPowerDbm: 10, eirpLimitDbm: 90 } }));
  const eirpsDbm: number[] = [];
  while (eirpsDbm.length < 30) {
    await pass(0.1, { levels: 'heard' });
    eirpsDbm.push(state().radio.eirpDbm!);
  }
  const eirpLimitDbm = Math.min(...eirpsDbm) + 0.1;
  expect(Math.max(...eirpsDbm)).toBeGreaterThan(eirpLimitDbm);
  await clock.finished(station.change({ radio: { eirpLimitDbm } }));
  expect(new Set(await pass(20, { levels: 'heard' }))).toEqual(new Set(['EIRP_OVER_LIMIT']));
  await clock.finished(station.change({ radio: { transmitPowerDbm: 0 } }));
  expect(codes()).toEqual([]);
});

it('holds a peak for one to two spans', () => {
  const hold = new PeakHold(10);
  const added = [
    [5, 9],
    [1, 10],
    [2, 19],
    [0, 20],
    [-1, 50],
  ];
  expect(added.map(([value, nowMs]) => hold.add(value, nowMs))).toEqual([5, 5, 5, 2, -1]);
});
