import { HardwareError } from '../../common/errors.js';
import type { SerialPortInfo } from '../../common/serial.js';
import { printable } from '../../common/text.js';

/** Those of the shell and of the binary family. The first is also ST's id for any serial device. */
const USB_IDS = ['0483:5740', '04b4:0008'];

/** The one port that may be an analyser. It never tries several: another may be a robot's. */
export function findAnalyserPort(ports: readonly SerialPortInfo[], setting: string): string {
  const paths = ports
    .filter(({ vendorId = '', productId = '' }) => USB_IDS.includes(`${vendorId}:${productId}`))
    .map(({ path }) => path);
  if (paths.length === 1) return paths[0];
  throw paths.length === 0
    ? new HardwareError(
        'ANALYSER_NOT_FOUND',
        `No network analyser was found on USB (ids ${USB_IDS.join(' and ')}). Switch it on and ` +
          `connect it with a cable that carries data, or name its port with ${setting}.`,
      )
    : new HardwareError(
        'ANALYSER_AMBIGUOUS',
        `The analyser may be on ${printable(paths.join(' or '))}. Name its port with ${setting}.`,
      );
}
