import { EventEmitter } from 'node:events';
import { expect, it } from 'vitest';
import { listSerialPorts, openSerial } from '../../common/serial.js';
import { failureOf, fault } from './fake-arduino.js';
import { settle } from './manual-clock.js';

const setup = { path: '/dev/ttyUSB0', baudRate: 9600, setting: 'gps.port' };
const packageOf = (SerialPort: object) => async () => ({ default: { SerialPort } });

function fakePort(refusal?: string) {
  const port = Object.assign(new EventEmitter(), {
    open: (done: (error: Error | null) => void) => done(refusal ? new Error(refusal) : null),
    close: (done: () => void) => (port.emit('close', null), done()),
  });
  const importer = packageOf(function () {
    return port;
  });
  return { port, importer };
}

it.each([
  ['Error: No such file or directory, cannot open', 'SERIAL_MISSING', /Plug/],
  ['Opening COM3: File not found', 'SERIAL_MISSING', /Plug/],
  ['Error: Permission denied, cannot open', 'SERIAL_FORBIDDEN', /dialout/],
  ['Error Resource temporarily unavailable Cannot lock port', 'SERIAL_BUSY', /Another program/],
  ['Error: Device or resource busy, cannot open', 'SERIAL_BUSY', /Another program/],
  ['Opening COM3: Access denied', 'SERIAL_BUSY', /Another program/],
  ['Error: Is a directory, cannot open', 'SERIAL_OPEN', /Is a directory/],
])('explains "%s"', async (refusal, code, words) => {
  const failure = await failureOf(openSerial(setup, fakePort(refusal).importer));
  expect(failure).toMatchObject(fault(code, words));
  expect(failure.message).toMatch(/ttyUSB0.*gps\.port/);
});

it('says how to install serialport when it is absent', async () => {
  const absent = () => Promise.reject(new Error('No native build was found\n    loaded from: …'));
  expect(await failureOf(openSerial(setup, absent))).toMatchObject(
    fault('PACKAGE_MISSING', /serialport did not load \(No native build was found\).*npm install/),
  );
});

it.each([
  ['reports a failure once', false, ['EIO']],
  ['reports nothing once it has been closed', true, []],
])('%s', async (_, closesFirst, expected) => {
  const { port, importer } = fakePort();
  const stream = await openSerial(setup, importer);
  const causes: string[] = [];
  stream.onLost(({ message }) => causes.push(message));
  if (closesFirst) await stream.close();
  port.emit('error', new Error('EIO'));
  port.emit('close', new Error('EIO again'));
  await settle();
  expect(causes).toEqual(expected);
});

it('lists USB ids in lower case, whatever the system writes', async () => {
  const list = async () => [{ path: 'COM3', vendorId: '2A03', productId: '003D' }];
  expect(await listSerialPorts('gps.port', packageOf({ list }))).toEqual([
    { path: 'COM3', vendorId: '2a03', productId: '003d' },
  ]);
});

it('names the setting and udev when ports cannot be listed', async () => {
  const list = () => Promise.reject(new Error('spawn udevadm ENOENT'));
  expect(await failureOf(listSerialPorts('gps.port', packageOf({ list })))).toMatchObject(
    fault('SERIAL_LIST', /Set gps\.port.*install udev/),
  );
});
