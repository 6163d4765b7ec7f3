import type { Command } from 'commander';
import { parseInput } from '../../../common/schema.js';
import { targetSchema } from '../../home/station-settings.js';
import { SIMULATED_NOTICE } from '../beam-words.js';
import { facts } from '../layout.js';
import { examples, placeIn, withPlaceArguments } from '../options.js';
import type { Session } from '../session.js';
import { targetWords } from '../station-words.js';

export function addTarget(program: Command, session: Session): void {
  withPlaceArguments(program.command('target'))
    .description(
      "show, set or clear a fixed target, which is steered at in place of the robot's fixes",
    )
    .option('--clear', "go back to the robot's own fixes")
    .addHelpText('after', examples('espar target 38.7231 -9.1874', 'espar target --clear'))
    .action(
      async (
        _latitude: unknown,
        _longitude: unknown,
        { clear }: { clear?: boolean },
        command: Command,
      ) => {
        const typed = placeIn(command);
        if (clear && typed) command.error('error: give either a position or --clear.');
        const place = typed && parseInput(targetSchema, typed, 'The target');
        const simulated = session.setup().config.board.chip === 'simulated';
        const target = await (await session.control()).fixedTarget(clear ? null : place);
        session.print({ target, simulated }, () => [
          ...facts([['Target', target ? targetWords(target) : 'none is fixed']]),
          ...(place && simulated ? ['', SIMULATED_NOTICE] : []),
        ]);
      },
    );
}
