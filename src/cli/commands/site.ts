import { Option, type Command } from 'commander';
import { parseInput } from '../../../common/schema.js';
import type { SiteView } from '../../control/control.js';
import { siteRequestSchema } from '../../station/requests.js';
import { interruptibly } from '../interrupt.js';
import { facts } from '../layout.js';
import {
  bearing,
  examples,
  placeIn,
  withAntennaOptions,
  withPlaceArguments,
  type AntennaOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';
import { placeWords } from '../station-words.js';
import { withSignalOption, type InstrumentOptions } from '../terminal-bench.js';

interface HeadingFlags extends AntennaOptions, InstrumentOptions {
  readonly magnetic?: boolean;
  readonly inBeam?: boolean;
  readonly sweep?: boolean;
  readonly robotBearing?: number;
}

export function addSite(program: Command, session: Session): void {
  /** A broken configuration is refused before anything changes. */
  const report = async (find: () => Promise<SiteView>, isChange = true): Promise<void> => {
    const simulated = session.setup().config.board.chip === 'simulated';
    const site = await find();
    const next = isChange ? await session.nextStepWords() : [];
    session.print({ ...site, simulated }, () => [
      ...facts([
        [
          'Position',
          site.latitudeDeg === null
            ? 'not set'
            : placeWords(site.latitudeDeg, site.longitudeDeg ?? 0),
        ],
        ['Heading', `${site.headingDeg}° true`],
      ]),
      ...next,
    ]);
  };

  withPlaceArguments(program.command('site'))
    .description("show or set the antenna's position")
    .option('--from-robot', 'take it from the fix of the robot, which stands beside the antenna')
    .addHelpText('after', examples('espar site 38.72 -9.19', 'espar site --from-robot'))
    .action(
      async (
        _latitude: unknown,
        _longitude: unknown,
        { fromRobot }: { fromRobot?: boolean },
        command: Command,
      ) => {
        const place = placeIn(command);
        if (fromRobot && place) command.error('error: give either a position or --from-robot.');
        const request = place && parseInput(siteRequestSchema, place, 'The site');
        await report(
          async () => {
            const control = await session.control();
            return fromRobot ? control.siteFromRobot() : control.site(request);
          },
          fromRobot ?? request !== undefined,
        );
      },
    );

  withSignalOption(withAntennaOptions(program.command('heading')))
    .description("show or set the bearing of the antenna's front mark")
    .argument('[degrees]', 'clockwise from true north', bearing)
    .option('--magnetic', 'those degrees are from a compass')
    .option('--in-beam', 'the robot is in the beam now')
    .addOption(new Option('--sweep', 'find the robot by a sweep').conflicts('inBeam'))
    .option(
      '--robot-bearing <deg>',
      "the robot's true bearing (default: by the station's fix)",
      bearing,
    )
    .addHelpText(
      'after',
      examples(
        'espar heading 10 --magnetic',
        'espar heading --in-beam',
        'espar heading --sweep --robot-bearing 135',
      ),
    )
    .action(async (headingDeg: number | undefined, flags: HeadingFlags, command: Command) => {
      const method = flags.inBeam ? 'beam' : flags.sweep ? 'sweep' : undefined;
      if (method ? headingDeg !== undefined : flags.robotBearing !== undefined) {
        command.error(
          'error: give either the degrees, or --in-beam or --sweep with its --robot-bearing.',
        );
      }
      const control = await session.control(flags);
      const { magnetic, robotBearing: robotBearingDeg } = flags;
      if (!method) {
        await report(
          () => control.site(headingDeg === undefined ? undefined : { headingDeg, magnetic }),
          headingDeg !== undefined,
        );
        return;
      }
      const { headingByRobot } = await import('../../control/procedures.js');
      await report(() =>
        interruptibly((signal) =>
          headingByRobot(control, { method, robotBearingDeg }, flags, {
            signal,
            onProgress: progress('Sweeping'),
          }),
        ),
      );
    });
}
