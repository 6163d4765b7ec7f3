import { turnDeg } from '../../../common/angles.js';
import { indices, sum } from '../../../common/numbers.js';
import { normalDensity } from '../reading-model.js';
import { AZIMUTH_COUNT, AZIMUTH_STEP_DEG } from './faults.js';
import { PATH_COUNT, SCATTER_COUNT } from './level-bank.js';

/** From one block to the next, the chance that the azimuth moves one step each way, or starts again from its prior. */
interface Motion {
  readonly prior: readonly number[];
  readonly stepShare: number;
  readonly jumpShare: number;
}

const [RIGHT_HEADING_DEG, NEAR_HEADING_DEG, NEAR_SHARE] = [4, 33, 0.2];
const NEW_SCATTER_SHARE = 0.02;
/** The chance that a block is out of sight whatever its level, and that it is if the last one was. */
const [BLOCKED_SHARE, STAYS_BLOCKED_SHARE, MAX_BLOCKED_SHARE] = [0.02, 0.3, 0.99];
/** No block rules a path out altogether. */
const MIN_LOG_LIKELIHOOD = -40;
const MIN_LIKELIHOOD = Math.exp(MIN_LOG_LIKELIHOOD);

function motion(
  densityAt: (offDeg: number) => number,
  stepShare: number,
  jumpShare: number,
): Motion {
  const densities = indices(AZIMUTH_COUNT).map((i) => densityAt(turnDeg(0, i * AZIMUTH_STEP_DEG)));
  const total = sum(densities) * SCATTER_COUNT;
  return { prior: densities.map((density) => density / total), stepShare, jumpShare };
}

/** Counted from the fixes, the azimuth is the heading's error, which hardly changes. */
const BY_FIXES = motion(
  (offDeg) =>
    (1 - NEAR_SHARE) * normalDensity(offDeg, RIGHT_HEADING_DEG ** 2) +
    (Math.abs(offDeg) <= NEAR_HEADING_DEG ? NEAR_SHARE / (2 * NEAR_HEADING_DEG) : 0),
  0.005,
  0.001,
);
const BY_SIGNAL = motion(() => 1, 0.25, 0.03);

/**
 * What one hypothesis makes of the path from the robot, carried from block to block as a hidden
 * Markov model. So a heading that is a little out, or a place with much scatter, counts for no fault.
 */
export class PathBelief {
  readonly #shares = new Float64Array(PATH_COUNT);
  readonly #joint = new Float64Array(PATH_COUNT);
  readonly #motion: Motion;
  #blockedShare = 0;

  constructor(hasFix: boolean) {
    this.#motion = hasFix ? BY_FIXES : BY_SIGNAL;
    this.#motion.prior.forEach((share, i) =>
      this.#shares.fill(share, i * SCATTER_COUNT, (i + 1) * SCATTER_COUNT),
    );
  }

  copy(other: PathBelief): void {
    this.#shares.set(other.#shares);
    this.#blockedShare = other.#blockedShare;
  }

  /**
   * @param likelihoods of a block, by path
   * @param blockedLikelihood of that block if the robot was out of sight
   * @param lowShare the chance of that, by the level alone
   * @returns the log of the block's likelihood over every path
   */
  update(likelihoods: Float64Array, blockedLikelihood: number, lowShare: number): number {
    const [shares, joint, { prior, stepShare, jumpShare }] = [
      this.#shares,
      this.#joint,
      this.#motion,
    ];
    const likelyShare = BLOCKED_SHARE + STAYS_BLOCKED_SHARE * this.#blockedShare + lowShare;
    const blockedShare = Math.min(likelyShare, MAX_BLOCKED_SHARE);
    const blocked = blockedShare * blockedLikelihood;
    let total = 0;
    for (let path = 0; path < PATH_COUNT; path++)
      total += joint[path] = shares[path] * ((1 - blockedShare) * likelihoods[path] + blocked);
    this.#blockedShare = blocked / total;
    for (let i = 0, first = 0; i < AZIMUTH_COUNT; i++, first += SCATTER_COUNT) {
      const after = (first + SCATTER_COUNT) % PATH_COUNT;
      const before = (first + PATH_COUNT - SCATTER_COUNT) % PATH_COUNT;
      let meanShare = 0;
      for (let s = 0; s < SCATTER_COUNT; s++) {
        const beside = joint[after + s] + joint[before + s];
        shares[first + s] = ((1 - 2 * stepShare) * joint[first + s] + stepShare * beside) / total;
        meanShare += shares[first + s] / SCATTER_COUNT;
      }
      for (let path = first; path < first + SCATTER_COUNT; path++) {
        const share = shares[path] + NEW_SCATTER_SHARE * (meanShare - shares[path]);
        shares[path] = share + jumpShare * (prior[i] - share);
      }
    }
    return Math.log(total);
  }
}

/**
 * The log of a block's likelihood under each hypothesis, less a constant. Out of sight the level
 * may follow any pattern from any azimuth, so that case is the mean over them all, and favours none.
 * @param logLikelihoods by hypothesis, then by path. They are overwritten.
 */
export function weighBlock(
  beliefs: readonly PathBelief[],
  logLikelihoods: Float64Array,
  lowShare: number,
): number[] {
  const values = logLikelihoods;
  let [best, total] = [-Infinity, 0];
  for (let i = values.length - 1; i >= 0; i--) if (values[i] > best) best = values[i];
  for (let i = 0; i < values.length; i++) {
    const log = values[i] - best;
    total += values[i] = log > MIN_LOG_LIKELIHOOD ? Math.exp(log) : MIN_LIKELIHOOD;
  }
  return beliefs.map((belief, h) =>
    belief.update(
      values.subarray(h * PATH_COUNT, (h + 1) * PATH_COUNT),
      total / values.length,
      lowShare,
    ),
  );
}
