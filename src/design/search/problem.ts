/** A point in the unit cube: each gene runs from 0 to 1 across the range of what it sets. */
export type Genes = readonly number[];

export interface Trial {
  readonly genes: Genes;
  /** In dB, and more is better. */
  readonly score: number;
}

export interface Assessment {
  readonly score: number;
  /** A cheaper score that has the same slope here, and holds only close by. */
  readonly nearby?: (genes: Genes) => number;
}

/** It must depend on the genes alone, or the result would depend on which thread asked. */
export type Problem = (genes: Genes) => Assessment;

export const bestFirst = <T extends Trial>(trials: readonly T[]): T[] =>
  [...trials].sort((a, b) => b.score - a.score);
