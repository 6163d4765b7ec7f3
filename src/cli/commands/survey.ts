import { Option, type Command } from 'commander';
import { InputError } from '../../../common/errors.js';
import { surveyFigure } from '../../plots/survey-figure.js';
import { figureText } from '../../plots/terminal.js';
import { MAX_CHAIN, type SignalSourceSettings } from '../../sources/settings.js';
import { SURVEY_S, type Surveyed } from '../../tasks/survey/schema.js';
import { SIMULATED_NOTICE } from '../beam-words.js';
import { interruptibly } from '../interrupt.js';
import { fixed, table } from '../layout.js';
import {
  examples,
  numberIn,
  SVG_HELP,
  wholeIn,
  withAntennaOptions,
  type AntennaOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';
import { withSignalOption } from '../terminal-bench.js';

const LIVE_FLAGS = ['signal', 'duration', 'svg'];

interface SurveyFlags extends AntennaOptions {
  readonly file?: string;
  readonly chain?: number;
  readonly signal?: SignalSourceSettings;
  readonly duration?: number;
  readonly svg?: string;
}

export function addSurvey(program: Command, session: Session): void {
  withSignalOption(withAntennaOptions(program.command('survey')))
    .description(
      'sweep the beam round and say who is heard from which bearing, or list who is in a capture',
    )
    .option(
      '--duration <s>',
      `how long to sweep (default: ${SURVEY_S.usual})`,
      numberIn(SURVEY_S.min, SURVEY_S.max),
    )
    .option('--svg <file>', SVG_HELP)
    .addOption(
      new Option(
        '--file <capture>',
        'read radiotap frames, as pcap or pcapng, and do not sweep',
      ).conflicts(LIVE_FLAGS),
    )
    .option(
      '--chain <n>',
      "take the levels of this receive chain of the file's",
      wholeIn(0, MAX_CHAIN),
    )
    .addHelpText(
      'after',
      examples(
        'espar survey',
        'espar survey --duration 60 --svg survey.svg',
        'espar survey --file field.pcap --chain 1',
      ),
    )
    .action((flags: SurveyFlags) =>
      flags.file === undefined ? sweep(session, flags) : listFile(session, flags.file, flags.chain),
    );
}

async function listFile(session: Session, path: string, chain?: number): Promise<void> {
  const { surveyFile } = await import('../../tasks/survey/file.js');
  const survey = await surveyFile(path, { chain, notify: session.note });
  const rows = survey.transmitters.map((one) => [one.address, one.frames, fixed(one.medianDbm)]);
  session.print(survey, () =>
    rows.length > 0
      ? table([['Transmitter', 'Frames', 'Median dBm'], ...rows], 1)
      : 'No frame has both a transmitter address and a level.',
  );
}

async function sweep(session: Session, flags: SurveyFlags): Promise<void> {
  if (flags.chain !== undefined) {
    throw new InputError(
      'SIGNAL_CHAIN',
      `--chain is for --file. For a live survey, add chain=${flags.chain} to the signal source.`,
    );
  }
  const { surveyRound } = await import('../../control/procedures.js');
  const control = await session.control(flags);
  const survey = await interruptibly((signal) =>
    surveyRound(control, flags.signal, {
      durationS: flags.duration,
      signal,
      onProgress: progress('Surveying'),
    }),
  );
  const { transmitters } = survey;
  const figure = surveyFigure(transmitters);
  if (session.setup().config.board.chip === 'simulated') session.note(SIMULATED_NOTICE);
  session.print(survey, () => [
    ...(figure ? [figureText(figure), ''] : []),
    ...(transmitters.length > 0 ? table([HEAD, ...transmitters.map(rowOf)], 1) : []),
    ...(transmitters.every(({ isRobot }) => isRobot) ? ['No other transmitter was heard.'] : []),
  ]);
  if (figure) session.saveSvg(flags.svg, figure);
  else if (flags.svg) session.note('No plot is written, since nobody has a bearing.');
}

const HEAD = ['Transmitter', 'Bearing', 'Isotropic dBm', 'Airtime', 'Frames', 'Median dBm'];

function rowOf(one: Surveyed): string[] {
  const cell = (value: number | null, words: (known: number) => string): string =>
    value === null ? '-' : words(value);
  const robot = one.address === null ? 'robot' : `${one.address} (robot)`;
  return [
    one.isRobot ? robot : (one.address ?? 'interference'),
    cell(
      one.bearingDeg,
      (deg) => `${Math.round(deg) % 360}° ± ${Math.ceil(one.uncertaintyDeg ?? 0)}°`,
    ),
    cell(one.levelDbm, fixed),
    cell(one.airtimeShare, (share) => `${fixed(100 * share)}%`),
    cell(one.frames, String),
    cell(one.medianDbm, fixed),
  ];
}
