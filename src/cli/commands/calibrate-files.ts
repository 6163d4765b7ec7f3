import { Option, type Command } from 'commander';
import { readText } from '../../../common/files.js';
import { bestOf } from '../../../common/numbers.js';
import { figureText } from '../../plots/terminal.js';
import type { FixtureChoice } from '../../tasks/calibrate/sweeps.js';
import {
  reportOutcome,
  SET_HEADING_HELP,
  withOutcomeOptions,
  type OutcomeOptions,
} from '../calibration-report.js';
import { facts, fixed, ohms, table } from '../layout.js';
import { examples, quantity, SVG_HELP } from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';

const ROWS_SHOWN = 11;
const PARTIAL_HELP = 'keep the present curves of the elements that were not measured';

const withFixtureOptions = (command: Command): Command =>
  command
    .option('--delay-ps <ps>', "remove a fixture's delay, one way", quantity('ps'))
    .addOption(
      new Option('--short <file>', 'remove its delay and loss, by a sweep of it shorted').conflicts(
        'delayPs',
      ),
    );

export function addCalibrateFiles(group: Command, session: Session): void {
  withOutcomeOptions(group.command('fit'))
    .description(
      'fit readings taken on the assembled antenna, and activate the result if it passes',
    )
    .argument(
      '<file>',
      'columns frequency_mhz, v1 … v7, and s11_re, s11_im or bearing_deg, rssi_dbm',
    )
    .option('--set-heading', SET_HEADING_HELP)
    .option('--dry-run', 'report the fit, and store nothing')
    .addHelpText(
      'after',
      examples(
        'espar calibrate fit feed.csv --svg fit.svg',
        'espar calibrate fit link.csv --set-heading',
      ),
    )
    .action(async (path: string, options: OutcomeOptions) => {
      const { fitReadings } = await import('../../tasks/calibrate/outcome.js');
      const setup = session.setup(options);
      const onProgress = progress('Fitting');
      const outcome = await session.changeSettings(() =>
        fitReadings(setup, readText(path), {
          ...options,
          onProgress,
        }),
      );
      await reportOutcome(session, setup, outcome, options);
    });

  withOutcomeOptions(group.command('import'))
    .description('take measured curves from a CSV file, and activate them')
    .argument(
      '<file>',
      'columns element, volts, frequency_mhz, reactance_ohm, and maybe resistance_ohm',
    )
    .option('--partial', PARTIAL_HELP)
    .addHelpText('after', examples('espar calibrate import bench.csv'))
    .action(async (path: string, options: OutcomeOptions) => {
      const { importReadings } = await import('../../tasks/calibrate/outcome.js');
      const setup = session.setup(options);
      await reportOutcome(
        session,
        setup,
        await session.changeSettings(() => importReadings(setup, readText(path), options)),
        options,
      );
    });

  withFixtureOptions(withOutcomeOptions(group.command('bench')))
    .description('take measured curves from Touchstone files, one for each element and bias')
    .argument('<sweeps...>', 'files named like e3-12.5V.s1p, or a folder of them')
    .option('--partial', PARTIAL_HELP)
    .addHelpText(
      'after',
      examples(
        'espar calibrate bench sweeps --short short.s1p',
        'espar calibrate bench e3-*.s1p --delay-ps 62 --partial',
      ),
    )
    .action(async (paths: string[], options: OutcomeOptions & FixtureChoice) => {
      const { readSweeps } = await import('../../tasks/calibrate/sweeps.js');
      const { importReadings } = await import('../../tasks/calibrate/outcome.js');
      const setup = session.setup(options);
      await reportOutcome(
        session,
        setup,
        await session.changeSettings(() =>
          importReadings(setup, readSweeps(setup, paths, options), options),
        ),
        options,
      );
    });

  withFixtureOptions(group.command('inspect'))
    .description('show a one-port Touchstone file as impedance and SWR')
    .argument('<file>', 'a .s1p file')
    .option('--svg <file>', SVG_HELP)
    .addHelpText('after', examples('espar calibrate inspect feed.s1p --svg feed.svg'))
    .action(async (path: string, options: FixtureChoice & { svg?: string }) => {
      const { inspectSweep } = await import('../../tasks/calibrate/sweeps.js');
      const { points, figure } = inspectSweep(readText(path), options);
      session.saveSvg(options.svg, figure);
      const stride = Math.max(Math.ceil((points.length - 1) / (ROWS_SHOWN - 1)), 1);
      const shown = points.filter((_, n) => n % stride === 0 || n === points.length - 1);
      const best = bestOf(points, ({ swr }) => -swr);
      session.print({ points }, () => [
        figureText(figure),
        '',
        ...table([
          ['MHz', 'Impedance', 'SWR'],
          ...shown.map((one) => [
            fixed(one.frequencyMhz, 3),
            ohms(one.impedanceOhm),
            fixed(one.swr, 2),
          ]),
        ]),
        '',
        ...facts([
          [
            'Points',
            `${points.length}${shown.length < points.length ? '; --json gives them all' : ''}`,
          ],
          [
            'Lowest SWR',
            `${fixed(best.swr, 2)} at ${best.frequencyMhz} MHz, ${ohms(best.impedanceOhm)}`,
          ],
        ]),
      ]);
    });
}
