import { expect, it } from 'vitest';
import { findPort } from '../../firmware-bridge/find-port.js';

const uno = { path: '/dev/ttyACM0', vendorId: '2341' };
const clone = { path: '/dev/ttyUSB0', vendorId: '1a86' };
const others = [{ path: '/dev/ttyS0' }, { path: '/dev/ttyACM1', vendorId: '0483' }];

it.each([uno, clone])('picks $path from among other devices', (port) => {
  expect(findPort([...others, port])).toBe(port);
});

it('names the setting when there is none', () => {
  expect(() => findPort(others)).toThrow(/No Arduino.*board\.bus\.port/);
});

it('lists the candidates, and does not guess, when there are several', () => {
  expect(() => findPort([uno, clone])).toThrow(
    '/dev/ttyACM0 (Arduino), /dev/ttyUSB0 (CH340). Set board.bus.port',
  );
});
