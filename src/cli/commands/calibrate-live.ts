import { Argument, type Command } from 'commander';
import type { Method, RunRequest } from '../../../calibration/procedures/run-plan.js';
import { writeCsv } from '../../../common/csv-writer.js';
import { readText } from '../../../common/files.js';
import type { NamedText } from '../../../common/text.js';
import { Rig } from '../../model/rig.js';
import { parsePositionSource, type PositionSourceSettings } from '../../sources/settings.js';
import type { CalibrationCheck } from '../../tasks/calibrate/schemas.js';
import {
  reportOutcome,
  SET_HEADING_HELP,
  withOutcomeOptions,
  type OutcomeOptions,
} from '../calibration-report.js';
import { residualWords } from '../calibration-words.js';
import {
  bearing,
  examples,
  listReader,
  numberList,
  quantity,
  wholeIn,
  withAntennaOptions,
  type AntennaOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';
import { atBench, withInstrumentOptions, type InstrumentOptions } from '../terminal-bench.js';

interface PlanOptions extends AntennaOptions {
  readonly count?: number;
  readonly seed?: number;
  readonly bearings?: number[];
  readonly elements?: number[];
  readonly delayPs?: number;
}

interface RunOptions extends PlanOptions, OutcomeOptions, InstrumentOptions {
  readonly restart?: boolean;
  readonly robot?: PositionSourceSettings;
}

interface CheckOptions extends AntennaOptions, InstrumentOptions {
  readonly bearing?: number;
  readonly file?: string;
}

const procedures = (): Promise<typeof import('../../tasks/calibrate/run.js')> =>
  import('../../tasks/calibrate/run.js');

const METHODS: Record<Method, string> = {
  feed: "an analyser in the radio's place",
  drive: 'one lap of the robot',
  link: 'the robot parked at known bearings',
  bench: 'an analyser on each load',
};

const methodArgument = (...methods: Method[]): Argument =>
  new Argument('[method]', methods.map((method) => `${method}: ${METHODS[method]}`).join('; '))
    .choices(methods)
    .default('feed');

const withPlanOptions = (command: Command, ...methods: Method[]): Command =>
  command
    .addArgument(methodArgument(...methods))
    .option(
      '--count <n>',
      'readings in all (default: 200 at the feed, 600 by the link); the fewest on a drive',
      wholeIn(1, 1e9),
    )
    .option(
      '--bearings <list>',
      'link: where the robot will be parked (default: 10,130,250)',
      listReader(bearing),
    )
    .option('--elements <list>', 'bench: which elements (default: all)', numberList)
    .option('--seed <n>', 'another seed gives other bias states', wholeIn(0, 2 ** 31));

const requestOf = (method: RunRequest['method'], options: PlanOptions): RunRequest => ({
  method,
  count: options.count,
  seed: options.seed,
  bearingsDeg: options.bearings,
  elements: options.elements,
  delayPs: options.delayPs,
});

function checkWords(check: CalibrationCheck, simulated: boolean): string[] {
  const { method, calibration, readingCount, residual, limit, shouldRecalibrate } = check;
  const subject = calibration === null ? 'The nominal diode' : `Calibration ${calibration}`;
  const sound = method === 'feed' ? '' : ' Over the air, so few readings show only gross faults.';
  return [
    `${subject} misses ${readingCount} ${simulated ? 'simulated ' : ''}readings by ` +
      `${residualWords(method, residual)}; up to ${residualWords(method, limit)} is sound.`,
    shouldRecalibrate
      ? `Recalibrate: espar calibrate run ${method}`
      : `No need to recalibrate.${sound}`,
  ];
}

export function addCalibrateLive(group: Command, session: Session): void {
  withInstrumentOptions(
    withOutcomeOptions(withPlanOptions(group.command('run'), 'feed', 'drive', 'link', 'bench')),
  )
    .description('be guided through a calibration; an interrupted one goes on where it stopped')
    .option(
      '--delay-ps <ps>',
      "bench: the fixture's delay, one way (default: measure it shorted)",
      quantity('ps'),
    )
    .option('--robot <source>', "drive: the robot's position (default: sources.robot)", (text) =>
      parsePositionSource(text),
    )
    .option('--set-heading', SET_HEADING_HELP)
    .option('--restart', 'set the readings of an interrupted run aside')
    .addHelpText(
      'after',
      examples(
        'espar calibrate run feed',
        'espar calibrate run drive --set-heading',
        'espar calibrate run link --signal iw:wlan1 --bearings 20,140,260 --set-heading',
        'espar calibrate run bench --elements 3',
      ) + '\nOn the simulated board it is a rehearsal, on a simulated antenna with hidden errors.',
    )
    .action(async (method: RunRequest['method'], options: RunOptions) => {
      if (method === 'drive') {
        const { driveAtTerminal } = await import('../terminal-lap.js');
        await driveAtTerminal(session, requestOf(method, options), options);
        return;
      }
      const { runProcedure } = await procedures();
      const { calibrateFrom } = await import('../../tasks/calibrate/outcome.js');
      // A damaged calibration is named now, not after the readings.
      const control = await session.control(options);
      const { setup } = new Rig(await control.setup());
      const { result: readings, simulated } = await atBench(
        session,
        control,
        setup,
        { ...options, method },
        (bench) => runProcedure(bench, requestOf(method, options), options.restart),
      );
      const partial = options.elements !== undefined;
      const fit = { ...options, simulated, partial, onProgress: progress('Fitting') };
      await reportOutcome(
        session,
        setup,
        await session.changeSettings(() =>
          readings.conclude((file) => calibrateFrom(setup, file, fit, method)),
        ),
        options,
      );
    });

  withInstrumentOptions(withAntennaOptions(group.command('check')))
    .description('take 20 readings, and say whether to recalibrate; exits 1 if so')
    .addArgument(methodArgument('feed', 'link'))
    .option('--bearing <deg>', 'link: where the robot is parked', bearing)
    .option('--file <file>', 'check against readings in a file instead')
    .addHelpText(
      'after',
      examples('espar calibrate check', 'espar calibrate check link --bearing 135'),
    )
    .action(async (method: 'feed' | 'link', options: CheckOptions) => {
      const { checkReadings, takeCheckReadings } = await procedures();
      const control = await session.control(options);
      const rig = new Rig(await control.setup());
      const { result: file, simulated }: { result: NamedText; simulated: boolean } =
        options.file === undefined
          ? await atBench(session, control, rig.setup, { ...options, method }, (bench) =>
              takeCheckReadings(bench, method, options.bearing),
            )
          : { result: readText(options.file), simulated: false };
      const check = checkReadings(rig, file);
      session.print({ ...check, simulated }, () => checkWords(check, simulated));
      if (check.shouldRecalibrate) process.exitCode = 1;
    });

  withAntennaOptions(withPlanOptions(group.command('plan'), 'feed', 'link', 'bench'))
    .description('list the bias states to measure with any other instrument, as CSV to fill in')
    .option('-o, --output <file>', 'write the CSV here')
    .addHelpText(
      'after',
      examples(
        'espar calibrate plan feed -o feed.csv',
        'espar calibrate plan link --bearings 20,140,260',
      ) +
        '\nSet each row with "espar bias", fill in its reading, and give the file to "espar calibrate fit".',
    )
    .action(async (method: RunRequest['method'], options: PlanOptions & { output?: string }) => {
      const { columns, rows } = (await procedures()).planSheet(
        session.setup(options),
        requestOf(method, options),
      );
      const csv = writeCsv(columns, rows);
      session.save(options.output, () => csv);
      if (session.wantsJson || !options.output)
        session.print({ columns, rows }, () => csv.trimEnd());
    });
}
