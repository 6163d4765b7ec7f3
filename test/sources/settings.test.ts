import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../common/errors.js';
import {
  parsePositionSource,
  parseSignalSource,
  positionSourceSchema,
  signalSourceSchema,
} from '../../src/sources/settings.js';

const host = '127.0.0.1';

it.each([
  ['gpsd', { kind: 'gpsd', host, port: 2947 }],
  ['gpsd://[::1]:3000/?device=/dev/a', { kind: 'gpsd', host: '::1', port: 3000, device: '/dev/a' }],
  ['nmea+udp://:4000', { kind: 'nmea+udp', host, port: 4000 }],
  ['nmea+tcp://robot.local', { kind: 'nmea+tcp', host: 'robot.local', port: 10_110 }],
  ['nmea+serial:///dev/a?baud=9600', { kind: 'nmea+serial', path: '/dev/a', baudRate: 9600 }],
  ['nmea+serial://COM3', { kind: 'nmea+serial', path: 'COM3', baudRate: 4800 }],
  ['mavlink+udp?systemId=7', { kind: 'mavlink+udp', host, port: 14_550, systemId: 7 }],
  ['mavlink+serial:///dev/a', { kind: 'mavlink+serial', path: '/dev/a', baudRate: 57_600 }],
  [
    'mavlink+serial://COM4?baud=115200&heartbeat=true&forward=udp://[::1]:14550&requireFix=false',
    {
      kind: 'mavlink+serial',
      path: 'COM4',
      baudRate: 115_200,
      heartbeat: true,
      forward: 'udp://[::1]:14550',
      requireFix: false,
    },
  ],
  [
    'mavlink+udpout://rover:14555?forward=14550',
    { kind: 'mavlink+udpout', host: 'rover', port: 14_555, forward: '14550' },
  ],
  [
    'rosbridge://husky?topic=/gps/fix',
    { kind: 'rosbridge', host: 'husky', port: 9090, topic: '/gps/fix' },
  ],
  ['mavlink+tcp?timeoutMs=900', { kind: 'mavlink+tcp', host, port: 5760, timeoutMs: 900 }],
])('reads %s, and opens it again once stored', (text, fields) => {
  const settings = parsePositionSource(text);
  expect(settings).toEqual({ timeoutMs: 5000, ...fields });
  expect(positionSourceSchema.parse(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
});

it.each([
  ['iw:wlan1', { kind: 'iw', interface: 'wlan1', timeoutMs: 500 }],
  ['iw:wlan1?chain=0', { chain: 0 }],
  ['monitor:mon0?peer=02:00:00:ab:cd:ef&chain=1', { kind: 'monitor', interface: 'mon0', chain: 1 }],
  ['pcap:/run/a b.pcap?peer=02:00:00:ab:cd:ef', { kind: 'pcap', path: '/run/a b.pcap' }],
  ['iw:wlan1?peer=02:00:00:AB:cd:ef', { peer: '02:00:00:AB:cd:ef' }],
  ['proc:wlan0?timeoutMs=250', { kind: 'proc', interface: 'wlan0', timeoutMs: 250 }],
  ['command:/bin/rssi  -n 1', { command: ['/bin/rssi', '-n', '1'], timeoutMs: 2000 }],
  [`command:"/a b/c" --x='y "z' $HOME;a?b`, { command: ['/a b/c', '--x=y "z', '$HOME;a?b'] }],
  ['command?timeoutMs=9000:C:\\rssi.exe', { command: ['C:\\rssi.exe'], timeoutMs: 9000 }],
])('reads %s', (text, fields) => {
  expect(parseSignalSource(text)).toMatchObject(fields);
});

it.each([
  ['nmea://host', /kind must be one of: gpsd, nmea\+serial/],
  ['/dev/ttyUSB0', /Write it like/],
  ['gpsd://host:port', /Write it like/],
  ['gpsd://host:70000', /port is 70000; make it at most 65535/],
  ['gpsd?baud=4800', /unknown key/],
  ['nmea+serial', /path must have/],
  ['mavlink+udp?heartbeat=often', /heartbeat is "often"; make it a boolean/],
  ['mavlink+tcp?forward=tcp://a:1', /forward is not a ground station's UDP address/],
  ['mavlink+udp://0.0.0.0:14550?forward=localhost', /forward is the address of the source itself/],
  ['rosbridge://husky?topic=a b', /not the name of a topic/],
  ['mavlink+udp?systemId=0', /systemId is 0/],
])('refuses the position source %s', (text, words) => {
  expect(() => parsePositionSource(text)).toThrow(words);
});

it.each([
  ['wlan0', /Write it like/],
  ['iw:--debug', /not the name of an interface/],
  ['proc:../x', /not the name of an interface/],
  ['monitor:-w?peer=02:00:00:ab:cd:ef', /not the name of an interface/],
  ['pcap:/run/frames', /peer.*robot/],
  ['iw:wlan0?chain=left', /chain/],
  ['iw:wlan0?peer=-v', /not a MAC address/],
  ['proc:wlan0?peer=02:00:00:ab:cd:ef', /unknown key/],
  ['command:', /command must have at least 1/],
  ['command:"" a', /names no program/],
  ['command:a "b', /open quote/],
])('refuses the signal source %s', (text, words) => {
  expect(() => parseSignalSource(text)).toThrow(words);
});

it('refuses a stored command that is one string for a shell', () => {
  expect(signalSourceSchema.safeParse({ kind: 'command', command: 'a | b' }).success).toBe(false);
});

it('answers any flag with settings or an InputError', () => {
  const start = fc.constantFrom(
    '',
    'gpsd://',
    'nmea+serial://',
    'mavlink+udp?',
    'mavlink+udp?forward=',
    'rosbridge://',
    'iw:',
    'command:',
  );
  const parser = fc.constantFrom(parsePositionSource, parseSignalSource);
  fc.assert(
    fc.property(parser, start, fc.string(), (parse, head, tail) => {
      let outcome;
      try {
        outcome = parse(head + tail);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(outcome.timeoutMs).toBeGreaterThan(0);
    }),
    { numRuns: 1000 },
  );
});
