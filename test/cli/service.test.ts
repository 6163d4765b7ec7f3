import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { BoardName } from '../../boards/profiles.js';
import { configSchema } from '../../src/home/config.js';
import { Home } from '../../src/home/home.js';
import { planService } from '../../src/service/service.js';
import { edited } from '../boards/rig.js';
import { PROGRAM } from '../support/launch.js';
import { Espar, scratchFolder } from '../support/program.js';

const PLACES = { node: '/usr/bin/node', program: '/usr/lib/node_modules/espar/dist/espar.js' };
const homeAt = (folder: string) => ({ folder, isNamed: true }) as Home;

function planned(board: BoardName, settings = {}, request = {}, home = homeAt('/var/lib/espar')) {
  const config = configSchema.parse({ board: edited(board), ...settings });
  const service = planService(home, config, { ...PLACES, ...request });
  const values = (key: string) =>
    [...service.unit.matchAll(new RegExp(`^${key}=(.*)`, 'gm'))].map(([, value]) => value);
  return { ...service, values };
}

it('grants only what the board and the sources need', () => {
  const bare = planned('simulated');
  expect(bare).toMatchObject({ user: 'espar', groups: [] });
  expect(bare.values('PrivateDevices')).toEqual(['yes']);
  expect(bare.values('CapabilityBoundingSet')).toEqual(['']);
  expect(planned('dac7678').values('DeviceAllow')).toEqual(['char-i2c rw']);
  expect(planned('arduino-dac7678').groups).toEqual(['dialout']);
  expect(planned('simulated', {}, { analyser: true }).groups).toEqual(['dialout']);
  const robot = { kind: 'mavlink+serial', path: '/dev/ttyUSB0' };
  expect(planned('simulated', { sources: { robot } }).groups).toEqual(['dialout']);
  const sources = { heading: { kind: 'nmea+serial', path: '/dev/rfcomm0' } };
  const full = planned('mcp4728', { sources, server: { port: 80 } }, { groups: ['gpio'] });
  expect(full.values('SupplementaryGroups')).toEqual(['i2c dialout gpio']);
  expect(full.values('DeviceAllow')).toContain('/dev/rfcomm0 rw');
  expect(full.values('AmbientCapabilities')).toEqual(['CAP_NET_BIND_SERVICE']);
  expect(full.steps).toContain('sudo usermod -aG i2c,dialout,gpio espar');
});

it('lets tcpdump open a packet socket, and only for a monitor source', () => {
  const peer = '02:00:00:ab:cd:ef';
  const sources = { signal: { kind: 'monitor', interface: 'mon0', peer } };
  const { values } = planned('simulated', { sources });
  expect(values('AmbientCapabilities')).toEqual(['CAP_NET_RAW']);
  expect(values('CapabilityBoundingSet')).toEqual(['CAP_NET_RAW']);
  expect(values('RestrictAddressFamilies')[0]).toContain('AF_PACKET');
  expect(planned('pigpio', { sources }).values('CapabilityBoundingSet')[0]).toMatch(
    /CAP_NET_RAW CAP_SETUID CAP_SETGID CAP_KILL/,
  );
  const reading = (path: string) =>
    planned('simulated', { sources: { signal: { kind: 'pcap', path, peer } } });
  expect(reading('/run/espar.pcap').unit).toBe(planned('simulated').unit);
  for (const path of ['/tmp/frames', 'frames', '/run/../home/pi/frames'])
    expect(() => reading(path)).toThrow(/would not find the capture/);
});

it('runs pigpio as root, and as nobody else', () => {
  const { user, values } = planned('pigpio');
  expect(user).toBe('root');
  expect(values('DeviceAllow')).toContain('/dev/mem rw');
  expect(values('Conflicts')).toEqual(['pigpiod.service']);
  expect(values('TimeoutAbortSec')).toEqual(['5']);
  expect(() => planned('pigpio', {}, { user: 'pi' })).toThrow(/only as root/);
});

it("lets a home folder and a Node under someone's own folder through the sandbox", () => {
  const places = {
    node: '/home/pi/.nvm/bin/node',
    program: '/home/pi/a/node_modules/espar/dist/espar.js',
  };
  const { values } = planned('simulated', {}, places, homeAt('/home/pi/mast'));
  expect(values('BindReadOnlyPaths')).toEqual(['/home/pi/.nvm/bin/node /home/pi/a/node_modules']);
  expect(values('BindPaths')).toEqual(['/home/pi/mast']);
  expect(planned('simulated', {}, {}, homeAt('/srv/m')).values('ReadWritePaths')).toEqual([
    '/srv/m',
  ]);
});

it.each(['/', '/home/pi', '/var/lib', '/etc'])('does not give %s to the service', (folder) => {
  expect(() => planned('simulated', {}, {}, homeAt(folder))).toThrow(/not espar's alone/);
});

it('refuses a Node whose path systemd would not run', () => {
  expect(() => planned('simulated', {}, { node: '/opt/a$b/node' })).toThrow(/somewhere else/);
});

it("copies the operator's usual home folder to the system's place", async () => {
  const data = scratchFolder();
  const launcher = ['env', '-u', 'ESPAR_HOME', process.execPath, PROGRAM];
  const espar = new Espar({ XDG_DATA_HOME: data }, launcher);
  await espar.json('init --board dac7678');
  const { home, steps, unit } = await espar.json('service');
  expect(home).toBe('/var/lib/espar');
  expect(unit).toMatch(/^StateDirectory=espar$/m);
  expect(steps).toContain(`sudo cp -Rn ${data}/espar/. /var/lib/espar`);
});

it('prints the unit alone on standard output, or writes it to a file', async () => {
  const espar = new Espar();
  const { stdout, stderr } = await espar.run('service --port 9000');
  expect(stdout).toMatch(/^ExecStart=.* serve --home \S+ --port=9000$/m);
  expect(stderr).toContain('sudo systemctl enable espar');
  const { unit, steps } = await espar.json('service --port 9000 -o my.service');
  expect([unit, espar.read('my.service')]).toEqual([stdout, stdout]);
  expect(steps.join('\n')).toContain(`install -m 644 ${espar.folder}/my.service /etc/systemd`);
});

it.each([
  ['--user', 'a b'],
  ['--user', 'a\nUser=root'],
  ['--group', '%u'],
  ['--home', 'a\nExecStartPre=x'],
  ['--signal', 'command:x a\tb'],
  ['--host', 'no host'],
])('refuses %s %j, and writes no unit', async (flag, value) => {
  const espar = new Espar();
  expect((await espar.run(['service', '-o', 'u.service', flag, value])).status).toBe(2);
  expect(existsSync(join(espar.folder, 'u.service'))).toBe(false);
});
