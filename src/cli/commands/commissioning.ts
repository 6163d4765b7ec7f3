import type { Command } from 'commander';
import { checkReading } from '../../../boards/trim.js';
import { printable } from '../../../common/text.js';
import type { Biased, Hold } from '../../control/control.js';
import { rawVolts, trimBoard } from '../../control/raw-bias.js';
import type { Checkup } from '../../tasks/checkup.js';
import { SIMULATED_NOTICE, voltsTable } from '../beam-words.js';
import { HOLD_HELP, reportOrHold } from '../hold.js';
import { interruptibly } from '../interrupt.js';
import { fixed, table } from '../layout.js';
import {
  examples,
  listReader,
  quantity,
  wholeIn,
  withAntennaOptions,
  type AntennaOptions,
} from '../options.js';
import { radioProgress } from '../progress.js';
import { withPrompts } from '../prompts.js';
import type { Session } from '../session.js';

interface BiasOptions extends AntennaOptions {
  readonly element?: number;
  readonly hold?: boolean;
}

const MARKS = { pass: 'ok  ', fail: 'FAIL', warn: 'note', skipped: 'skip' };

const checkWords = ({ status, name, detail, mend }: Checkup['checks'][number]): string[] =>
  [
    `${MARKS[status]}  ${name.padEnd(18)}${detail}`,
    ...(mend ? [`${' '.repeat(24)}→ ${mend}`] : []),
  ].map(printable);

export function addCommissioning(program: Command, session: Session): void {
  withAntennaOptions(program.command('doctor'))
    .description(
      'check the configuration, the board and each source, and say how to mend what fails',
    )
    .addHelpText(
      'after',
      `${examples('espar doctor')}\nThe outputs move during the check, and are put back. If a signal source\nhears the robot, park it: the radio is tested too, which takes up to three minutes if it is slow.`,
    )
    .action(async (options: AntennaOptions) => {
      const control = await session.control(options);
      const onProgress = session.wantsJson ? undefined : radioProgress(session.note);
      const checkup = await interruptibly((signal) => control.doctor(signal, onProgress));
      session.print(checkup, () => checkup.checks.flatMap(checkWords));
      for (const { status, detail, mend = '' } of checkup.checks) {
        if (status === 'fail' && !process.stdout.isTTY) session.note(`${detail} ${mend}`);
      }
      if (checkup.fault) process.exitCode = checkup.fault === 'hardware' ? 3 : 2;
    });

  withAntennaOptions(program.command('bias'))
    .description('set raw volts, to check with a multimeter')
    .argument('<volts...>', 'one value for all elements, or one for each')
    .option(
      '--element <n>',
      'set this element alone, with the others at their lowest',
      wholeIn(1, 24),
    )
    .option('--hold', HOLD_HELP)
    .addHelpText(
      'after',
      examples('espar bias 10', 'espar bias 2,4,6,8,10,12,14', 'espar bias 15 --element 3'),
    )
    .action(async (words: string[], options: BiasOptions, command: Command) => {
      const control = await session.control(options);
      const setup = await control.setup();
      const asked = rawVolts(setup, parseVolts(words, command), options.element);
      const simulated = setup.config.board.chip === 'simulated';
      await reportOrHold(
        session,
        options,
        (hold?: Hold<Biased>) => control.setBias(asked, hold),
        ({ volts, boardLabel: label }) => {
          const outcome = simulated ? SIMULATED_NOTICE : `Set and read back on the ${label}.`;
          session.print({ volts, simulated }, () => [...voltsTable(volts), '', outcome]);
        },
      );
    });

  withAntennaOptions(program.command('trim'))
    .description("meter each element at three voltages, and store its amplifier's gain and offset")
    .addHelpText(
      'after',
      `${examples('espar trim')}\nMeter at the amplifier's output, against the ground plate.`,
    )
    .action(async (options: AntennaOptions) => {
      const control = await session.control(options);
      const setup = await control.setup();
      const simulated = setup.config.board.chip === 'simulated';
      if (simulated) session.note(SIMULATED_NOTICE);
      const { gain, offsetV } = await withPrompts((prompts) =>
        trimBoard(control, setup, (element, askedV) =>
          prompts.ask(`Element ${element} is set to ${askedV} V. The meter shows`, (text) => {
            const meteredV = quantity('V')(text);
            // On a terminal a slip is asked for again, and the other readings stay.
            if (process.stdin.isTTY) checkReading({ askedV, meteredV }, element - 1);
            return meteredV;
          }),
        ),
      );
      const next = await session.nextStepWords();
      const [gains, offsetsV] = [[gain].flat(), [offsetV].flat()];
      session.print({ gain, offsetV, simulated }, () => [
        ...table([
          ['Element', 'Gain', 'Offset, V'],
          ...gains.map((one, k) => [k + 1, fixed(one, 4), fixed(offsetsV[k], 3)]),
        ]),
        '',
        'Stored. Beams are made with these from now on.',
        ...next,
      ]);
    });
}

function parseVolts(words: readonly string[], command: Command): number[] {
  try {
    return words.flatMap(listReader(quantity('V')));
  } catch {
    return command.error('error: the volts must be plain numbers, such as 2.5.');
  }
}
