import { writeFileSync } from 'node:fs';
import type { NetworkInterfaceInfo } from 'node:os';
import { expect, it } from 'vitest';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { systemClock } from '../../common/clock.js';
import { readConfig, updateConfig } from '../../src/home/config.js';
import { Home } from '../../src/home/home.js';
import { reachableHosts } from '../../src/server/sign-in-routes.js';
import type { FirstRun } from '../../src/tasks/first-run.js';
import { i2cRig } from '../boards/rig.js';
import { apiAt } from '../support/calls.js';
import { idealHome } from '../support/homes.js';
import { SITE } from '../support/mock-robot.js';
import { SMALL } from '../support/model-board.js';
import { scratchFolder } from '../support/program.js';
import { serving } from '../support/serving.js';
import { OWN_BUS } from '../support/systemd.js';

const statuses = ({ steps }: FirstRun) => steps.map(({ status }) => status).join(' ');

it('lists what is missing, in order, and keeps what was chosen or skipped over a restart', async () => {
  const { home } = idealHome();
  const { api, close } = await serving(home);
  expect(statuses(await api.get('setup'))).toBe(
    'missing unneeded missing missing missing missing missing',
  );
  await expect(api.put('setup', { skip: ['board'] })).rejects.toThrow(/400/);
  const nextAfter = async (done: Promise<unknown>) =>
    (await done.then(() => api.get('setup'))).next;
  expect(await nextAfter(api.put('board', { name: 'simulated' }))).toBe('site');
  expect(await nextAfter(api.put('site', SITE))).toBe('sources');
  expect(await nextAfter(api.put('setup', { skip: ['sources'] }))).toBe('heading');
  expect(await nextAfter(api.put('site', { headingDeg: 0 }))).toBe('calibration');
  await api.put('mode', { mode: 'manual' });
  expect(await nextAfter(api.put('setup', { skip: ['calibration'] }))).toBe('tracking');
  expect(await nextAfter(api.post('setup/finish'))).toBeNull();
  expect((await api.get('state')).mode).toBe('auto');
  await api.put('mode', { mode: 'manual' });
  await close();
  const again = await serving(home);
  expect(statuses(await again.api.get('setup'))).toBe(
    'done unneeded done skipped done skipped done',
  );
  writeFileSync(home.path('first-run.json'), '{');
  expect((await again.api.get('setup')).next).toBe('board');
});

/** A station that goes over to a model board whose amplifiers are out by this ratio. */
async function onNewBoard(ratio: number, maxV = 20) {
  const rig = i2cRig('dac7678', OWN_BUS, 3);
  rig.circuit.distort = (volts) => volts.map((one) => ratio * one);
  const home = new Home(scratchFolder());
  updateConfig(home, {
    antenna: SMALL,
    board: { ...BOARD_PROFILES.simulated.profile, limits: { minV: 0, maxV } },
  });
  const { api } = await serving(home, {}, { openers: rig.options.openers });
  const { revision } = await api.put('board', {
    name: 'dac7678',
    bus: Number(OWN_BUS.bus.device.split('-')[1]),
  });
  const meter = (element: number, readings: object[]) =>
    api.put('board/metering', { revision, element, readings });
  return { ...rig, home, api, revision, meter, highestV: () => Math.max(0, ...rig.history.flat()) };
}

it('meters a board whose gain is 18% high without passing its limit, and trims it', async () => {
  const { api, home, meter, revision, diodeVolts, highestV } = await onNewBoard(1.18, 15);
  expect(highestV()).toBe(0);
  expect(await api.get('state')).toMatchObject({
    mode: 'manual',
    simulated: false,
    board: { maxV: 15 },
  });
  expect((await api.get('setup')).next).toBe('trim');
  const readings: object[][] = [[], [], []];
  for (const [k, row] of readings.entries()) {
    for (let askedV; (askedV = (await meter(k + 1, row)).askedV) !== null;) {
      const meteredV = diodeVolts()[k];
      await expect(meter(k + 1, [...row, { askedV, meteredV: 10 * meteredV }])).rejects.toThrow(
        `Element ${k + 1} has a reading`,
      );
      expect(diodeVolts()[k]).toBe(meteredV);
      row.push({ askedV, meteredV });
    }
  }
  await expect(api.put('board/trim', { revision, readings: readings.slice(1) })).rejects.toThrow(
    /3 elements/,
  );
  await api.put('board/trim', { revision, readings });
  await api.put('bias', { volts: [15, 10, 5] });
  expect(diodeVolts()).toEqual([15, 10, 5].map((volts) => expect.closeTo(volts, 1)));
  expect(highestV()).toBeLessThanOrEqual(15);
  expect((await api.get('setup')).next).toBe('site');

  // Neither a second tap nor choosing the board again spoils the trim.
  const { board } = readConfig(home);
  await expect(api.put('board/trim', { revision, readings })).rejects.toThrow(/has changed/);
  await api.put('board', { name: 'dac7678' });
  expect(readConfig(home).board).toEqual(board);
});

it('goes no higher once the first reading shows a wrong amplifier', async () => {
  const { meter, diodeVolts, highestV } = await onNewBoard(2);
  const { askedV } = await meter(1, []);
  await expect(meter(1, [{ askedV, meteredV: diodeVolts()[0] }])).rejects.toThrow(/too far off/);
  expect(highestV()).toBeCloseTo(4, 1);
});

it('trades a code for the token once, and only while it is fresh', async () => {
  let aheadMs = 0;
  const clock = { ...systemClock, nowMs: () => systemClock.nowMs() + aheadMs };
  const { api, port, token } = await serving(idealHome().home, { requireToken: true }, { clock });
  const owner = apiAt(port, { authorization: `Bearer ${token}` });
  await expect(api.post('sign-in/code')).rejects.toThrow(/401/);
  await expect(api.put('sources', {})).rejects.toThrow(/401/);
  const [first, second] = [await owner.post('sign-in/code'), await owner.post('sign-in/code')];
  await expect(api.post('sign-in', { code: 'guess' })).rejects.toThrow(/400/);
  expect(await api.post('sign-in', { code: first.code })).toEqual({ token });
  await expect(api.post('sign-in', { code: first.code })).rejects.toThrow(/has been used/);
  aheadMs = 1000 * second.lifeS;
  await expect(api.post('sign-in', { code: second.code })).rejects.toThrow(/400/);
});

it('offers a phone the addresses that it can reach, the likeliest first', () => {
  const at = (address: string, internal = false) =>
    ({
      address,
      internal,
      family: address.includes(':') ? 'IPv6' : 'IPv4',
    }) as NetworkInterfaceInfo;
  const interfaces = () => ({
    lo: [at('127.0.0.1', true)],
    docker0: [at('172.17.0.1')],
    eth0: [at('192.0.2.5'), at('fe80::1'), at('2001:db8::5')],
    wlan0: [at('198.51.100.7')],
  });
  expect(reachableHosts('0.0.0.0', interfaces)).toEqual([
    '198.51.100.7',
    '192.0.2.5',
    '172.17.0.1',
  ]);
  expect(reachableHosts('::', interfaces)).toEqual([
    '198.51.100.7',
    '192.0.2.5',
    '2001:db8::5',
    '172.17.0.1',
  ]);
  expect(reachableHosts('192.0.2.5', interfaces)).toEqual(['192.0.2.5']);
  expect(reachableHosts('127.0.0.1', interfaces)).toEqual([]);
});
