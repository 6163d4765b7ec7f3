import { HardwareError } from '../common/errors.js';
import type { SerialPortInfo } from '../common/serial.js';
import { PORT_SETTING } from './settings.js';

/** By USB vendor id: the makers of boards, then of the serial chips on clones. */
const VENDORS = new Map([
  ['2341', 'Arduino'],
  ['2a03', 'Arduino'],
  ['1b4f', 'SparkFun'],
  ['239a', 'Adafruit'],
  ['1a86', 'CH340'],
  ['0403', 'FTDI'],
  ['10c4', 'CP210x'],
]);

const vendorOf = (port: SerialPortInfo): string | undefined => VENDORS.get(port.vendorId ?? '');

const isSameDevice = (a: SerialPortInfo, b: SerialPortInfo): boolean =>
  a.vendorId === b.vendorId && a.productId === b.productId && a.serialNumber === b.serialNumber;

/**
 * The one port that may be an Arduino. It never tries several: opening a port resets what is on it.
 * @param known the device found before, which may come back under another path
 */
export function findPort(ports: readonly SerialPortInfo[], known?: SerialPortInfo): SerialPortInfo {
  const candidates = ports.filter((port) => (known ? isSameDevice(port, known) : vendorOf(port)));
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    throw new HardwareError(
      'ARDUINO_NOT_FOUND',
      'No Arduino was found on USB. Plug it in with a cable that carries data, ' +
        `or set ${PORT_SETTING} to its path.`,
    );
  }
  const list = candidates.map((port) => `${port.path} (${vendorOf(port) ?? 'unknown'})`).join(', ');
  throw new HardwareError(
    'ARDUINO_AMBIGUOUS',
    `Several ports may be the Arduino: ${list}. Set ${PORT_SETTING} to the right one.`,
  );
}
