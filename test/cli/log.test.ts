import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Home } from '../../src/home/home.js';
import { eventually } from '../support/eventually.js';
import { logFiles, writeDrive } from '../support/logs.js';
import { Espar } from '../support/program.js';

it("exports a running outing, and opens and replays a killed station's", async () => {
  const espar = new Espar();
  await espar.json('init --board simulated --antenna rovim-ideal');
  await espar.json('site 38.7 -9.1');
  const { api, child, ended } = await espar.serve();
  await api.put('mode', { mode: 'position' });
  await api.post('target', { latitudeDeg: 38.699, longitudeDeg: -9.1 });
  await api.post('signal', { rssiDbm: -61 });
  await espar.json('log export last --output running.csv');
  expect(espar.read('running.csv')).toContain(',-61,');
  expect((await espar.json('log list')).logs).toMatchObject([{ id: 1, status: 'running' }]);

  // Nothing asks for this one to be written.
  await api.post('signal', { rssiDbm: -62 });
  const [path] = logFiles(espar.home);
  await eventually(() => expect(String(gunzipSync(readFileSync(path)))).toContain('"rssiDbm":-62'));
  child.kill('SIGKILL');
  await ended;

  const killed = { id: 1, status: 'interrupted', readingCount: 2, fixCount: 1, simulated: true };
  expect((await espar.json('log list')).logs).toMatchObject([killed]);
  expect((await espar.run('log list')).stdout).toMatch(/ 2 +1 +0\.00 +simulated, interrupted/);
  const replay = await espar.json('log replay 1 --mode position');
  expect(replay).toMatchObject({ readingCount: 2, fixCount: 1, simulated: true, gaps: [] });
  expect(replay.points.at(-1).bearingDeg).toBeCloseTo(180, 0);
  await (await espar.serve()).stop();
  expect((await espar.json('log list')).logs).toMatchObject([killed, { id: 2, status: 'ended' }]);
});

it('replaces a file only when told to, tells of damage, and refuses bad input with a fix', async () => {
  const espar = new Espar();
  const refuses = async (words: string, fix: string) =>
    expect(await espar.run(words)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(fix),
    });
  expect(await espar.json('log list')).toEqual({ logs: [] });
  await refuses('log export last -o a.csv', 'espar serve');
  await writeDrive(new Home(espar.home), { lengthS: 40 });
  espar.write('a.CSV', 'mine');
  mkdirSync(join(espar.folder, 'b.csv'));
  await refuses('log export 1 -o a.CSV', '--force');
  await refuses('log export 1 -o b.csv --force', 'Name a file');
  await refuses('log export 1 -o a.txt', '.csv or .mcap');
  await refuses('log export 2 -o c.csv', 'espar log list');
  await refuses('log replay 1 --from 41', 'runs from 0 s to 40 s');
  expect(espar.read('a.CSV')).toBe('mine');

  const [path] = logFiles(espar.home);
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 9));
  const { status, stderr } = await espar.run('log export 1 -o a.CSV --force');
  expect([status, stderr]).toEqual([0, expect.stringContaining('damaged from 16 s to 24 s')]);
  expect(espar.read('a.CSV').trimEnd().split('\n')).toHaveLength(161);
  expect(await espar.json('log export 1 -o c.mcap')).toMatchObject({ id: 1, format: 'mcap' });
  expect(readdirSync(espar.folder).sort()).toEqual(['a.CSV', 'b.csv', 'c.mcap', 'home']);
});

it("finds a running demonstration's log, which leaves the home folder's alone", async () => {
  const espar = new Espar();
  await writeDrive(new Home(espar.home), { lengthS: 8 });
  const { logs } = await espar.json('log list');
  const demonstration = await espar.serve('--demo');
  expect((await espar.json('log list')).logs).toMatchObject([{ demo: true, simulated: true }]);
  await demonstration.stop();
  expect(await espar.json('log list')).toEqual({ logs });
});
