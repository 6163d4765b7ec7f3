import { Option, type Command } from 'commander';
import { beamsCsv, coverageOf, exportBeams } from '../../tasks/predict/table-reports.js';
import { basisWords, frequencyWords } from '../beam-words.js';
import { facts, fixed } from '../layout.js';
import {
  examples,
  shapeOf,
  withAntennaOptions,
  withShapeOptions,
  type AntennaOptions,
  type ShapeOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';

interface ExportOptions extends AntennaOptions, ShapeOptions {
  readonly format?: 'csv' | 'json';
  readonly output?: string;
}

export function addTable(program: Command, session: Session): void {
  const group = program.command('table').description('build or export the lookup table');

  withAntennaOptions(group.command('build'))
    .description('compute and store the table; other commands do so when they need one')
    .addHelpText('after', examples('espar table build --channel 6'))
    .action((options: AntennaOptions) => {
      const rig = session.rig(options);
      const table = rig.rebuildTable(progress('Building the table'));
      const coverage = coverageOf(table.antenna, table.codes.gain);
      const omniGainDbi = table.omni().worstGainDbi;
      const { path } = rig.tableFile;
      session.print({ ...rig.basis, path, ...coverage, omniGainDbi }, () => [
        `Table for ${frequencyWords(rig.basis)}, on the ${rig.basis.board} board`,
        '',
        ...facts([
          ['Beams', '360 each for gain, low rear, and sectors of 60°, 90°, 120° and 180°'],
          [
            'Realized gain',
            `${fixed(coverage.worstGainDbi, 2)} to ${fixed(coverage.bestGainDbi, 2)} dBi, mean ${fixed(coverage.meanGainDbi, 2)}`,
          ],
          ['Worst SWR', fixed(coverage.worstSwr, 2)],
          ['All round', `${fixed(omniGainDbi, 2)} dBi at worst`],
          ['Stored in', path],
        ]),
        '',
        basisWords(rig.basis),
      ]);
    });

  withAntennaOptions(withShapeOptions(group.command('export')))
    .description('print one beam for each whole degree of azimuth, as CSV or JSON')
    .addOption(
      new Option('--format <format>', "by default CSV, or by the output's ending").choices([
        'csv',
        'json',
      ]),
    )
    .option('-o, --output <file>', 'write to this file instead')
    .addHelpText(
      'after',
      examples('espar table export --json', 'espar table export --width 90 --output sectors.csv'),
    )
    .action((options: ExportOptions) => {
      const rig = session.rig(options);
      const beams = exportBeams(rig, shapeOf(options), progress('Building the table'));
      const result = { ...rig.basis, beams };
      const { output, format = output?.endsWith('.json') ? 'json' : 'csv' } = options;
      const content = (): string =>
        format === 'json' ? `${JSON.stringify(result)}\n` : beamsCsv(beams);
      session.save(output, content);
      if (!session.wantsJson) session.note(basisWords(rig.basis).replace('\n', ' '));
      if (output === undefined || session.wantsJson)
        session.print(result, () => content().trimEnd());
    });
}
