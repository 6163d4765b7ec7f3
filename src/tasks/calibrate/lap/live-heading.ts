import {
  headingBy,
  HeadingSearch,
  HEADINGS_DEG,
  RESPONSES,
} from '../../../../calibration/field/heading-search.js';
import { turnDeg, wholeDeg } from '../../../../common/angles.js';
import { indices, sum } from '../../../../common/numbers.js';
import type { BeamBook } from '../../../tracking/beam-book.js';
import type { Whereabouts } from './test-beams.js';

const [FOUND_WITHIN_DEG, MOVED_DEG] = [20, 3];
/** What each reading leaves of the earlier evidence, so that a miswired ring is followed too. */
const MEMORY = 0.997;
const READINGS_A_REVIEW = 10;
/** Headings that have this chance between them are not provided for. */
const UNLIKELY_SHARE = 0.02;

/** The mount's heading, well enough to keep the link during a lap. No heading that was set is trusted. */
export class LiveHeading {
  foundDeg?: number;
  #search = new HeadingSearch(RESPONSES, MEMORY);
  #chances = HEADINGS_DEG.map(() => 1 / HEADINGS_DEG.length);
  #count = 0;

  constructor(private readonly book: BeamBook) {}

  /** The readings so far were credited to the wrong beams. */
  restart(): void {
    this.#search = new HeadingSearch(RESPONSES, MEMORY);
  }

  add(gainsDb: Float32Array, rssiDbm: number, bearingDeg: number): void {
    this.#search.add(
      HEADINGS_DEG.map((deg) => gainsDb[wholeDeg(bearingDeg - deg)]),
      rssiDbm,
    );
    if (this.foundDeg !== undefined && ++this.#count % READINGS_A_REVIEW !== 0) return;
    const { headingDeg, uncertaintyDeg } = headingBy((this.#chances = this.#search.chances));
    const hasMoved = !(Math.abs(turnDeg(this.foundDeg ?? NaN, headingDeg)) < MOVED_DEG);
    if (uncertaintyDeg <= FOUND_WITHIN_DEG && hasMoved) this.foundDeg = headingDeg;
  }

  /** Of a robot at this true bearing. */
  whereabouts(bearingDeg: number): Whereabouts {
    const all = this.#chances;
    let leftShare = 1;
    const likely = indices(all.length)
      .sort((a, b) => all[b] - all[a])
      .filter((h) => (leftShare -= all[h]) + all[h] > UNLIKELY_SHARE);
    const total = sum(likely.map((h) => all[h]));
    const azimuthsDeg = likely.map((h) => wholeDeg(bearingDeg - HEADINGS_DEG[h]));
    return {
      azimuthsDeg,
      chances: likely.map((h) => all[h] / total),
      bestsDb: azimuthsDeg.map((deg) => this.book.beam(deg).gainsDb[deg]),
      spreadDeg: headingBy(all).uncertaintyDeg,
    };
  }
}
