import type { Command } from 'commander';
import type { Status } from '../../control/control.js';
import {
  basisWords,
  beamTitle,
  beamWords,
  calibrationWords,
  frequencyWords,
  voltsTable,
} from '../beam-words.js';
import { facts } from '../layout.js';
import { examples, withAntennaOptions, type AntennaOptions } from '../options.js';
import type { Session } from '../session.js';
import { stationWords, targetWords } from '../station-words.js';
import { checklistWords } from '../step-words.js';

export function addStatus(program: Command, session: Session): void {
  withAntennaOptions(program.command('status'))
    .description('show the configuration, and the beam that the board holds')
    .addHelpText('after', examples('espar status', 'espar status --json'))
    .action(async (options: AntennaOptions) => {
      const control = await session.control(options);
      const status = await control.status();
      const firstRun = await control.firstRun();
      session.print(status, () => [...statusWords(status), ...checklistWords(firstRun)]);
      status.warnings.forEach(session.note);
      if (status.fault === null) return;
      session.note(status.fault);
      process.exitCode = 3;
    });
}

function statusWords(status: Status): string[] {
  return [
    ...facts([
      ['Home', status.station?.demo ? 'a demonstration: nothing is kept' : status.home],
      ['Board', status.simulated ? 'simulated: no hardware is driven' : status.board],
      ['On exit', !status.simulated && status.outputs.onExit],
      ['On power loss', !status.simulated && status.outputs.onPowerLoss],
      ['Antenna', `${status.antenna}, ${calibrationWords(status)}`],
      ['Frequency', frequencyWords(status)],
      ['Heading', `${status.headingDeg}°`],
      ['Fixed target', status.target !== null && targetWords(status.target)],
      ['Table', status.hasTable ? 'stored' : 'to be built when first needed'],
    ]),
    '',
    ...(status.station ? [...stationWords(status.station, status.station.url), ''] : []),
    ...outputWords(status),
  ];
}

function outputWords({ beam, volts, fault, ...basis }: Status): string[] {
  if (beam)
    return [
      `${beamTitle(beam)} at ${beam.frequencyMhz} MHz`,
      '',
      ...beamWords(beam),
      '',
      basisWords(basis),
    ];
  if (volts?.length)
    return [
      'The board holds no beam that was set from here. Its outputs:',
      '',
      ...voltsTable(volts),
    ];
  return [
    fault === null ? 'No beam is set.' : 'The board could not be read, so the beam is unknown.',
  ];
}
