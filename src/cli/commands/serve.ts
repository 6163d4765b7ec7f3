import { Option, type Command } from 'commander';
import { printable } from '../../../common/text.js';
import { announceDemonstration } from '../../control/demonstration.js';
import { settingsFrom } from '../../model/setup.js';
import type { Serving } from '../../server/serve.js';
import { Notifier } from '../../service/notifier.js';
import { firstRunOf } from '../../tasks/first-run.js';
import { interruption, untilInterrupted } from '../interrupt.js';
import { facts } from '../layout.js';
import { examples, overridesOf, withAntennaOptions, type AntennaOptions } from '../options.js';
import type { Session } from '../session.js';
import { stationSettingsOf, withStationOptions, type StationFlags } from '../station-options.js';

interface ServeFlags extends AntennaOptions, StationFlags {
  readonly demo?: boolean;
}

function greeting({ url, rotctldPort, token, station }: Serving, demo: boolean): string[] {
  // A service's output goes to a log that others may read.
  const isPrivate = demo || process.stdout.isTTY;
  const { steps, isDismissed } = firstRunOf(station.setup);
  const missing = steps.filter(({ id, status }) => status === 'missing' && id !== 'tracking');
  const titles = missing.map(({ title }) => title.toLowerCase()).join(', ');
  return [
    demo
      ? 'A demonstration: the board, the antenna and the robot are simulated.'
      : 'The station is running.',
    '',
    ...facts([
      ['Page', url],
      ['Token', token && (isPrivate ? token : 'needed; "espar token" shows it')],
      ['Phone', token && '"espar token" shows a QR code that signs one in'],
      ['rotctld', rotctldPort !== undefined && `port ${rotctldPort}`],
      [
        'Board',
        station.pilot.rig.basis.simulated
          ? 'simulated: no hardware is driven'
          : station.keeper.label,
      ],
    ]),
    '',
    ...(demo || isDismissed || missing.length === 0
      ? []
      : [`The page leads through what is still missing: ${titles}.`]),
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
  withStationOptions(withAntennaOptions(program.command('serve')))
    .description("run the station: tracking, the operator's page, the HTTP API and rotctld")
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
        'espar serve --signal iw:wlan1 --robot mavlink+udp://0.0.0.0:14551',
        'espar serve --robot "mavlink+serial:///dev/ttyUSB0?heartbeat=true&forward=127.0.0.1:14550"',
        'espar serve --robot "rosbridge://robot.local:9090?topic=/gps/fix"',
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
      const systemd = Notifier.take(process.env, notify);
      const onWait = (host: string): void => {
        notify(
          `This computer has no address ${host} yet. The station steers, and will listen there once it has.`,
        );
        systemd?.ready();
      };
      const serving = await serve(demo ? demoHome(notify) : session.homeTelling(notify), {
        log,
        flags: (stored) => ({
          ...settingsFrom(overridesOf(flags)),
          ...stationSettingsOf(flags, stored),
        }),
        world: demo ? demoWorld : undefined,
        mayMovePort: demo && flags.port === undefined,
        onTick: ({ keeper }) => systemd?.feed(keeper),
        // At a terminal a missing address is a slip of the keys; at boot it is a network not yet up.
        addressWait: systemd && { onWait, signal },
      }).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
      if (!serving) return;
      systemd?.ready();
      const { url, port, rotctldPort = null, token, station } = serving;
      const { simulated } = station.pilot.rig.basis;
      const announced =
        demo && (await announceDemonstration(session.namedHome, station.setup.home));
      session.print({ url, port, rotctldPort, simulated, demo, ...(demo && { token }) }, () =>
        greeting(serving, demo),
      );
      await untilInterrupted(signal);
      systemd?.stopping();
      if (announced) announced.release();
      await serving.close();
      log.flush();
      log.info('The station has stopped.');
    });
}
