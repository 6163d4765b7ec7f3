import type { Command } from 'commander';
import { parseInput } from '../../../common/schema.js';
import { changeProgress, progressRequestSchema, SKIPPABLE } from '../../tasks/first-run.js';
import { examples, repeated } from '../options.js';
import type { Session } from '../session.js';
import { nextWords, stepWords } from '../step-words.js';

interface SetupFlags {
  readonly skip?: string[];
  readonly dismiss?: boolean;
  readonly remind?: boolean;
}

export function addSetup(program: Command, session: Session): void {
  program
    .command('setup')
    .description('list the steps from an empty home to tracking, and say which is next')
    .option('--skip <step>', `${SKIPPABLE.join(', ')}; may be repeated`, repeated(String))
    .option('--dismiss', 'stop the reminders, here and on the page')
    .option('--remind', 'bring them back')
    .addHelpText('after', examples('espar setup', 'espar setup --skip calibration'))
    .action(async ({ skip, dismiss, remind }: SetupFlags, command: Command) => {
      if (dismiss && remind) command.error('error: give either --dismiss or --remind.');
      const isDismissed = dismiss ?? (remind && false);
      if (skip ?? dismiss ?? remind)
        changeProgress(
          session.home,
          parseInput(progressRequestSchema, { skip, isDismissed }, 'The flags'),
        );
      const firstRun = await (await session.control()).firstRun();
      session.print(firstRun, () => [...stepWords(firstRun), ...nextWords(firstRun)]);
    });
}
