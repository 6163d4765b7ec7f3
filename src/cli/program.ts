// The command line: flags in, and words or JSON out. A command calls a task, or `Control` if it
// moves the board or changes a setting, and prints the answer.

import { Command } from 'commander';
import { printable } from '../../common/text.js';
import { VERSION } from '../home/build-info.js';
import { addCalibrate } from './commands/calibrate.js';
import { addCommissioning } from './commands/commissioning.js';
import { addDesign } from './commands/design.js';
import { addInit } from './commands/init.js';
import { addLog } from './commands/log.js';
import { addPredictions } from './commands/predictions.js';
import { addServe } from './commands/serve.js';
import { addService } from './commands/service.js';
import { addSetup } from './commands/setup.js';
import { addSite } from './commands/site.js';
import { addSources } from './commands/sources.js';
import { addStatus } from './commands/status.js';
import { addSteering } from './commands/steering.js';
import { addSurvey } from './commands/survey.js';
import { addTable } from './commands/table.js';
import { addTarget } from './commands/target.js';
import { addToken } from './commands/token.js';
import { addTracking } from './commands/tracking.js';
import { examples } from './options.js';
import { Session } from './session.js';

/** The commands that act on a station. The others, `init` among them, never go to a demonstration. */
const STATION_COMMANDS =
  'status steer omni bias trim doctor mode record scan survey site heading target sources calibrate'.split(
    ' ',
  );

export function createProgram(): { program: Command; session: Session } {
  const program = new Command('espar')
    .description('Steer an ESPAR antenna by the bias on its varicaps.')
    .version(VERSION)
    .option('--home <dir>', 'the folder that holds all state (default: $ESPAR_HOME)')
    .option('--json', 'print one JSON document on standard output')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(Add --help for the usage and examples.)')
    // Its errors repeat the word at fault, which may be a file's name with anything in it.
    .configureOutput({ outputError: (text, write) => write(text.replace(/[^\n]+/g, printable)) })
    .exitOverride()
    .addHelpText(
      'after',
      examples(
        'espar steer 135                  on the simulated board, until one is set up',
        'espar serve --demo               watch the beam follow a simulated robot',
        'espar init --board dac7678',
        'espar calibrate run feed',
        'espar pattern 135 --svg beam.svg',
      ) + '\nExit status: 0 done, 2 bad input, 3 hardware fault, 1 anything else.',
    );
  const session = new Session(program);
  program.hook('preAction', async (_, command) => {
    const top = command.parent === program ? command : command.parent;
    if (STATION_COMMANDS.includes(top?.name() ?? '')) await session.findDemonstration();
  });
  for (const add of [
    addInit,
    addSetup,
    addCommissioning,
    addSteering,
    addStatus,
    addServe,
    addToken,
    addService,
    addTracking,
    addLog,
    addSurvey,
    addSources,
    addSite,
    addTarget,
    addTable,
    addPredictions,
    addCalibrate,
    addDesign,
  ]) {
    add(program, session);
  }
  return { program, session };
}
