import type { Command } from 'commander';
import { parseInput } from '../../../common/schema.js';
import { aimSchema, ALL_ROUND, type Aim } from '../../beams/shape.js';
import type { Steered } from '../../control/control.js';
import { Rig } from '../../model/rig.js';
import { beamPowerWarnings } from '../../model/transmit-power.js';
import { lobeElevationDeg } from '../../tasks/predict/pattern-cuts.js';
import { planBeam } from '../../tasks/predict/plan-beam.js';
import {
  basisWords,
  beamTitle,
  beamWords,
  frequencyWords,
  nullWarnings,
  SIMULATED_NOTICE,
} from '../beam-words.js';
import { HOLD_HELP, reportOrHold } from '../hold.js';
import {
  bearing,
  examples,
  shapeOf,
  withAntennaOptions,
  withShapeOptions,
  type AntennaOptions,
  type ShapeOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';

interface SteerOptions extends AntennaOptions, ShapeOptions {
  readonly dryRun?: boolean;
  readonly hold?: boolean;
}

const withSteerOptions = (command: Command): Command =>
  withAntennaOptions(command)
    .option('--dry-run', 'work out the beam, and leave the board alone')
    .option('--hold', HOLD_HELP);

export function addSteering(program: Command, session: Session): void {
  withSteerOptions(withShapeOptions(program.command('steer')))
    .description('put the best beam toward a bearing on the antenna')
    .argument('<bearing>', 'degrees clockwise from true north, or a compass point', bearing)
    .addHelpText(
      'after',
      examples(
        'espar steer 135',
        'espar steer -10 --channel 6',
        'espar steer 90 --width 120',
        'espar steer 0 --null 90 --low-rear --dry-run',
      ),
    )
    .action((bearingDeg: number, options: SteerOptions) =>
      steer(session, { bearingDeg, ...shapeOf(options) }, options),
    );

  withSteerOptions(program.command('omni'))
    .description('put the all-round pattern on the antenna')
    .addHelpText('after', examples('espar omni'))
    .action((options: SteerOptions) => steer(session, ALL_ROUND, options));
}

async function steer(session: Session, aim: Aim, options: SteerOptions): Promise<void> {
  const { dryRun = false } = options;
  const control = await session.control(options);
  const report = ({ basis, beam, lobeElevationDeg, warnings, boardLabel }: Steered): void => {
    const outcome = dryRun
      ? `Dry run: the ${basis.simulated ? 'simulated ' : ''}board was left alone.`
      : basis.simulated
        ? SIMULATED_NOTICE
        : `Set and read back on the ${boardLabel}.`;
    [...nullWarnings(beam), ...warnings].forEach(session.note);
    if (basis.simulated && session.wantsJson) session.note(outcome);
    session.print({ ...basis, ...beam, lobeElevationDeg, warnings, dryRun }, () => [
      `${beamTitle(beam)} at ${frequencyWords(basis)}`,
      '',
      ...beamWords(beam, lobeElevationDeg),
      '',
      basisWords(basis),
      outcome,
    ]);
  };
  const checked = parseInput(aimSchema, aim, 'The beam');
  if (!dryRun)
    return reportOrHold(session, options, (hold) => control.steer(checked, hold), report);
  const rig = new Rig(await control.setup());
  const { beam } = planBeam(rig, aim, progress('Building the table'));
  report({
    basis: rig.basis,
    beam,
    lobeElevationDeg: lobeElevationDeg(rig, beam),
    warnings: beamPowerWarnings(rig, beam),
    boardLabel: '',
  });
}
