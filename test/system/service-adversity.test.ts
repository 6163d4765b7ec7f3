import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { call } from '../support/calls.js';
import { eventually } from '../support/eventually.js';
import { PROGRAM } from '../support/launch.js';
import { Espar } from '../support/program.js';
import { notifySocket } from '../support/systemd.js';
import { tool } from '../support/tools.js';

const ESPAR = [process.execPath, PROGRAM];
const IS_ROOT = process.geteuid?.() === 0;

async function ready(env: NodeJS.ProcessEnv = {}) {
  const espar = new Espar(env);
  await espar.json('init --board simulated --antenna rovim-ideal');
  return espar;
}

/** Runs espar in a namespace of its own, which any user may make, once `script` has set it up. */
function apart(kind: '--net' | '--mount', script: string) {
  const unshare = [tool('unshare', 'util-linux'), '--map-root-user', kind];
  const { status, stderr } = spawnSync(unshare[0], [...unshare.slice(1), 'true']);
  if (status !== 0) throw new Error(`This test needs user namespaces to be allowed: ${stderr}`);
  return [...unshare, 'sh', '-ec', `${script}; exec "$@"`, 'sh', ...ESPAR];
}

const beside = (pid: number | undefined, kind: '--net' | '--mount') => [
  tool('nsenter', 'util-linux'),
  ...[`--target=${pid}`, '--user', '--preserve-credentials', kind],
];
const run = ([program, ...args]: string[]) => execFileSync(program, args, { encoding: 'utf8' });

it('starts with a 1970 clock, and is not upset when the clock is set', async () => {
  const systemd = await notifySocket();
  const espar = await ready(systemd.env);
  espar.write(
    'clock.cjs',
    `const now = Date.now;
    let offsetMs = now();
    process.on('SIGUSR2', () => (offsetMs = 0));
    globalThis.Date = class extends Date {
      constructor(...given) { super(...(given.length ? given : [now() - offsetMs])); }
      static now() { return now() - offsetMs; }
    };`,
  );
  espar.env.NODE_OPTIONS = '--require ./clock.cjs';
  const station = await espar.serve();
  const { api } = station;
  await station.says(/"time":"1970-/);
  const place = { latitudeDeg: 38.7, longitudeDeg: -9.1 };
  const { site } = await api.put('site', { ...place, headingDeg: 10, magnetic: true });
  expect(site.headingDeg).toBeCloseTo(9, 0);
  await api.post('target', { ...place, latitudeDeg: 38.69 });

  station.child.kill('SIGUSR2');
  await api.put('mode', { mode: 'position' });
  await station.says(/"time":"2\d{3}-.*mode is position/);
  await systemd.hears('WATCHDOG');
  const { bearingDeg, track } = await api.get('state');
  expect(bearingDeg).toBeCloseTo(180, 0);
  expect(track.fixAgeS).toBeLessThan(3600);
});

describe('with no network', () => {
  const offline = () => apart('--net', `${tool('ip', 'iproute2')} link set lo up`);
  /** Reserved for documentation, and here put on the private namespace's own loopback. */
  const ADDRESS = '192.0.2.1';

  it('starts and steers, though its source cannot be reached', async () => {
    const espar = await ready();
    espar.launcher = offline();
    const { child } = await espar.serve('--host', '0.0.0.0', '--robot', 'gpsd');
    espar.launcher = [...beside(child.pid, '--net'), ...ESPAR];
    await espar.json('steer 77');
    expect((await espar.json('status')).bearingDeg).toBe(77);
  });

  it('steers while it waits for its own address, and listens once that comes', async () => {
    const systemd = await notifySocket();
    const espar = await ready(systemd.env);
    espar.launcher = offline();
    const { child, says } = espar.start(`serve --host ${ADDRESS}`);
    await systemd.hears('READY', /./, 0);
    await systemd.hears('WATCHDOG', /^Steering$/);
    await says(/no address 192\.0\.2\.1 yet/);
    const inside = beside(child.pid, '--net');
    run([...inside, tool('ip', 'iproute2'), 'address', 'add', ADDRESS, 'dev', 'lo']);
    await says(/The station is running/);
    espar.launcher = [...inside, ...ESPAR];
    expect((await espar.json('steer 20')).bearingDeg).toBe(20);
  });

  it('stops cleanly during that wait, and does not wait outside systemd', async () => {
    const espar = await ready((await notifySocket()).env);
    espar.launcher = offline();
    const { child, says, ended } = espar.start(`serve --host ${ADDRESS}`);
    await says(/no address/);
    child.kill('SIGTERM');
    expect((await ended).status).toBe(0);
    delete espar.env.NOTIFY_SOCKET;
    expect((await espar.run(`serve --host ${ADDRESS}`)).status).toBe(2);
  });
});

describe('on a small disk', () => {
  const FILL = 'cat /dev/zero > "$ESPAR_HOME/filler" 2>/dev/null || true';

  function onSmallDisk(espar: Espar, then: string) {
    cpSync(espar.home, join(espar.folder, 'seed'), { recursive: true });
    const mount = `${tool('mount', 'mount')} -t tmpfs -o size=2m small "$ESPAR_HOME"`;
    espar.launcher = apart('--mount', `${mount}; cp -R seed/. "$ESPAR_HOME"; ${then}`);
  }

  it.each([
    ['full', FILL],
    ['read-only', 'mount -o remount,bind,ro "$ESPAR_HOME"'],
  ])('starts with no table, steers and stops when it is %s', async (fault, script) => {
    const espar = await ready();
    onSmallDisk(espar, script);
    const station = await espar.serve();
    const { api } = station;
    await api.put('site', { latitudeDeg: 1, longitudeDeg: 2, headingDeg: 30 });
    const { beam, warnings } = await api.put('beam', { bearingDeg: 100, nullsDeg: [200] });
    expect(beam).toMatchObject({ azimuthDeg: 70, nulls: [{ bearingDeg: 200 }] });
    expect(warnings.join()).toContain(`the disk is ${fault}`);
    const { launcher } = espar;
    espar.launcher = [...beside(station.child.pid, '--mount'), ...ESPAR];
    expect((await espar.json('status')).beam).toEqual(beam);
    espar.launcher = launcher;
    expect((await station.stop()).status).toBe(0);

    const locked = await espar.serve('--require-token');
    await locked.says(/cannot show this token/);
    expect((await call(locked.port, 'GET', '/api/health')).status).toBe(200);
    expect((await call(locked.port, 'GET', '/api/state')).status).toBe(401);
  });

  it('stops the log with an alert when the disk fills, and resumes it once there is room', async () => {
    const espar = await ready();
    await espar.json('table build');
    onSmallDisk(espar, 'true');
    const { api, child, state, port } = await espar.serve();
    const inside = beside(child.pid, '--mount');
    const filler = join(espar.home, 'filler');
    await api.get('logs');
    run([...inside, 'sh', '-c', 'cat /dev/zero > "$0" 2>/dev/null || true', filler]);
    // More than fits in the rest of the file's last page.
    for (let n = 0; n < 1500; n++)
      await api.post('signal', { rssiDbm: -40 - ((n * n) % 4999) / 100 });
    const stopped = async () => (await state()).alerts.find(({ code }) => code === 'LOG_STOPPED');
    await eventually(async () => expect((await stopped())?.message).toContain('the disk is full'));
    expect((await api.put('beam', { bearingDeg: 100 })).beam.bearingDeg).toBe(100);

    run([...inside, 'rm', filler]);
    await eventually(async () => expect(await stopped()).toBeUndefined());
    expect((await api.get('logs/timeline?id=last')).gaps).toEqual([]);
    const { text } = await call(port, 'GET', '/api/logs/export.csv?id=last');
    expect(text.trimEnd().split('\n')).toHaveLength(1501);
  });

  it('keeps no half of a file when the disk fills, and remembers again once there is room', async () => {
    const espar = await ready();
    onSmallDisk(espar, `${FILL}; truncate -s -4096 "$ESPAR_HOME/filler"`);
    const station = await espar.serve();
    const { api } = station;
    const inside = beside(station.child.pid, '--mount');
    expect(run([...inside, 'ls', '-A', join(espar.home, 'tables')])).toBe('');
    expect((await api.put('beam', { bearingDeg: 1 })).warnings.join()).toContain('is full');
    run([...inside, 'rm', join(espar.home, 'filler')]);
    await api.put('beam', { bearingDeg: 2 });
    await eventually(() =>
      expect(run([...inside, 'cat', join(espar.home, 'state.json')])).toContain('"bearingDeg":2'),
    );
  });
});

it("leaves all that it writes to the home folder's owner, even when run by root", async () => {
  const espar = await ready();
  const owner = IS_ROOT ? 65_534 : process.geteuid!();
  for (const name of ['.', 'config.json', 'first-run.json'])
    chownSync(join(espar.home, name), owner, -1);
  await espar.json('token');
  await espar.json('site 5 6');
  const station = await espar.serve();
  await espar.json('steer 10');
  const names = readdirSync(espar.home, { recursive: true, encoding: 'utf8' });
  expect(names).toEqual(expect.arrayContaining(['token.json', 'state.json', 'tables']));
  expect(names.filter((name) => statSync(join(espar.home, name)).uid !== owner)).toEqual([]);
  expect(statSync(join(espar.home, 'token.json')).mode & 0o777).toBe(0o600);
  await station.stop();
});

it('refuses a home folder that it may not enter, instead of simulating', async () => {
  const espar = await ready();
  chmodSync(espar.home, 0);
  onTestFinished(() => chmodSync(espar.home, 0o700));
  const powerless = IS_ROOT ? [tool('setpriv', 'util-linux'), '--bounding-set=-all'] : [];
  espar.launcher = [...powerless, ...ESPAR];
  expect(await espar.run('steer 10')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('as its owner'),
  });
});
