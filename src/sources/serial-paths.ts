// Tells a serial port from any other file without opening it, since opening is what does the harm:
// it blocks on a pipe, arms a watchdog, or takes the keystrokes of someone's terminal.

import { readdirSync, realpathSync, statSync } from 'node:fs';

/** Names that the system gives to serial ports alone. Consoles and pseudo-terminals are not among them. */
const PORT_NAME =
  /^(\/dev\/(tty([A-Z][A-Za-z]*|mxc|ymxc)\d+|rfcomm\d+|(cu|tty)\.[\w.-]+)|COM\d{1,3})$/;
/** Links that udev makes to them, and that may be missing while a device is unplugged. */
const LINK_NAME = /^\/dev\/(serial\d|serial\/by-(id|path)\/\w[\w.:#+=@-]*)$/;
/** Only root can make these, so the link that is checked is the link that is opened later. */
const OWN_LINK_NAME = /^\/dev\/(?!std(in|out|err)$)\w[\w.-]*$/;

/** Where a path leads; undefined if nowhere. */
export type Resolver = (path: string) => { path: string; isCharacterDevice: boolean } | undefined;

const resolveOnDisk: Resolver = (path) => {
  try {
    return { path: realpathSync(path), isCharacterDevice: statSync(path).isCharacterDevice() };
  } catch {
    return undefined;
  }
};

export const hasSerialName = (path: string): boolean =>
  PORT_NAME.test(path) || LINK_NAME.test(path);

/** Whether a path is a serial port, or can only be one once it is plugged in. */
export function isSerialPort(path: string, resolve = resolveOnDisk): boolean {
  // Elsewhere it would be a file in the working folder.
  if (path.startsWith('COM')) return process.platform === 'win32' && PORT_NAME.test(path);
  if (!hasSerialName(path) && !OWN_LINK_NAME.test(path)) return false;
  const found = resolve(path);
  return found ? found.isCharacterDevice && PORT_NAME.test(found.path) : hasSerialName(path);
}

/** The serial ports that are present, those whose names outlast replugging first. */
export const presentSerialPorts = (): string[] =>
  ['/dev/serial/by-id', '/dev']
    .flatMap((folder) => {
      try {
        return readdirSync(folder).map((name) => `${folder}/${name}`);
      } catch {
        return [];
      }
    })
    // A PC lists dozens of these, with no socket behind them.
    .filter((path) => !/^\/dev\/ttyS([1-9]\d*)$/.test(path))
    .filter((path) => hasSerialName(path) && isSerialPort(path));
