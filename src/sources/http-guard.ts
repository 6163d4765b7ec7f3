// Whoever can reach the API may steer the antenna, but gains nothing on the station's computer: a source
// sent over HTTP runs no program, and names no file but a serial port. The terminal stores any other.

import { InputError } from '../../common/errors.js';
import { printable } from '../../common/text.js';
import { flagOf, HIDDEN, ROLE_FLAGS, type AnySourceSettings, type SourceRole } from './flags.js';
import { hasSerialName, isSerialPort } from './serial-paths.js';

export const SERIAL_EXAMPLES = 'such as /dev/ttyUSB0 or one under /dev/serial/by-id';

/** Every kind is named, so that a new one does not compile until it has been judged. */
function objectionTo(settings: AnySourceSettings): string | false {
  switch (settings.kind) {
    case 'command':
      return 'runs a program';
    case 'iw':
      return 'runs the program iw';
    case 'monitor':
      return 'runs the program tcpdump';
    case 'pcap':
      return 'opens a file';
    case 'nmea+serial':
    case 'mavlink+serial':
      return !isSerialPort(settings.path) && `names no serial port (${SERIAL_EXAMPLES})`;
    case 'gpsd':
      // It is gpsd's to open, perhaps on another computer, so only its name can be judged.
      return (
        settings.device !== undefined &&
        !hasSerialName(settings.device) &&
        `names a device that is no serial port (${SERIAL_EXAMPLES})`
      );
    // It reads only the kernel's network tables, and an interface's name cannot be a path.
    case 'proc':
    case 'nmea+tcp':
    case 'nmea+udp':
    case 'mavlink+tcp':
    case 'mavlink+udp':
    case 'mavlink+udpout':
    case 'rosbridge':
      return false;
  }
}

const shellWord = (text: string): string =>
  /^[\w+:/.,=@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** Undefined if this source may come over HTTP. */
export function httpRefusal(role: SourceRole, settings: AnySourceSettings): InputError | undefined {
  const objection = objectionTo(settings);
  if (!objection) return undefined;
  const hasArguments = 'command' in settings && settings.command.length > 1;
  return new InputError(
    'SOURCE_FORBIDDEN',
    `This ${role} source ${objection}, so it is not taken over the network. On the station's computer, ` +
      `${hasArguments ? `and with the arguments in place of ${HIDDEN}, ` : ''}run: ` +
      printable(`espar sources ${ROLE_FLAGS[role]} ${shellWord(flagOf(settings))}`),
  );
}
