import { expect, it } from 'vitest';
import { parseInput } from '../../common/schema.js';
import { sourcesSchema } from '../../src/home/station-settings.js';
import { flagOf } from '../../src/sources/flags.js';
import { MavlinkDecoder } from '../../src/sources/position/mavlink.js';
import { isSerialPort, type Resolver } from '../../src/sources/serial-paths.js';
import { heartbeat } from '../support/mavlink.js';
import { EAST } from '../support/mock-robot.js';
import { rmc } from '../support/nmea.js';

const parsed = (sources: object) => parseInput(sourcesSchema, sources, 'config.json');

it.each([
  ['robot', 'gpsd://127.0.0.1:2947?device=/dev/ttyACM0'],
  ['robot', 'nmea+serial:///dev/ttyUSB0?baud=9600'],
  ['site', 'nmea+tcp://[::1]:10110?timeoutMs=900&requireFix=false'],
  ['heading', 'mavlink+udp://127.0.0.1:14551?systemId=3&heartbeat=true&forward=127.0.0.1:14550'],
  ['robot', 'rosbridge://robot.local:9090?topic=/gps/fix'],
  ['signal', 'iw:wlan1?peer=02:00:00:ab:cd:ef&chain=1'],
  ['signal', 'proc:wlan0'],
  ['signal', 'pcap:/run/frames?peer=02:00:00:ab:cd:ef&timeoutMs=50'],
  ['signal', 'command?timeoutMs=5000:"/opt/my radio/level"'],
] as const)('reads the %s source %s from a string, and writes it back', (role, flag) => {
  const settings = parsed({ [role]: flag })[role]!;
  expect(parsed({ [role]: settings })[role]).toEqual(settings);
  expect(flagOf(settings)).toBe(flag);
});

it.each([
  [{ robot: 'nmea+udp://127.0.0.1:99999' }, /robot is wrong.*port is 99999/],
  [{ robot: { kind: 'nmea+udp', port: 0 } }, /robot.port is 0/],
  [{ robot: { kind: 'gps' } }, /robot.kind must be one of: gpsd/],
  [{ robot: 'rosbridge://me:hunter2@robot.local' }, /has a login/],
  [{ robot: 'rosbridge://robot.local?token=hunter2' }, /unknown key "token"/],
  [{ signal: 'command:curl -u "me:hunter2' }, /open quote/],
  [{ signal: { kind: 'command', command: 'curl -u me:hunter2' } }, /must be a list/],
])('says what is wrong with %j, and repeats no password', (sources, words) => {
  expect(() => parsed(sources)).toThrow(words);
  expect(() => parsed(sources)).not.toThrow(/hunter2/);
});

const DISK: Record<string, [leadsTo: string, isCharacterDevice: boolean]> = {
  '/dev/ttyUSB0': ['/dev/ttyUSB0', true],
  '/dev/serial/by-id/usb-u-blox_GNSS-if00': ['/dev/ttyACM0', true],
  '/dev/gps0': ['/dev/ttyAMA0', true],
  '/dev/ttyUSB1': ['/dev/ttyUSB1', false],
  '/dev/serial1': ['/etc/hostname', false],
  '/dev/stdin': ['/dev/ttyS0', true],
  '/dev/shm/link': ['/dev/ttyUSB0', true],
  '/tmp/link': ['/dev/ttyUSB0', true],
  '/dev/../dev/ttyUSB0': ['/dev/ttyUSB0', true],
  ...Object.fromEntries(
    ['tty', 'tty1', 'ttyprintk', 'console', 'ptmx', 'pts/0', 'watchdog', 'mem', 'i2c-1'].map(
      (name) => [`/dev/${name}`, [`/dev/${name}`, true]],
    ),
  ),
};
const resolve: Resolver = (path) =>
  DISK[path] && { path: DISK[path][0], isCharacterDevice: DISK[path][1] };

it('takes only serial ports, plugged in or not, for serial ports', () => {
  const absent = [
    '/dev/ttyACM7',
    '/dev/serial/by-id/usb-x',
    '/dev/serial/by-id/..',
    '/dev/gps1',
    'ttyUSB0',
    '/dev/ttyUSB0\n',
  ];
  expect([...Object.keys(DISK), ...absent].filter((path) => isSerialPort(path, resolve))).toEqual([
    '/dev/ttyUSB0',
    '/dev/serial/by-id/usb-u-blox_GNSS-if00',
    '/dev/gps0',
    '/dev/ttyACM7',
    '/dev/serial/by-id/usb-x',
  ]);
});

it('has a MAVLink source say that NMEA arrives, however it is cut, until MAVLink does', () => {
  const decoder = new MavlinkDecoder({ role: 'robot' });
  decoder.push(Buffer.from('$ noise, *00'), 0);
  expect(decoder.lack(0)).toBeUndefined();
  for (const byte of Buffer.from(rmc(EAST))) decoder.push(Uint8Array.of(byte), 10);
  expect(decoder.lack(20)).toMatch(/NMEA sentences arrive/);
  decoder.push(heartbeat(), 30);
  expect(decoder.lack(40)).toBeUndefined();
});
