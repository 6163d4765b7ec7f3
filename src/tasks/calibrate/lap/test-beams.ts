import { bestOf, clamp, fromDb, indices, toDb } from '../../../../common/numbers.js';
import type { Random } from '../../../../common/random.js';
import { between, LoadSpace } from '../../../beams/load-space.js';
import type { BeamBook, BookBeam } from '../../../tracking/beam-book.js';

/** Each beam is read several times, some way apart, so that a fit can tell its own error from fading. */
const [POOL_SIZE, USES] = [12, 6];
/** A robot that is placed less well than this is served by a sector, and beams are chosen to place it. */
const WIDE_DEG = 15;
const CANDIDATES = 24;
/** How far to go from a beam that is safe toward random loads. */
const SHARES = [1, 0.7, 0.45, 0.25, 0.12];
/** At an azimuth that is possible but not likely, a beam may lose this much more. */
const UNLIKELY_DB = 3;
/** One deviation of a load before calibration, of the unknown level, and of the mean of a beam's readings. */
const SPREAD = { reactanceOhm: 4, resistanceOhm: 1, levelDb: 10, noiseDb: 2 };
/** The unknowns of each element: its reactance at low, middle and high bias, and its loss. */
const UNKNOWNS_AN_ELEMENT = 4;
/** What reflections add to the variance of the best beam's level, as a share. A weaker beam has more. */
const SCATTER_SHARE = 0.5;
/** If the loads are two deviations out, a beam may lose this much more. */
const UNCALIBRATED_DB = 2;

/** Where on the mount the robot may be: whole degrees, the likeliest first. */
export interface Whereabouts {
  readonly azimuthsDeg: readonly number[];
  readonly chances: readonly number[];
  /** The gain of the table's beam toward each. */
  readonly bestsDb: readonly number[];
  readonly spreadDeg: number;
}

const lossesOf = (gainsDb: Float32Array, { azimuthsDeg, bestsDb }: Whereabouts): number[] =>
  azimuthsDeg.map((deg, i) => bestsDb[i] - gainsDb[deg]);

/** How far a pattern is expected to lie below the best beam toward the robot. */
export const expectedLossDb = (gainsDb: Float32Array, where: Whereabouts): number =>
  inner(lossesOf(gainsDb, where), where.chances);

const isSafe = (lossesDb: readonly number[], where: Whereabouts, allowanceDb: number): boolean =>
  Math.max(...lossesDb) <= allowanceDb + UNLIKELY_DB &&
  inner(lossesDb, where.chances) <= allowanceDb;

interface Candidate {
  readonly place: Float64Array;
  /** Of the gain in dB, in each unknown's deviations. */
  readonly slopes: number[];
  readonly worth: number;
}

/** Beams that keep the link, chosen one by one where the gain is least sure: a D-optimal design. */
export class TestBeams {
  readonly #space: LoadSpace;
  readonly #covariance: number[][];
  #pool: { readonly beam: BookBeam; useCount: number }[] = [];
  #last?: BookBeam;

  constructor(
    private readonly book: BeamBook,
    private readonly random: Random,
  ) {
    this.#space = new LoadSpace(book.antenna);
    const unknowns = indices(UNKNOWNS_AN_ELEMENT * this.#space.lower.length + 1);
    this.#covariance = unknowns.map((i) => unknowns.map((j) => Number(i === j)));
  }

  /** @param allowanceDb how far it may lie below the best beam toward the robot */
  next(where: Whereabouts, allowanceDb: number): BookBeam {
    this.#pool = this.#pool.filter(
      ({ beam, useCount }) =>
        useCount < USES && isSafe(lossesOf(beam.gainsDb, where), where, allowanceDb),
    );
    const others = this.#pool.filter(({ beam }) => beam !== this.#last);
    const fresh = this.#pool.length < POOL_SIZE ? this.#choose(where, allowanceDb) : undefined;
    if (fresh) this.#pool.push({ beam: fresh, useCount: 0 });
    const entry = fresh ? this.#pool.at(-1) : others.at(this.random.index(others.length));
    if (entry) entry.useCount++;
    return (this.#last = entry?.beam ?? this.#anchor(where));
  }

  #anchor({ azimuthsDeg, spreadDeg }: Whereabouts): BookBeam {
    return this.book.sector(azimuthsDeg[0], spreadDeg > WIDE_DEG ? 4 * spreadDeg : 0);
  }

  #choose(where: Whereabouts, allowanceDb: number): BookBeam | undefined {
    const { book, random } = this;
    const from = this.#space.placeOf(this.#anchor(where).volts);
    const candidates = indices(CANDIDATES).flatMap(() => {
      const to = this.#space.randomPlace(random);
      for (const share of SHARES) {
        const candidate = this.#tried(between(from, to, share), where, allowanceDb);
        if (candidate) return [candidate];
      }
      return [];
    });
    if (candidates.length === 0) return undefined;
    const { place, slopes } = bestOf(candidates, ({ worth }) => worth);
    const gain = this.#times(slopes);
    const variance = SPREAD.noiseDb ** 2 + inner(slopes, gain);
    this.#covariance.forEach((row, i) =>
      row.forEach((_, j) => (row[j] -= (gain[i] * gain[j]) / variance)),
    );
    const volts = this.#space.voltsOf(place);
    return { azimuthDeg: where.azimuthsDeg[0], widthDeg: 0, volts, gainsDb: book.through(volts) };
  }

  #tried(place: Float64Array, where: Whereabouts, allowanceDb: number): Candidate | undefined {
    const { network, lower, upper } = this.#space;
    const [azimuthsDeg, gains] = [
      Int32Array.from(where.azimuthsDeg),
      new Float64Array(where.chances.length),
    ];
    this.#space.visit(place);
    network.gains(azimuthsDeg, gains);
    const gainsDb = Array.from(gains, toDb);
    const lossesDb = gainsDb.map((db, i) => where.bestsDb[i] - db);
    if (!isSafe(lossesDb, where, allowanceDb)) return undefined;
    network.weigh(azimuthsDeg.subarray(0, 1), Float64Array.of(10 / Math.LN10 / gains[0]), 1);
    network.differentiate();
    const slopes = [...place].flatMap((one, k) => {
      const share = clamp((one - lower[k]) / (upper[k] - lower[k]), 0, 1) || 0;
      const hats = [0, 0.5, 1].map((peak) => Math.max(1 - 2 * Math.abs(share - peak), 0));
      return [
        ...hats.map((hat) => hat * SPREAD.reactanceOhm * network.slopes.im[k]),
        SPREAD.resistanceOhm * network.slopes.re[k],
      ];
    });
    const errorDb = Math.sqrt(inner(slopes, slopes));
    if (lossesDb[0] + 2 * errorDb > allowanceDb + UNCALIBRATED_DB) return undefined;
    slopes.push(SPREAD.levelDb);
    const meanDb = inner(gainsDb, where.chances);
    const ofHeading = inner(
      gainsDb.map((db) => (db - meanDb) ** 2),
      where.chances,
    );
    const variance =
      inner(slopes, this.#times(slopes)) + (where.spreadDeg > WIDE_DEG ? ofHeading : 0);
    return { place, slopes, worth: variance / (1 + SCATTER_SHARE * fromDb(lossesDb[0])) };
  }

  #times(slopes: readonly number[]): number[] {
    return this.#covariance.map((row) => inner(row, slopes));
  }
}

const inner = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((total, one, i) => total + one * b[i], 0);
