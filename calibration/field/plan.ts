import { clamp, indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';

export interface BiasRange {
  readonly minV: number;
  readonly maxV: number;
}

/** Beams keep most elements at an end of their range, so this share of a plan lies at each end. */
const SHARE_AT_END = 0.12;

/**
 * Bias states to read through: a Latin hypercube, so each element covers its range evenly and
 * independently of the others. The same arguments give the same plan.
 */
export function planStates(reach: readonly BiasRange[], count: number, seed: number): number[][] {
  const random = new Random(seed);
  const columns = reach.map(({ minV, maxV }) =>
    random.shuffled(indices(count)).map((stratum) => {
      const share = ((stratum + random.next()) / count - SHARE_AT_END) / (1 - 2 * SHARE_AT_END);
      return clamp(minV + (maxV - minV) * share, minV, maxV);
    }),
  );
  return indices(count).map((n) => columns.map((column) => column[n]));
}
