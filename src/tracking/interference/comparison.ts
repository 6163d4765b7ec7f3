import { mean } from '../../../common/numbers.js';
import type { BookBeam } from '../beam-book.js';

/** A board rounds the volts that it is given by less than this. */
const SAME_V = 0.02;
/** A robot that is not heard is taken to be this far under the weakest SINR at which it was. */
export const UNHEARD_DB = 3;

export const hasVolts = (beam: BookBeam | undefined, volts: readonly number[]): boolean =>
  beam?.volts.every((v, k) => Math.abs(v - volts[k]) < SAME_V) ?? false;

/** Measures one beam against another in turns, so that fading is much the same for both. */
export class Comparison {
  readonly #sinrsDb: [number[], number[]] = [[], []];
  readCount = 0;

  constructor(
    readonly tried: BookBeam,
    readonly held: BookBeam,
    private readonly pairCount: number,
  ) {}

  get next(): BookBeam {
    const [tried, held] = this.#sinrsDb;
    return tried.length <= held.length ? this.tried : this.held;
  }

  /** Its readings are not coming, as from a neighbour that has fallen silent. */
  get isOverdue(): boolean {
    return this.readCount > 8 * this.pairCount;
  }

  /** The tried beam's SINR less the held one's, once it is known. A large gap is known at once. */
  get gainDb(): number | undefined {
    const count = Math.min(...this.#sinrsDb.map(({ length }) => length));
    const heardDb = this.#sinrsDb.flat().filter(Number.isFinite);
    const unheardDb = Math.min(0, ...heardDb.map((db) => db - UNHEARD_DB));
    const [triedDb, heldDb] = this.#sinrsDb.map((all) =>
      mean(all.map((db) => Math.max(db, unheardDb))),
    );
    const gainDb = triedDb - heldDb;
    return count >= this.pairCount || Math.abs(gainDb) * count > 7 ? gainDb : undefined;
  }

  /** @param sinrDb undefined if the reading does not tell, and −Infinity if the robot was not heard */
  add(volts: readonly number[], sinrDb: number | undefined): void {
    this.readCount++;
    const side = [this.tried, this.held].findIndex((beam) => hasVolts(beam, volts));
    if (side >= 0 && sinrDb !== undefined) this.#sinrsDb[side].push(sinrDb);
  }
}
