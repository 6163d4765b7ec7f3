import { Option, type Command } from 'commander';
import { figureText } from '../plots/terminal.js';
import type { Replay } from '../tasks/locate/replay.js';
import type { TrackingMode } from '../tracking/tracker.js';
import { facts, fixed } from './layout.js';
import { SVG_HELP, withAntennaOptions, type AntennaOptions } from './options.js';
import type { Session } from './session.js';

export interface ReplayFlags extends AntennaOptions {
  readonly mode: TrackingMode;
  readonly svg?: string;
}

export const withReplayOptions = (command: Command): Command =>
  withAntennaOptions(command)
    .addOption(
      new Option('--mode <mode>', 'what the tracker may use')
        .choices(['auto', 'position', 'signal'])
        .default('auto'),
    )
    .option('--svg <file>', SVG_HELP);

/** @param about further fields for the JSON */
export function printReplay(
  session: Session,
  { figure, ...replay }: Replay,
  flags: ReplayFlags,
  about: object = {},
): void {
  const { bearingDeg = null, uncertaintyDeg = null } = replay.points.at(-1) ?? {};
  session.saveSvg(flags.svg, figure);
  session.print({ ...about, ...replay }, () => [
    figureText(figure),
    '',
    ...facts([
      ['Replayed', `${replay.readingCount} readings and ${replay.fixCount} fixes`],
      [
        'Last bearing',
        bearingDeg === null ? 'unknown' : `${fixed(bearingDeg)}° ± ${fixed(uncertaintyDeg ?? 0)}°`,
      ],
    ]),
  ]);
}
