import type { Command } from 'commander';
import { readText } from '../../../common/files.js';
import { fixed, table } from '../layout.js';
import { examples, withAntennaOptions, type AntennaOptions } from '../options.js';
import type { Session } from '../session.js';

interface ImportOptions extends AntennaOptions {
  readonly partial?: boolean;
  readonly note?: string;
}

export function addCalibrate(program: Command, session: Session): void {
  const group = program.command('calibrate').description('measure what the varicaps really do');
  withAntennaOptions(group.command('import'))
    .description('take measured curves from a CSV file, and activate them')
    .argument(
      '<file>',
      'columns element, volts, frequency_mhz, reactance_ohm, and maybe resistance_ohm',
    )
    .option('--partial', 'keep the present curves of the elements that the file leaves out')
    .option('--note <text>', 'a note to keep with the calibration')
    .addHelpText('after', examples('espar calibrate import bench.csv'))
    .action(async (path: string, options: ImportOptions) => {
      const { importCurves } = await import('../../station/bench-import.js');
      const { record, elements, warnings } = importCurves(
        session.setup(options),
        readText(path),
        options,
      );
      warnings.forEach(session.note);
      session.print({ calibration: record.id, activated: true, elements, warnings }, () => [
        ...table([
          ['Element', 'Points', 'Curve', 'Residual, Ω', 'Bias, V', 'Reactance, Ω', 'Loss, Ω'],
          ...elements.map((e) => [
            e.element,
            e.pointCount,
            e.form === 'diode' ? 'fitted' : 'interpolated',
            fixed(e.residualOhm, 2),
            `${e.minV} to ${e.maxV}`,
            `${fixed(e.maxReactanceOhm)} to ${fixed(e.minReactanceOhm)}`,
            `${fixed(e.resistanceOhm, 2)}${e.isLossMeasured ? '' : ' (nominal)'}`,
          ]),
        ]),
        '',
        `Calibration ${record.id} is active.`,
      ]);
    });
}
