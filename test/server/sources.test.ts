import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readConfig } from '../../src/home/config.js';
import { parsePositionSource, parseSignalSource } from '../../src/sources/settings.js';
import { demoWorld } from '../../src/station/demo.js';
import { call } from '../support/calls.js';
import { eventually } from '../support/eventually.js';
import { idealHome } from '../support/homes.js';
import { freeTcpPort, freeUdpPort } from '../support/loopback.js';
import { mockRobot, SITE } from '../support/mock-robot.js';
import { scratchFolder } from '../support/program.js';
import { serving } from '../support/serving.js';

const PEER = 'peer=02:00:00:ab:cd:ef';

it('tests a source, stores it over a flag, follows it and removes it', async () => {
  const { home } = idealHome({ site: { ...SITE, headingDeg: 0 } });
  const robot = await mockRobot('nmea');
  const wrong = `mavlink+udp://127.0.0.1:${robot.port}?timeoutMs=500`;
  const { api } = await serving(
    home,
    {},
    {
      flags: ({ server, sources }) => ({
        server: { ...server, port: 0 },
        sources: { ...sources, robot: parsePositionSource(wrong) },
      }),
    },
  );
  expect((await api.get('sources')).details).toMatchObject([{ flag: wrong, isStored: false }]);
  expect((await api.post('sources/test', {})).tests).toMatchObject([
    { role: 'robot', ok: false, detail: expect.stringContaining('NMEA sentences arrive') },
  ]);

  // The flag's source has the port, and must let go of it for the test.
  expect((await api.post('sources/test', { robot: robot.flag })).tests).toMatchObject([
    { ok: true, detail: expect.stringMatching(/positions a second.*38\.72°, -9\.189°/) },
  ]);
  expect(readConfig(home).sources.robot).toBeUndefined();
  expect((await api.get('state')).sources).toMatchObject([
    { label: expect.stringContaining('MAVLink') },
  ]);

  const view = await api.put('sources', { robot: robot.flag });
  expect(view).toMatchObject({
    robot: { kind: 'nmea+udp' },
    site: null,
    details: [{ isStored: true }],
  });
  expect(readConfig(home).sources.robot).toEqual(view.robot);
  await eventually(async () => expect((await api.get('state')).bearingDeg).toBeCloseTo(90, 0));

  await expect(api.put('sources', { site: view.robot })).rejects.toThrow(/400.*robot source has/);
  expect(await api.put('sources', { robot: null })).toMatchObject({ robot: null, details: [] });
  expect((await api.get('state')).sources).toEqual([]);
  expect(readConfig(home).sources.robot).toBeUndefined();
});

it('gives the cause of a test that fails', async () => {
  const { api } = await serving(idealHome().home);
  const { tests } = await api.post('sources/test', {
    robot: `nmea+tcp://127.0.0.1:${await freeTcpPort()}`,
    signal: 'proc:absent0',
  });
  expect(tests).toMatchObject([
    { role: 'robot', ok: false, detail: expect.stringContaining('Nothing answers') },
    { role: 'signal', ok: false, detail: expect.stringContaining('absent0') },
  ]);
});

it('leaves only the last of many changes open', async () => {
  const { station, api } = await serving(idealHome().home);
  const { inputs } = station.senses;
  const robot = await mockRobot('nmea');
  const other = `nmea+udp://127.0.0.1:${await freeUdpPort()}`;
  const use = (flag: string) =>
    inputs.use({ signalIntervalMs: 100, robot: parsePositionSource(flag) });
  await use(other);
  await Promise.all([use(robot.flag), use(other)]);
  expect(inputs.views).toMatchObject([{ label: expect.stringContaining(other.slice(11)) }]);
  expect((await api.post('sources/test', { robot: robot.flag })).tests).toMatchObject([
    { ok: true },
  ]);
});

it('runs no program and opens no file for a request, and says what to type instead', async () => {
  const folder = scratchFolder();
  const [ran, file, pipe, link] = ['ran', 'file', 'pipe', 'link'].map((name) => join(folder, name));
  writeFileSync(file, '');
  execFileSync('mkfifo', [pipe]);
  symlinkSync(file, link);
  const { home } = idealHome();
  const before = readConfig(home);
  const { port, api } = await serving(home);
  const paths = [
    file,
    pipe,
    link,
    `/dev/..${file}`,
    `/dev/serial/by-id/../../..${pipe}`,
    '/dev/null',
    'file',
  ];
  const requests = [
    { signal: `command:touch ${ran}` },
    { signal: { kind: 'command', command: ['touch', ran] } },
    { signal: 'iw:absent0' },
    { signal: `monitor:absent0?${PEER}` },
    { signal: `pcap:${pipe}?${PEER}` },
    { robot: `gpsd://127.0.0.1:${await freeTcpPort()}?device=${file}` },
    { robot: `nmea+udp://127.0.0.1:${await freeUdpPort()}`, signal: `command:touch ${ran}` },
    ...paths.flatMap((path) => [
      { robot: `nmea+serial://${path}` },
      { heading: { kind: 'mavlink+serial', path } },
    ]),
  ];
  for (const request of requests) {
    for (const [method, path] of [
      ['PUT', '/api/sources'],
      ['POST', '/api/sources/test'],
    ]) {
      const { status, json } = await call(port, method, path, request);
      expect([status, json.error.code], JSON.stringify(request)).toEqual([400, 'SOURCE_FORBIDDEN']);
    }
  }
  for (const path of [...paths, undefined])
    await expect(api.put('board', { name: 'arduino-dac7678', port: path })).rejects.toThrow(
      /400.*BOARD_PORT/,
    );
  await expect(api.put('board', { name: file })).rejects.toThrow(/400.*SCHEMA/);
  await expect(api.put('sources', { signal: 'proc:../../x' })).rejects.toThrow(/400.*SCHEMA/);
  await expect(api.put('sources', { signal: `iw:wlan1?${PEER}` })).rejects.toThrow(
    `run: espar sources --signal 'iw:wlan1?${PEER}'`,
  );
  expect(existsSync(ran)).toBe(false);
  expect(readConfig(home)).toEqual(before);
});

it("repeats no program's arguments", async () => {
  const flag = 'command:true --password hunter2';
  const { home } = idealHome({
    sources: { signal: parseSignalSource(flag), signalIntervalMs: 1000 },
  });
  const { port } = await serving(home);
  const answers = [
    await call(port, 'GET', '/api/sources'),
    await call(port, 'GET', '/api/state'),
    await call(port, 'PUT', '/api/sources', { signal: flag }),
  ];
  expect(answers[0].json.details).toMatchObject([{ flag: 'command:true …', isStored: true }]);
  expect(answers.map(({ text }) => text).join()).not.toContain('hunter2');
});

it('gives a demonstration no real source or board, and no next step', async () => {
  const { api } = await serving(idealHome().home, {}, { world: demoWorld });
  const robot = `nmea+udp://127.0.0.1:${await freeUdpPort()}`;
  await expect(api.put('sources', { robot })).rejects.toThrow(/400.*DEMO/);
  await expect(api.post('sources/test', { robot })).rejects.toThrow(/400.*DEMO/);
  await expect(api.put('board', { name: 'dac7678', bus: 9999 })).rejects.toThrow(/400.*DEMO/);
  expect((await api.get('setup')).next).toBeNull();
});
