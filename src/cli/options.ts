import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../common/errors.js';
import { quoted } from '../../common/text.js';
import { readBearing, readBearings } from '../../common/typed/direction.js';
import { readPlace } from '../../common/typed/place.js';
import {
  bounded,
  readerOf,
  readList,
  readQuantity,
  type Reader,
  type Unit,
} from '../../common/typed/quantity.js';
import type { BeamShape } from '../beams/shape.js';
import { ANTENNA_NAMES } from '../home/antenna-file.js';
import type { Overrides } from '../model/setup.js';
import type { LatLon } from '../tracking/geodesy.js';

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}\n`).join('')}`;

/** Has a refusal reported against the flag or argument that it is of. */
const flagged =
  <T>(read: (text: string) => T) =>
  (text: string): T => {
    try {
      return read(text);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
    }
  };

export const quantity = (unit: Unit): Reader => flagged(readerOf(unit));
export const number = quantity('');
export const bearing = flagged(readBearing);

export const numberIn = (min: number, max: number, unit: Unit = ''): Reader =>
  flagged(bounded(readerOf(unit), { min, max }));

export const wholeIn = (min: number, max: number): Reader =>
  flagged(bounded(readQuantity, { min, max, isWhole: true }));

export const listReader = (read: Reader): ((text: string) => number[]) =>
  flagged((text) => readList(text, read));
export const numberList = listReader(number);

/** For a flag that may be given again. */
export const repeated =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];

const moreBearings = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...flagged(readBearings)(text),
];

export const withPlaceArguments = (command: Command): Command =>
  command
    .argument('[latitude]', "degrees north, as 38.72, 38.72N or 38°43.2'N; or both, as pasted")
    .argument('[longitude]', 'degrees east, likewise')
    .allowExcessArguments();

/** The place that a command's arguments give, if it has any. */
export function placeIn(command: Command): LatLon | undefined {
  const { args } = command;
  try {
    return args.length === 0 ? undefined : readPlace(args.join(args.length === 2 ? ';' : ' '));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return command.error(`error: ${quoted(args.join(' '))} is not a place. ${error.message}`);
  }
}

export interface AntennaOptions {
  readonly antenna?: string;
  readonly frequency?: number;
  readonly channel?: number;
}

export const withAntennaOptions = (command: Command): Command =>
  command
    .option('--antenna <name|file>', `${ANTENNA_NAMES.join(', ')}, or an antenna file`)
    .option('--frequency <mhz>', 'the frequency in MHz', quantity('MHz'))
    .addOption(
      new Option('--channel <n>', 'the Wi-Fi channel, 1 to 14')
        .argParser(wholeIn(1, 14))
        .conflicts('frequency'),
    );

export const overridesOf = ({ antenna, frequency, channel }: AntennaOptions): Overrides => ({
  antenna,
  frequencyMhz: frequency,
  channel,
});

export interface ShapeOptions {
  readonly width?: number;
  readonly null?: number[];
  readonly nullDepth?: number;
  readonly nullTrade?: number;
  readonly lowRear?: boolean;
  readonly rearCost?: number;
}

export const withShapeOptions = (command: Command): Command =>
  command
    .option(
      '--width <deg>',
      'maximise the worst gain across a sector this wide',
      numberIn(0, 360, '°'),
    )
    .option('--null <bearing>', 'put a null on this bearing; may be repeated', moreBearings)
    .option(
      '--null-depth <db>',
      'the depth to aim for across ±3° (default: 20)',
      numberIn(1, 60, 'dB'),
    )
    .option(
      '--null-trade <db>',
      'the most gain to give for a dB of depth (default: 2)',
      numberIn(0.01, 100, 'dB'),
    )
    .option('--low-rear', 'trade gain for front to rear')
    .addOption(
      new Option('--rear-cost <db>', 'the most gain that --low-rear gives up (default: 1)')
        .argParser(numberIn(0.1, 10, 'dB'))
        .implies({ lowRear: true }),
    );

export const shapeOf = (options: ShapeOptions): BeamShape => ({
  widthDeg: options.width,
  nullsDeg: options.null,
  nullDepthDb: options.nullDepth,
  nullTrade: options.nullTrade,
  lowRear: options.lowRear,
  rearCostDb: options.rearCost,
});

export const SVG_HELP = 'write the plots to this file';

export interface PlotOptions {
  readonly plot?: boolean;
  readonly svg?: string;
}

export const withPlotOptions = (command: Command): Command =>
  command.option('--plot', 'draw the plots in the terminal').option('--svg <file>', SVG_HELP);

/** Less the flags that were left out. */
export const given = <T extends object>(fields: T): Partial<T> =>
  Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<T>;
