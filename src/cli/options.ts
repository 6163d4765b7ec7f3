import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseDecimal } from '../../common/text.js';
import type { BeamShape } from '../beams/shape.js';
import { ANTENNA_NAMES } from '../home/antenna-file.js';
import type { Overrides } from '../model/setup.js';

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}\n`).join('')}`;

export function number(text: string): number {
  const value = parseDecimal(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('Give a plain number.');
  return value;
}

export function numberIn(min: number, max: number, isWhole = false): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (value >= min && value <= max && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(
      `Give a ${isWhole ? 'whole ' : ''}number from ${min} to ${max}.`,
    );
  };
}

export const wholeIn = (min: number, max: number): ((text: string) => number) =>
  numberIn(min, max, true);

export function numberList(text: string): number[] {
  const values = text.trim() === '' ? [] : text.split(',').map(parseDecimal);
  if (!values.some(Number.isNaN)) return values;
  throw new InvalidArgumentError(
    'Give plain numbers with commas between, and points for decimals.',
  );
}

/** For a flag that may be given again. */
export const repeated =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];

export const withPlaceArguments = (command: Command): Command =>
  command
    .argument('[latitude]', 'degrees north', numberIn(-90, 90))
    .argument('[longitude]', 'degrees east', numberIn(-180, 180));

export interface AntennaOptions {
  readonly antenna?: string;
  readonly frequency?: number;
  readonly channel?: number;
}

export const withAntennaOptions = (command: Command): Command =>
  command
    .option('--antenna <name|file>', `${ANTENNA_NAMES.join(', ')}, or an antenna file`)
    .option('--frequency <mhz>', 'the frequency in MHz', number)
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
    .option('--width <deg>', 'maximise the worst gain across a sector this wide', numberIn(0, 360))
    .option('--null <bearing>', 'put a null on this bearing; may be repeated', repeated(number))
    .option('--null-depth <db>', 'the depth to aim for across ±3° (default: 20)', numberIn(1, 60))
    .option(
      '--null-trade <db>',
      'the most gain to give for a dB of depth (default: 2)',
      numberIn(0.01, 100),
    )
    .option('--low-rear', 'trade gain for front to rear')
    .addOption(
      new Option('--rear-cost <db>', 'the most gain that --low-rear gives up (default: 1)')
        .argParser(numberIn(0.1, 10))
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
