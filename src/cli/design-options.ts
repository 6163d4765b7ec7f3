import { InvalidArgumentError, Option, type Command } from 'commander';
import { complex, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import { parseDecimal } from '../../common/text.js';
import type { Band } from '../tasks/design/band.js';
import type * as Design from '../tasks/design/index.js';
import type { Subject } from '../tasks/design/subject.js';
import { withLoadOptions, type LoadOptions } from './commands/predictions.js';
import {
  bearing,
  numberList,
  quantity,
  shapeOf,
  wholeIn,
  withShapeOptions,
  type ShapeOptions,
} from './options.js';
import { progress } from './progress.js';
import type { Session } from './session.js';

/** Loaded when first needed, so that the other commands do not wait for it. */
export const loadDesign = (): Promise<typeof Design> => import('../tasks/design/index.js');

/** Takes 6.6+22.9j, 6.6 + j22.9 Ω and a plain 50. */
export function impedance(text: string): Complex {
  const plain = text
    .replace(/[−–]/g, '-')
    .replace(/\s*(ohms?|Ω)?\s*$|\s*(?=[-+ij])|(?<=[-+ij])\s*/gi, '');
  const [real, imaginary = '+0j', ...rest] = plain.split(/(?<=[\d.])(?=[+-])/);
  const parts = /^([+-])(?:[ij](.+)|(.+)[ij])$/i.exec(imaginary);
  const ohm = complex(parseDecimal(real), parseDecimal(parts?.slice(1).join('') ?? ''));
  if (rest.length === 0 && !Number.isNaN(ohm.re + ohm.im)) return ohm;
  throw new InvalidArgumentError('Give it in ohms, as 6.6+22.9j.');
}

export function range(text: string): [number, number] {
  const [low, high, ...rest] = numberList(text);
  if (low < high && rest.length === 0) return [low, high];
  throw new InvalidArgumentError('Give the low end, a comma and the high end, as 14,56.');
}

/** Takes 8, 5-9 and 5,7,9. */
export const wholeList =
  (min: number, max: number) =>
  (text: string): number[] => {
    const values = text.split(',').flatMap((item) => {
      const [first, last = first, ...rest] = item.split(/[-–]/).map(wholeIn(min, max));
      if (last >= first && rest.length === 0)
        return indices(last - first + 1).map((i) => first + i);
      throw new InvalidArgumentError('Give a span from low to high, as 5-9.');
    });
    return [...new Set(values)];
  };

export interface SubjectOptions extends LoadOptions, ShapeOptions {}

/** The loads of a command: a beam from the table, or reactances, or else none. */
export const withSubjectOptions = (command: Command): Command =>
  withShapeOptions(withLoadOptions(command)).argument(
    '[bearing]',
    "load the rods as the table's beam for this bearing does",
    bearing,
  );

export async function subjectOf(
  session: Session,
  bearingDeg: number | undefined,
  options: SubjectOptions,
): Promise<Subject> {
  const { withBeam, withLoads } = await loadDesign();
  const shape = shapeOf(options);
  const loads = { reactancesOhm: options.reactances, resistanceOhm: options.resistance };
  if (bearingDeg === undefined) {
    refuseGiven(shape, 'A width, a null or a low rear shapes a beam. Give its bearing too.');
    return withLoads(session.setup(options), loads);
  }
  refuseGiven(loads, 'A beam sets its own loads. Give a bearing or --reactances, but not both.');
  return withBeam(session.setup(options), { bearingDeg, ...shape }, progress('Building the table'));
}

export const isAnyGiven = (options: object): boolean =>
  Object.values(options).some((value) => value !== undefined);

/** A flag that would do nothing is refused rather than passed over. */
export function refuseGiven(options: object, message: string): void {
  if (isAnyGiven(options)) throw new InputError('USAGE', message);
}

export interface BandOptions {
  readonly from?: number;
  readonly to?: number;
  readonly points?: number;
}

export const withBandOptions = (command: Command): Command =>
  command
    .option(
      '--from <mhz>',
      'the lowest frequency (default: about 4% below the one set)',
      quantity('MHz'),
    )
    .option('--to <mhz>', 'the highest frequency (default: about 4% above)', quantity('MHz'))
    .addOption(
      new Option('--points <n>', 'how many frequencies (default: 101)').argParser(
        wholeIn(2, 10_001),
      ),
    );

export const bandOf = ({ from, to, points }: BandOptions): Band => ({
  fromMhz: from,
  toMhz: to,
  points,
});
