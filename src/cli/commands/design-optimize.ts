import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Variable, Weights } from '../../design/search/plan.js';
import { versionedText } from '../../home/stored-file.js';
import { figureText } from '../../plots/terminal.js';
import type { Optimization } from '../../tasks/design/optimizing.js';
import type { SearchChoices } from '../../tasks/design/search-request.js';
import { loadDesign, range, refuseGiven, wholeList } from '../design-options.js';
import { antennaFacts, COVERAGE_HEADINGS, coverageCells, listOf } from '../design-words.js';
import { facts, fixed, ohms, table } from '../layout.js';
import {
  bearing,
  examples,
  numberIn,
  overridesOf,
  wholeIn,
  withAntennaOptions,
  type AntennaOptions,
} from '../options.js';
import { progress } from '../progress.js';
import type { Session } from '../session.js';

const FIGURES = new Map<string, keyof Weights>([
  ['gain', 'gain'],
  ['swr', 'swr'],
  ['front-to-back', 'frontToBack'],
  ['front-to-rear', 'frontToRear'],
]);

function weights(text: string): Partial<Weights> {
  const entries = text.split(',').map((item) => {
    const [name, value = '100', ...rest] = item.split('=');
    const figure = FIGURES.get(name.trim().toLowerCase());
    if (figure && rest.length === 0) return [figure, numberIn(0, 1e6)(value)] as const;
    throw new InvalidArgumentError(
      `Give name=weight pairs, as gain=90,swr=80. The names are ${[...FIGURES.keys()].join(', ')}.`,
    );
  });
  return Object.fromEntries(entries);
}

interface Options extends AntennaOptions {
  readonly elements?: number[];
  readonly objective: string;
  readonly weights?: Partial<Weights>;
  readonly azimuth?: number;
  readonly enough?: number;
  readonly resistance?: number;
  readonly metal?: number;
  readonly channels?: number[];
  readonly vary?: Variable[];
  readonly heightRange?: [number, number];
  readonly radiusRange?: [number, number];
  readonly feedRange?: [number, number];
  readonly reactanceRange?: [number, number];
  readonly population?: number;
  readonly crossover?: number;
  readonly mutation?: number;
  readonly generations?: number;
  readonly refine: boolean;
  readonly seed?: number;
  readonly jobs?: number;
  readonly output?: string;
  readonly nec?: string;
  readonly svg?: string;
}

export function addOptimize(group: Command, session: Session): void {
  withAntennaOptions(group.command('optimize'))
    .description('search for rod heights, ring radius or loads; by default the published search')
    .option('--elements <n>', 'with the driven rod; 5-9 compares (default: 8)', wholeList(2, 25))
    .addOption(
      new Option('--objective <name>', 'what to raise; steered is the worst gain all round')
        .choices([...FIGURES.keys(), 'realized', 'steered'])
        .default('gain'),
    )
    .addOption(
      new Option('--weights <list>', 'a mix instead, as gain=90,swr=80,front-to-rear=100')
        .argParser(weights)
        .conflicts('objective'),
    )
    .option('--azimuth <deg>', 'the direction of the beam (default: 0)', bearing)
    .option('--enough <db>', 'front to back or rear that suffices (default: 20)', numberIn(1, 100))
    .option('--resistance <ohm>', 'in series with each load (default: 0)', numberIn(0, 1e6))
    .option('--metal <ohm>', "each rod's loss, in the score (default: 0.05)", numberIn(0, 100))
    .addOption(
      new Option('--channels <list>', 'for the steered objective (default: 1,6,11)')
        .argParser(wholeList(1, 14))
        .conflicts('channel'),
    )
    .option('--vary <list>', 'of heights, height, radius, feed, reactances and match', (text) =>
      text.split(',').map((name) => name.trim()),
    )
    .option('--height-range <mm,mm>', '(default: 14,56, or 22,40 if steered)', range)
    .option('--radius-range <mm,mm>', '(default: 15.7,46.9)', range)
    .option('--feed-range <mm,mm>', '(default: 22,40)', range)
    .option('--reactance-range <ohm,ohm>', '(default: -45.8,-3.6)', range)
    .option('--population <n>', '(default: 30)', wholeIn(4, 1000))
    .option('--crossover <chance>', '(default: 0.7)', numberIn(0, 1))
    .option('--mutation <chance>', '(default: 0.04)', numberIn(0, 1))
    .option(
      '--generations <n>',
      'the most to breed (default: 300, or 25 if steered)',
      wholeIn(1, 10_000),
    )
    .option('--no-refine', "stop at the genetic algorithm's winner")
    .option('--seed <n>', 'one seed gives one result (default: 1)', wholeIn(0, 2 ** 32 - 1))
    .option('--jobs <n>', 'threads (default: one a core)', wholeIn(1, 256))
    .option('-o, --output <file>', 'write the winner as an antenna file')
    .option('--nec <file>', 'write the winner as a NEC-2 deck')
    .option('--svg <file>', 'draw the convergence in this file')
    .addHelpText(
      'after',
      examples(
        'espar design optimize --elements 8 --objective gain --seed 1 --nec winner.nec',
        'espar design optimize --elements 5-9 --svg convergence.svg',
        'espar design optimize --vary reactances,radius --weights gain=90,swr=80,front-to-rear=100',
        'espar design optimize --objective steered --antenna rovim --output steered.json',
      ),
    )
    .action((options: Options) => run(session, options));
}

function choicesOf(options: Options): SearchChoices {
  const { objective, azimuth, enough, resistance, metal, channels } = options;
  const isSteered = objective === 'steered';
  if (isSteered) {
    refuseGiven(
      { azimuth, enough, resistance, metal },
      '--azimuth, --enough, --resistance and --metal are for one fixed beam. Leave them out.',
    );
  } else refuseGiven({ channels }, '--channels needs --objective steered. Use --channel instead.');
  const named = isSteered ? undefined : weights(objective === 'realized' ? 'gain,swr' : objective);
  return {
    ...overridesOf(options),
    channels,
    beam: named && {
      weights: options.weights ?? named,
      azimuthDeg: azimuth,
      enoughDb: enough,
      resistanceOhm: resistance,
      metalOhm: metal,
    },
  };
}

async function run(session: Session, options: Options): Promise<void> {
  const design = await loadDesign();
  const { population, crossover, mutation, generations, elements, jobs } = options;
  const result = await design.optimize(
    {
      ...design.searchRequest(session.home, choicesOf(options)),
      vary: options.vary,
      heightRangeMm: options.heightRange,
      radiusRangeMm: options.radiusRange,
      feedRangeMm: options.feedRange,
      reactanceRangeOhm: options.reactanceRange,
      genetic: { population, crossover, mutation, mostGenerations: generations },
      refine: options.refine,
      seed: options.seed,
    },
    { elements, jobs, progressFor: (count, stage) => progress(`${count} elements, ${stage}`) },
  );
  const figure = design.convergenceFigure(result);
  // The result comes first, so that a file that cannot be written does not lose the search.
  session.print(result, () => [figureText(figure), '', ...inWords(result)]);
  session.save(options.output, () => versionedText(result.antenna));
  session.save(options.nec, () => design.designDeck(result));
  if (options.nec !== undefined) design.deckWarnings(result.antenna).forEach(session.note);
  session.saveSvg(options.svg, figure);
}

function inWords(result: Optimization): string[] {
  const { generations, hasConverged, evaluations, reactancesOhm } = result;
  return [
    ...(result.designs.length > 1 ? [...comparison(result), ''] : []),
    `The best of ${evaluations} trials with ${result.elements} elements, after ` +
      `${generations.length - 1} generations${hasConverged ? '' : ', the most allowed'}`,
    '',
    ...facts([
      ...antennaFacts(result.antenna),
      ['Beam', `toward azimuth ${result.azimuthDeg}° at ${result.frequencyMhz} MHz`],
      ['Reactances', reactancesOhm.some((ohm) => ohm !== 0) && listOf(reactancesOhm, 'Ω')],
      ['Gain', `${fixed(result.gainDbi, 2)} dBi, ${fixed(result.realizedGainDbi, 2)} realized`],
      ['Bare feed', ohms(result.impedanceOhm)],
      ['SWR', `${fixed(result.swr, 2)} ${result.antenna.match ? 'through the' : 'with no'} match`],
      ['Front to back', `${fixed(result.frontToBackDb)} dB`],
      ['Front to rear', `${fixed(result.frontToRearDb)} dB`],
    ]),
    ...steering(result),
  ];
}

const comparison = ({ designs }: Optimization): string[] =>
  table([
    ['Elements', 'Score', 'Gain, dBi', 'SWR', 'Front to back, dB', 'Radius, mm'],
    ...designs.map((one) => [
      one.elements,
      ...[one.score, one.gainDbi, one.swr].map((value) => fixed(value, 2)),
      ...[one.frontToBackDb, one.antenna.ring?.radiusMm ?? 0].map((value) => fixed(value)),
    ]),
  ]);

function steering({ coverage, published = [] }: Optimization): string[] {
  if (!coverage) return [];
  const rows = coverage.flatMap((found, i) => {
    const band = found.channel === null ? `${found.frequencyMhz} MHz` : `Channel ${found.channel}`;
    const beside = published.slice(i, i + 1).map((one) => ['', 'published', ...coverageCells(one)]);
    return [[band, 'found', ...coverageCells(found)], ...beside];
  });
  const lines = table([['', '', ...COVERAGE_HEADINGS], ...rows], 2);
  return ['', 'Realized gain in dBi over all directions', '', ...lines];
}
