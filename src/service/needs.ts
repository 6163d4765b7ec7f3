import type { BoardProfile } from '../../boards/profile.js';
import type { Config } from '../home/config.js';

const FIRST_OPEN_PORT = 1024;

/** What the sandbox must let through. */
export interface Needs {
  readonly groups: readonly string[];
  /** Paths, or systemd's names for a driver's devices, which cover those plugged in later. */
  readonly devices: readonly string[];
  /** systemd can allow a driver's devices only if the driver is loaded first. */
  readonly modules: readonly string[];
  readonly capabilities: readonly string[];
  /** The kinds of socket beyond the usual ones. */
  readonly addressFamilies: readonly string[];
  /** It runs as root, and alone on the pins. */
  readonly usesPigpio: boolean;
}

const I2C: Partial<Needs> = { groups: ['i2c'], devices: ['char-i2c'], modules: ['i2c_dev'] };

const SERIAL: Partial<Needs> = {
  groups: ['dialout'],
  devices: ['char-ttyACM', 'char-ttyUSB', 'char-ttyAMA', 'char-ttyS'],
  modules: ['cdc_acm', 'usbserial'],
};
const USUAL_SERIAL_PORT = /^\/dev\/(serial|tty(ACM|USB|AMA|S)\d)/;

/** pigpio maps and locks the registers in /dev/mem, and gets its DMA memory through /dev/vcio. */
const PIGPIO: Partial<Needs> = {
  devices: ['/dev/mem', '/dev/vcio'],
  capabilities: ['CAP_SYS_RAWIO', 'CAP_IPC_LOCK', 'CAP_DAC_OVERRIDE'],
};

/** tcpdump opens a packet socket. The interface is in monitor mode already, so it changes nothing. */
const MONITOR: Partial<Needs> = { capabilities: ['CAP_NET_RAW'], addressFamilies: ['AF_PACKET'] };

/** Started by root, tcpdump goes over to a user of its own, and the station must still stop it. */
const MONITOR_AS_ROOT: Partial<Needs> = { capabilities: ['CAP_SETUID', 'CAP_SETGID', 'CAP_KILL'] };

const serialPort = (path?: string): Partial<Needs>[] =>
  path?.startsWith('/dev/') && !USUAL_SERIAL_PORT.test(path)
    ? [SERIAL, { devices: [path] }]
    : [SERIAL];

function boardNeeds(board: BoardProfile): Partial<Needs>[] {
  if (board.chip === 'simulated') return [];
  const { bus } = board;
  return bus.kind === 'firmata' ? serialPort(bus.port) : [bus.kind === 'i2c' ? I2C : PIGPIO];
}

export interface Extras {
  /** The page may calibrate with a network analyser on USB. */
  readonly analyser?: boolean;
  readonly groups?: readonly string[];
  readonly user?: string;
}

export function needsOf({ board, sources, server }: Config, extras: Extras = {}): Needs {
  const feeds = [sources.robot, sources.site, sources.heading];
  const ports = [
    server.port,
    server.rotctldPort,
    ...feeds.map((feed) =>
      feed?.kind === 'nmea+udp' || feed?.kind === 'mavlink+udp' ? feed.port : undefined,
    ),
  ];
  const hasLowPort = ports.some((port) => port && port < FIRST_OPEN_PORT);
  const parts: Partial<Needs>[] = [
    ...boardNeeds(board),
    ...feeds.flatMap((feed) => (feed && 'path' in feed ? serialPort(feed.path) : [])),
    extras.analyser ? SERIAL : {},
    { groups: extras.groups, capabilities: hasLowPort ? ['CAP_NET_BIND_SERVICE'] : [] },
  ];
  const usesPigpio = parts.includes(PIGPIO);
  if (sources.signal?.kind === 'monitor')
    parts.push(MONITOR, usesPigpio || extras.user === 'root' ? MONITOR_AS_ROOT : {});
  const all = (key: Exclude<keyof Needs, 'usesPigpio'>): string[] => [
    ...new Set(parts.flatMap((part) => part[key] ?? [])),
  ];
  return {
    groups: all('groups'),
    devices: all('devices'),
    modules: all('modules'),
    capabilities: all('capabilities'),
    addressFamilies: all('addressFamilies'),
    usesPigpio,
  };
}
