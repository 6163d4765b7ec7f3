import type { Command } from 'commander';
import { parseInput } from '../../common/schema.js';
import type { Config } from '../home/config.js';
import { serverSchema } from '../home/station-settings.js';
import {
  parsePositionSource,
  type PositionSourceSettings,
  type SignalSourceSettings,
} from '../sources/settings.js';
import { given, repeated, wholeIn } from './options.js';
import { withSignalOption } from './terminal-bench.js';

/** Where a station listens, and what it listens to. */
export interface StationFlags {
  readonly host?: string;
  readonly port?: number;
  readonly requireToken?: boolean;
  readonly rotctldPort?: number;
  readonly rotctldHost?: string;
  readonly rotctldAllow?: string[];
  readonly robot?: PositionSourceSettings;
  readonly siteSource?: PositionSourceSettings;
  readonly headingSource?: PositionSourceSettings;
  readonly signal?: SignalSourceSettings;
}

const port = wholeIn(0, 65_535);
const position = (text: string): PositionSourceSettings => parsePositionSource(text);

export function stationSettingsOf(flags: StationFlags, stored: Config): Partial<Config> {
  const { host, port, requireToken, rotctldPort, rotctldHost, rotctldAllow, robot, signal } = flags;
  const server = given({ host, port, requireToken, rotctldPort, rotctldHost, rotctldAllow });
  return {
    server: parseInput(serverSchema, { ...stored.server, ...server }, 'The flags'),
    sources: {
      ...stored.sources,
      ...given({ robot, signal, site: flags.siteSource, heading: flags.headingSource }),
    },
  };
}

export const withStationOptions = (command: Command): Command =>
  withSignalOption(command)
    .option('--port <n>', 'for HTTP; 0 takes any free one (default: 8240)', port)
    .option(
      '--host <address>',
      'listen here; anywhere but loopback needs the token (default: 127.0.0.1)',
    )
    .option('--require-token', 'ask for the token on loopback too')
    .option('--rotctld-port <n>', "serve Hamlib's rotator protocol, usually on 4533", port)
    .option(
      '--rotctld-host <address>',
      'where it listens (default: loopback, or --host with an allow-list)',
    )
    .option(
      '--rotctld-allow <network>',
      'an address or network that may use it; may be repeated',
      repeated(String),
    )
    .option(
      '--robot <source>',
      "the robot's position: gpsd, nmea+udp://HOST:PORT, mavlink+serial://PATH, rosbridge://HOST, …",
      position,
    )
    .option('--site-source <source>', "the antenna's own position and heading", position)
    .option('--heading-source <source>', 'its heading alone', position);
