import type { Command } from 'commander';
import { aimOf, readLastState } from '../../home/last-state.js';
import { figureText } from '../../plots/terminal.js';
import { patternCuts, patternFigure } from '../../tasks/predict/pattern-cuts.js';
import { sphereCsv } from '../../tasks/predict/pattern-sphere.js';
import { planBeam } from '../../tasks/predict/plan-beam.js';
import { solveLoads } from '../../tasks/predict/solving.js';
import { rankChannels } from '../../tasks/predict/table-reports.js';
import { basisWords, nullWarnings } from '../beam-words.js';
import { facts, fixed, ohms, table } from '../layout.js';
import {
  bearing,
  examples,
  listReader,
  numberIn,
  quantity,
  shapeOf,
  withAntennaOptions,
  withShapeOptions,
  type AntennaOptions,
  type ShapeOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';

export interface LoadOptions extends AntennaOptions {
  readonly reactances?: number[];
  readonly resistance?: number;
}

export const withLoadOptions = (command: Command): Command =>
  withAntennaOptions(command)
    .option(
      '--reactances <x1,x2,…>',
      'the load of each element in ohms (default: shorted)',
      listReader(quantity('Ω')),
    )
    .option('--resistance <ohm>', 'in series with each load (default: 0)', numberIn(0, 1e12, 'Ω'));

/** The commands that ask the model, and touch no board. */
export function addPredictions(program: Command, session: Session): void {
  withLoadOptions(program.command('solve'))
    .description('solve the antenna as drawn, with any loads')
    .addHelpText(
      'after',
      examples('espar solve --reactances=-41.5,-45.8,-3.6,-3.6,-3.6,-3.6,-45.8 --frequency 2400'),
    )
    .action((options: LoadOptions) => solve(session, options));

  withAntennaOptions(withShapeOptions(program.command('pattern')))
    .description("draw a beam's pattern")
    .argument('[bearing]', 'by default the beam last set', bearing)
    .option('--svg <file>', 'also draw it in this file, with a view in three dimensions')
    .option('--csv <file>', 'write the gain over the sphere, every 5°, to this file')
    .addHelpText(
      'after',
      examples(
        'espar pattern',
        'espar pattern 135 --null 20 --svg beam.svg',
        'espar pattern 135 --csv sphere.csv',
      ),
    )
    .action((bearingDeg: number | undefined, options: PatternOptions) =>
      pattern(session, bearingDeg, options),
    );

  withAntennaOptions(program.command('channels'))
    .description('rank the Wi-Fi channels by what this antenna can do on them')
    .addHelpText('after', examples('espar channels'))
    .action((options: AntennaOptions) => channels(session, options));
}

function solve(session: Session, options: LoadOptions): void {
  const loads = { reactancesOhm: options.reactances, resistanceOhm: options.resistance };
  const solution = solveLoads(session.setup(options), loads);
  const { peak } = solution;
  session.print(solution, () => [
    `Predicted at ${solution.frequencyMhz} MHz, for ${solution.ground}`,
    '',
    ...facts([
      ['Feed impedance', ohms(solution.impedanceOhm, 2)],
      ['SWR', `${fixed(solution.swr, 2)} through the match`],
      [
        'Peak gain',
        `${fixed(peak.gainDbi, 2)} dBi at azimuth ${peak.azimuthDeg}°, elevation ${peak.elevationDeg}°`,
      ],
      ['Realized gain', `${fixed(peak.realizedGainDbi, 2)} dBi`],
      ['Front to back', `${fixed(solution.frontToBackDb)} dB`],
      ['Front to rear', `${fixed(solution.frontToRearDb)} dB`],
      ['Beamwidth', `${fixed(solution.beamwidthDeg, 0)}°`],
      ['Efficiency', `${fixed(100 * solution.efficiency)}%`],
    ]),
  ]);
}

interface PatternOptions extends AntennaOptions, ShapeOptions {
  readonly svg?: string;
  readonly csv?: string;
}

function pattern(session: Session, bearingDeg: number | undefined, options: PatternOptions): void {
  const rig = session.rig(options);
  const last = bearingDeg === undefined ? aimOf(readLastState(session.home)) : undefined;
  const asked = Object.entries<unknown>(shapeOf(options)).filter(
    ([, value]) => value !== undefined,
  );
  const aim = { bearingDeg: bearingDeg ?? 0, ...last, ...Object.fromEntries(asked) };
  const { beam } = planBeam(rig, aim, progress('Building the table'));
  const cuts = patternCuts(rig, beam);
  const figure = patternFigure(rig, beam, cuts);
  nullWarnings(beam).forEach(session.note);
  session.saveSvg(options.svg, figure);
  session.save(options.csv, () => sphereCsv(rig, beam));
  session.print({ ...rig.basis, beam, ...cuts }, () => [
    figureText(figure),
    '',
    `${fixed(beam.realizedGainDbi, 2)} dBi toward ${beam.bearingDeg}°. The lobe peaks at ` +
      `${beam.peakBearingDeg}°, at an elevation of ${cuts.lobeElevationDeg}°.`,
  ]);
}

function channels(session: Session, options: AntennaOptions): void {
  const rig = session.rig(options);
  const ranked = rankChannels(rig, progress('Solving each channel'));
  session.print({ ...rig.basis, channels: ranked }, () => [
    'Realized gain in dBi over all directions, best channel first',
    '',
    ...table([
      ['Channel', 'MHz', 'Mean', 'Worst', 'Best', 'Worst SWR', ''],
      ...ranked.map((row) => [
        row.channel,
        row.frequencyMhz,
        ...[row.meanGainDbi, row.worstGainDbi, row.bestGainDbi, row.worstSwr].map((v) =>
          fixed(v, 2),
        ),
        row.channel === rig.basis.channel ? 'in use' : '',
      ]),
    ]),
    '',
    basisWords(rig.basis),
  ]);
}
