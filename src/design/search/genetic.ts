import * as z from 'zod';
import { clamp, indices, median } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import { bestFirst, type Genes, type Trial } from './problem.js';

/** The defaults are the published ones. */
export const geneticSchema = z.strictObject({
  population: z.int().min(4).max(1000).default(30),
  /** The chance that a parent is crossed with its mate rather than copied. */
  crossover: z.number().min(0).max(1).default(0.7),
  /** The chance that a gene is drawn afresh. */
  mutation: z.number().min(0).max(1).default(0.04),
  /** A cap, which the published search lacked. Its default depends on the objective. */
  mostGenerations: z.int().min(1).max(10_000).optional(),
});

export type GeneticSettings = Required<z.infer<typeof geneticSchema>>;

export interface Generation {
  readonly bestScore: number;
  readonly medianScore: number;
}

export interface Evolution {
  /** Best first. */
  readonly survivors: readonly Trial[];
  /** The random first generation, and each one bred. */
  readonly generations: readonly Generation[];
  /** False if the cap on generations ended it. */
  readonly hasConverged: boolean;
}

/** A child's gene may lie this share of its parents' gap beyond either of them. */
const BLEND_REACH = 0.5;
/** Scores nearer than this count as equal: gains are published to two decimals. */
const SAME_SCORE_DB = 0.005;

/**
 * Selection, crossover, mutation and elitism, until over half of a generation equals the last.
 * All chance is drawn here, so how the scoring is shared out cannot change the result.
 */
export async function evolve(
  geneCount: number,
  settings: GeneticSettings,
  random: Random,
  scoreAll: (population: readonly Genes[]) => Promise<readonly Trial[]>,
  onGeneration?: (done: number, most: number) => void,
): Promise<Evolution> {
  const { population, mostGenerations } = settings;
  const founders = indices(population).map(() => indices(geneCount).map(() => random.next()));
  let survivors = bestFirst(await scoreAll(founders));
  const generations = [summaryOf(survivors)];
  let hasConverged = false;
  while (!hasConverged && generations.length <= mostGenerations) {
    const last = survivors;
    const children = await scoreAll(
      last.map(({ genes }) => breed(genes, select(last, random).genes, settings, random)),
    );
    // Elitism: a child takes its parent's place only if it is better.
    survivors = bestFirst(last.map((parent, i) => bestFirst([parent, children[i]])[0]));
    generations.push(summaryOf(survivors));
    hasConverged = countEqual(bestFirst(children), last) > population / 2;
    const bred = generations.length - 1;
    onGeneration?.(bred, hasConverged ? bred : mostGenerations);
  }
  return { survivors, generations, hasConverged };
}

/** A mate: the better of two drawn at random. Unlike a roulette wheel it needs no positive scores. */
const select = (ranked: readonly Trial[], random: Random): Trial =>
  ranked[Math.min(random.index(ranked.length), random.index(ranked.length))];

function breed(parent: Genes, mate: Genes, settings: GeneticSettings, random: Random): Genes {
  const isCrossed = random.next() < settings.crossover;
  return parent.map((own, k) => {
    if (random.next() < settings.mutation) return random.next();
    if (!isCrossed) return own;
    return clamp(own + random.between(-BLEND_REACH, 1 + BLEND_REACH) * (mate[k] - own), 0, 1);
  });
}

/** Rank by rank, so that a run of uncrossed copies is not mistaken for convergence. */
const countEqual = (children: readonly Trial[], last: readonly Trial[]): number =>
  last.filter(({ score }, rank) => Math.abs(children[rank].score - score) < SAME_SCORE_DB).length;

const summaryOf = (ranked: readonly Trial[]): Generation => ({
  bestScore: ranked[0].score,
  medianScore: median(ranked.map(({ score }) => score)),
});
