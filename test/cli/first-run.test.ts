import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { eventually } from '../support/eventually.js';
import { freeTcpPort } from '../support/loopback.js';
import { mockRobot } from '../support/mock-robot.js';
import { Espar, snapshot } from '../support/program.js';
import { scanTerminal } from '../support/qr.js';

async function initialised() {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal');
  return espar;
}

it('leads from init to tracking, one command after another', async () => {
  const [espar, robot] = [new Espar(), await mockRobot('mavlink')];
  for (const [words, next] of [
    ['init --antenna rovim-ideal', 'init --board'],
    ['init --board simulated', 'site'],
    ['site 38.72 -9.19', 'sources'],
    [`sources --robot ${robot.flag}`, 'heading'],
    ['heading 0', 'calibrate'],
    ['setup --skip calibration', 'serve'],
    ['status', 'serve'],
  ])
    expect((await espar.run(words)).stdout, words).toContain(`Next: espar ${next}`);
  await espar.json('setup --dismiss');
  expect((await espar.run('status')).stdout).not.toContain('Next:');
  expect((await espar.json('setup --remind')).isDismissed).toBe(false);
  const station = await espar.serve();
  await eventually(async () => expect((await station.state()).bearingDeg).toBeCloseTo(90, 0));
  expect(await espar.json('setup')).toEqual(await station.api.get('setup'));
  expect((await espar.run('status')).stdout).not.toContain('Next:');
});

it.each([false, true])(
  'tests, stores and removes sources; with a station: %s',
  async (isServed) => {
    const [espar, robot] = [await initialised(), await mockRobot('nmea')];
    const absent = `nmea+tcp://127.0.0.1:${await freeTcpPort()}`;
    espar.configure({ sources: { heading: absent } });
    const station = isServed
      ? await espar.serve('--robot', robot.flag, '--site-source', absent)
      : undefined;
    const signal = ['--signal', 'command:sh -c "echo -61" hunter2'];
    const before = espar.read('home/config.json');
    const tried = await espar.run([
      'sources',
      '--test',
      '--robot',
      robot.flag,
      '--site',
      absent,
      ...signal,
    ]);
    expect(tried.status).toBe(3);
    expect(tried.stdout).toMatch(
      /ok +robot .*\n +FAIL +site .*Nothing answers.*\n +ok +signal .*-61 dBm/,
    );
    expect(await espar.run('sources --robot nmea+udp://x:0')).toMatchObject({ status: 2 });
    expect(espar.read('home/config.json')).toBe(before);

    const stored = await espar.run([
      'sources',
      '--robot',
      robot.flag,
      '--remove',
      'site',
      ...signal,
    ]);
    expect(stored.stdout + stored.stderr).not.toContain('hunter2');
    expect((await espar.json('sources')).details).toMatchObject([
      { role: 'robot', flag: robot.flag, isStored: true },
      { role: 'heading', flag: absent, isStored: true },
      { role: 'signal', flag: 'command:sh …', isStored: true },
    ]);
    if (station) await eventually(async () => expect((await station.state()).rssiDbm).toBe(-61));
    await espar.json('sources --remove heading');
    expect((await espar.json('sources --test')).tests).toMatchObject([{ ok: true }, { ok: true }]);
    expect(JSON.stringify(await station?.stop()) ?? '').not.toContain('hunter2');
  },
);

it('finds a demonstration, unless the home has a real board', async () => {
  const espar = new Espar();
  const demo = await espar.serve('--demo', '--port=0');
  expect(existsSync(espar.home)).toBe(false);
  expect(await espar.json('status')).toMatchObject({
    demo: true,
    simulated: true,
    station: { url: demo.url },
  });
  expect((await espar.run('steer 200')).stderr).toContain(
    `goes to the demonstration at ${demo.url}`,
  );
  await espar.json('heading 30');
  expect(await demo.state()).toMatchObject({
    mode: 'manual',
    bearingDeg: 200,
    site: { headingDeg: 30 },
  });
  expect(await espar.run('sources --signal proc:absent0')).toMatchObject({ status: 2 });
  expect(snapshot(espar.home)).toEqual({});
  expect((await new Espar().json('status')).station).toBeNull();

  await espar.json('init --board dac7678 --bus 9999');
  const steered = await espar.run('steer 10');
  expect(steered).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('not on the demonstration'),
  });
  expect(await demo.state()).toMatchObject({ simulated: true, bearingDeg: 200 });
  await demo.stop();
  expect((await espar.run('site')).stderr).toBe('');
});

it('prints a QR code that scans in any colours, and never holds the token', async () => {
  const espar = await initialised();
  const { token } = await espar.json('token');
  expect((await espar.run('token --qr')).stderr).toContain('start "espar serve --host 0.0.0.0"');
  const station = await espar.serve('--require-token');
  expect(await espar.run('token')).toEqual({ status: 0, stdout: `${token}\n`, stderr: '' });
  expect(await espar.json('token')).toEqual({ token });
  expect(await espar.run('token --qr')).toMatchObject({
    stdout: `${token}\n`,
    stderr: expect.stringContaining('only on loopback'),
  });

  const { stdout } = await espar.run('token --address 127.0.0.1');
  const url = scanTerminal(stdout, 'dark') ?? '';
  expect(scanTerminal(stdout, 'light')).toBe(url);
  const [page, code] = url.split('#sign-in=');
  expect(page).toBe(`${station.url}/`);
  expect(url).not.toContain(token);
  expect(await station.api.post('sign-in', { code })).toEqual({ token });
  expect((await espar.run('token --renew --qr')).stderr).toContain('Restart it');
  expect(JSON.stringify(await station.stop())).not.toMatch(new RegExp(`${token}|${code}`));
});
