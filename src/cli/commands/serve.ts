import { Option, type Command } from 'commander';
import { parseInput } from '../../../common/schema.js';
import { printable } from '../../../common/text.js';
import type { Serving } from '../../server/serve.js';
import type { Config } from '../../station/config.js';
import { settingsFrom } from '../../station/setup.js';
import {
  parsePositionSource,
  type PositionSourceSettings,
  type SignalSourceSettings,
} from '../../station/source-settings.js';
import { serverSchema } from '../../station/station-settings.js';
import { readToken, renewToken } from '../../station/token.js';
import { interruption, untilInterrupted } from '../interrupt.js';
import { facts } from '../layout.js';
import {
  examples,
  overridesOf,
  repeated,
  wholeIn,
  withAntennaOptions,
  type AntennaOptions,
} from '../options.js';
import type { Session } from '../session.js';
import { withSignalOption } from '../terminal-bench.js';

interface ServeFlags extends AntennaOptions {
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
  readonly demo?: boolean;
}

const port = wholeIn(0, 65_535);
const position = (text: string): PositionSourceSettings => parsePositionSource(text);

const given = <T extends object>(fields: T): Partial<T> =>
  Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<T>;

function settingsOf(flags: ServeFlags, stored: Config): Partial<Config> {
  const { host, port, requireToken, rotctldPort, rotctldHost, rotctldAllow, robot, signal } = flags;
  const server = given({ host, port, requireToken, rotctldPort, rotctldHost, rotctldAllow });
  return {
    ...settingsFrom(overridesOf(flags)),
    server: parseInput(serverSchema, { ...stored.server, ...server }, 'The flags'),
    sources: {
      ...stored.sources,
      ...given({ robot, signal, site: flags.siteSource, heading: flags.headingSource }),
    },
  };
}

function greeting({ url, rotctldPort, token, station }: Serving, demo: boolean): string[] {
  // A service's output goes to a log that others may read.
  const isPrivate = demo || process.stdout.isTTY;
  return [
    demo
      ? 'A demonstration: the board, the antenna and the robot are simulated.'
      : 'The station is running.',
    '',
    ...facts([
      ['Page', url],
      ['Token', token && (isPrivate ? token : 'needed; "espar token" shows it')],
      ['rotctld', rotctldPort !== undefined && `port ${rotctldPort}`],
      [
        'Board',
        station.pilot.rig.basis.simulated
          ? 'simulated: no hardware is driven'
          : station.keeper.label,
      ],
    ]),
    '',
    'Press Ctrl-C to stop.',
  ];
}

/** Left alone, V8 answers a burst of requests by growing the heap, and a Pi has little to spare. */
async function spareMemory(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of ['--semi-space-growth-factor=1', '--heap-growing-percent=30'])
    setFlagsFromString(flag);
}

export function addServe(program: Command, session: Session): void {
  withSignalOption(withAntennaOptions(program.command('serve')))
    .description("run the station: tracking, the operator's page, the HTTP API and rotctld")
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
      "the robot's position: gpsd, nmea+udp://HOST:PORT, mavlink+udp://…",
      position,
    )
    .option('--site-source <source>', "the antenna's own position and heading", position)
    .option('--heading-source <source>', 'its heading alone', position)
    .addOption(
      new Option(
        '--demo',
        'follow a simulated robot, touching no hardware and nothing stored',
      ).conflicts(['robot', 'siteSource', 'headingSource', 'signal']),
    )
    .addHelpText(
      'after',
      examples(
        'espar serve --demo',
        'espar serve --signal iw:wlan1 --robot mavlink+udp://0.0.0.0:14550',
        'espar serve --host 0.0.0.0 --rotctld-port 4533',
      ),
    )
    .action(async (flags: ServeFlags) => {
      const { demo = false } = flags;
      const { signal } = interruption();
      await spareMemory();
      const { createLog, demoHome, demoWorld, serve } = await import('../../server/index.js');
      const log = createLog();
      const notify = (message: string): void => log.warn(printable(message));
      const serving = await serve(demo ? demoHome(notify) : session.homeTelling(notify), {
        log,
        flags: (stored) => settingsOf(flags, stored),
        world: demo ? demoWorld : undefined,
      });
      const { url, port, rotctldPort = null, token, station } = serving;
      const { simulated } = station.pilot.rig.basis;
      session.print({ url, port, rotctldPort, simulated, demo, ...(demo && { token }) }, () =>
        greeting(serving, demo),
      );
      await untilInterrupted(signal);
      await serving.close();
      log.info('The station has stopped.');
    });

  program
    .command('token')
    .description('show the token that clients of the station need, making it if there is none')
    .option('--renew', 'make a new one; a running station takes it up when it is restarted')
    .addHelpText('after', examples('espar token'))
    .action(({ renew }: { renew?: boolean }) => {
      const token = (renew ? undefined : readToken(session.home)) ?? renewToken(session.home);
      session.print({ token }, () => token);
    });
}
