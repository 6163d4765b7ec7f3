import { compassDeg, RAD_PER_DEG } from '../../common/angles.js';
import { bestOf, clamp, indices, sum } from '../../common/numbers.js';

const HEADING_STEP_DEG = 6;
export const HEADINGS_DEG = indices(360 / HEADING_STEP_DEG).map((i) => i * HEADING_STEP_DEG);

/** How a level follows the beam, counted in readings. */
export interface Response {
  /** Of each new level in a running average in dB. */
  readonly weight: number;
  readonly delay: number;
}

const WEIGHTS = [1, 0.6, 0.35, 0.2, 0.12, 0.07, 0.04];
const DELAYS = [0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20];
export const RESPONSES = WEIGHTS.flatMap((weight) => DELAYS.map((delay) => ({ weight, delay })));
/** The log of the odds against any one lag, before the readings. */
const LAG_ODDS = 3;
const NEGLIGIBLE_ODDS = 6;
/** Steps are correlated, and the antenna is not yet known, so their evidence counts for this much. */
const EVIDENCE_SHARE = 0.8;
/** A larger step is of a deep fade, and counts as this much. */
const MAX_STEP_DB = 12;
/** Scatter fills a pattern's nulls, so the level may move by only this share of what the gain does. */
const MIN_SLOPE = 0.4;

/**
 * Tries every heading with every response on the steps from one level to the next, in which
 * shadow cancels. The errors of those steps are taken as Gaussian, of unknown size.
 */
export class HeadingSearch {
  readonly #weights: number[];
  /** For each weight and heading: the running average of the gain. */
  #averagesDb?: Float64Array[];
  /** The steps of those, the newest first. */
  readonly #stepsDb: Float64Array[][] = [];
  /** With y the level's steps and x the gain's: Σy², and for each response and heading Σxy and Σx². */
  #levelSquares = 1;
  readonly #sums: { readonly products: Float64Array; readonly squares: Float64Array }[];
  #count = 0;
  #lastDbm = 0;

  /** @param memory what each reading leaves of the earlier ones' weight */
  constructor(
    readonly responses: readonly Response[] = RESPONSES,
    private readonly memory = 1,
  ) {
    this.#weights = [...new Set(responses.map(({ weight }) => weight))];
    const zeros = (): Float64Array => new Float64Array(HEADINGS_DEG.length);
    this.#sums = responses.map(() => ({ products: zeros(), squares: zeros() }));
  }

  /** @param gainsDb toward the robot, for each of {@link HEADINGS_DEG} */
  add(gainsDb: ArrayLike<number>, rssiDbm: number): void {
    const [before, stepDb] = [
      this.#averagesDb,
      clamp(rssiDbm - this.#lastDbm, -MAX_STEP_DB, MAX_STEP_DB),
    ];
    this.#lastDbm = rssiDbm;
    this.#averagesDb ??= this.#weights.map(() => Float64Array.from(gainsDb));
    if (!before) return;
    const stepsDb = before.map((averagesDb, w) => {
      const movesDb = new Float64Array(averagesDb.length);
      for (let h = 0; h < movesDb.length; h++)
        averagesDb[h] += movesDb[h] = this.#weights[w] * (gainsDb[h] - averagesDb[h]);
      return movesDb;
    });
    this.#stepsDb.unshift(stepsDb);
    this.#stepsDb.splice(Math.max(...DELAYS) + 1);
    const { memory } = this;
    this.#count = memory * this.#count + 1;
    this.#levelSquares = memory * this.#levelSquares + stepDb ** 2;
    this.responses.forEach(({ weight, delay }, r) => {
      const movesDb = this.#stepsDb.at(delay)?.[this.#weights.indexOf(weight)] ?? [];
      const { products, squares } = this.#sums[r];
      for (let h = 0; h < movesDb.length; h++) {
        products[h] = memory * products[h] + movesDb[h] * stepDb;
        squares[h] = memory * squares[h] + movesDb[h] * movesDb[h];
      }
    });
  }

  /** For each response, the log of its likelihood at its best heading. */
  get evidence(): number[] {
    return this.responses.map((_, r) => {
      let least = Infinity;
      for (let h = 0; h < HEADINGS_DEG.length; h++) least = Math.min(least, this.#error(r, h));
      return this.#logOdds(least, r);
    });
  }

  /** The probability of each of {@link HEADINGS_DEG}. */
  get chances(): number[] {
    const { evidence } = this;
    const most = Math.max(...evidence);
    const likely = indices(evidence.length).filter((r) => evidence[r] > most - NEGLIGIBLE_ODDS);
    const odds = HEADINGS_DEG.map((_, h) =>
      sum(likely.map((r) => Math.exp(this.#logOdds(this.#error(r, h), r) - most))),
    );
    const total = sum(odds);
    return odds.map((one) => one / total);
  }

  /** Σ(y − slope · x)², at the best slope. */
  #error(response: number, heading: number): number {
    const { products, squares } = this.#sums[response];
    const slope = clamp(products[heading] / (squares[heading] + 1e-9), MIN_SLOPE, 1);
    return this.#levelSquares + slope * (slope * squares[heading] - 2 * products[heading]);
  }

  #logOdds(error: number, response: number): number {
    const { weight, delay } = this.responses[response];
    const oddsAgainst = LAG_ODDS * (Number(weight < 1) + Number(delay > 0));
    return (-EVIDENCE_SHARE * this.#count * Math.log(error)) / 2 - oddsAgainst;
  }
}

/** The mean of headings with these chances, and its deviation. */
export function headingBy(chances: readonly number[]): {
  headingDeg: number;
  uncertaintyDeg: number;
} {
  const [east, north] = [Math.sin, Math.cos].map((part) =>
    sum(chances.map((chance, h) => chance * part(HEADINGS_DEG[h] * RAD_PER_DEG))),
  );
  const spreadRad = Math.sqrt(-2 * Math.log(Math.min(Math.hypot(east, north), 1)));
  return {
    headingDeg: compassDeg(east, north),
    uncertaintyDeg: Math.min(spreadRad / RAD_PER_DEG, 180),
  };
}

/** The response that suits all these searches best, each at a heading of its own. */
export function likeliestResponse(searches: readonly HeadingSearch[]): Response {
  const evidence = searches.map((search) => search.evidence);
  return RESPONSES[bestOf(indices(RESPONSES.length), (r) => sum(evidence.map((one) => one[r])))];
}
