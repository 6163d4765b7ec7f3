import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { expect, it } from 'vitest';
import { timelineSchema } from '../../src/tasks/log/timeline.js';
import { call } from '../support/calls.js';
import { eventually } from '../support/eventually.js';
import { idealHome } from '../support/homes.js';
import { writeDrive } from '../support/logs.js';
import { serving } from '../support/serving.js';

const PATHS = ['logs', 'logs/timeline?id=1', 'logs/export.csv?id=1', 'logs/export.mcap?id=1'];

it('lists, thins and exports the running outing, up to its latest reading', async () => {
  const { api, url } = await serving(idealHome().home);
  await api.put('beam', { bearingDeg: 30 });
  await api.post('signal', { rssiDbm: -67 });
  expect(await api.get('logs')).toMatchObject({
    logs: [{ id: 1, status: 'running', readingCount: 1 }],
  });
  const { moments } = timelineSchema.parse(await api.get('logs/timeline?id=last'));
  expect(moments.at(-1)).toMatchObject({ levelDbm: -67, beamDeg: 30, mode: 'manual' });
  const csv = await fetch(`${url}/api/logs/export.csv?id=1`);
  expect(csv.headers.get('content-disposition')).toBe('attachment; filename="espar-log-1.csv"');
  expect(await csv.text()).toContain(',-67,,manual,30,beam,');
  expect(await (await fetch(`${url}/api/logs/export.mcap?id=1`)).text()).toMatch(
    /^.MCAP0[^]*MCAP0\r\n$/,
  );
  const { paths } = await api.get('openapi.json');
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(PATHS.map((one) => `/api/${one.split('?')[0]}`)),
  );
});

it('asks for the token, logs none, and refuses a wrong id or span', async () => {
  const { port, token } = await serving(idealHome().home, { requireToken: true });
  const ask = (path: string) =>
    call(port, 'GET', `/api/${path}`, undefined, { authorization: `Bearer ${token}` });
  for (const path of PATHS) {
    expect((await call(port, 'GET', `/api/${path}`)).status).toBe(401);
    expect(await ask(path)).toMatchObject({
      status: 200,
      text: expect.not.stringContaining(token!),
    });
  }
  for (const [query, code] of [
    ['id=../token', 'SCHEMA'],
    ['', 'SCHEMA'],
    ['id=9', 'LOG_UNKNOWN'],
    ['id=1&fromS=9999', 'LOG_SPAN'],
    ['id=1&fromS=2&toS=1', 'LOG_SPAN'],
  ]) {
    expect(await ask(`logs/export.csv?${query}`)).toMatchObject({
      status: 400,
      json: { error: { code } },
    });
  }
});

it('steers beside downloads that stall, refuses a fifth, and recovers when they leave', async () => {
  const { home } = idealHome();
  await writeDrive(home, { lengthS: 15_000, blockS: 300, hasFixes: false });
  const { api, url, port } = await serving(home);
  const stalled: IncomingMessage[] = [];
  for (let n = 0; n < 4; n++)
    stalled.push((await once(get(`${url}/api/logs/export.mcap?id=1`), 'response'))[0]);
  expect((await api.put('beam', { bearingDeg: 12 })).bearingDeg).toBe(12);
  expect((await call(port, 'GET', '/api/logs/timeline?id=2')).status).toBe(409);
  for (const response of stalled) response.destroy();
  await eventually(() => api.get('logs/timeline?id=2'));
});
