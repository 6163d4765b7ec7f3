import { wholeDeg } from '../../../common/angles.js';
import { bestOf, clamp, fromDb, indices, sum } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import type { Summit } from '../../beams/multi-start.js';
import { NULL_HALF_WIDTH_DEG } from '../../beams/shape.js';
import { SinrSearch, type Interference, type SinrGoal } from '../../beams/sinr-search.js';
import type { BeamBook, BookBeam } from '../beam-book.js';

const RING_STEP_DEG = 10;
const RING_COUNT = 360 / RING_STEP_DEG;
/** A step round the ring that has no factor in common with its length. */
const RING_STRIDE = 13;
const NULL_STEPS = 8;
/** A probe is brief, so it may let in this much more from a typed null. */
const PROBE_SLACK_DB = 3;

/** Searches loads beyond the table, within the gain that may be given up and the nulls that were typed. */
export class AdaptedBeams {
  readonly search: SinrSearch;
  /** One for every 10°. They are starts for the robot's beam, and probes that keep the nulls. */
  readonly #ring: ({ place: Float64Array; beam?: BookBeam } | undefined)[] = [];
  #slot = 0;
  #goal?: SinrGoal;

  constructor(
    private readonly book: BeamBook,
    private readonly maxCostDb: number,
    private readonly random: Random,
  ) {
    this.search = new SinrSearch(book.antenna);
  }

  /** Of the present aim. */
  get azimuthDeg(): number {
    return wholeDeg(this.#goal?.azimuthDeg ?? 0);
  }

  get ring(): BookBeam[] {
    return this.#ring.flatMap((one) => one?.beam ?? []);
  }

  /** @param plain the table's beam, which the limits are counted from */
  aim(plain: BookBeam, azimuthDeg: number, halfDeg: number, interference: Interference): void {
    const plainDbi = servedDbi(plain, azimuthDeg, halfDeg);
    const { azimuthsDeg = [], depthDb = 0 } = this.book.nulls ?? {};
    const nulls = azimuthsDeg.map((deg) => ({
      azimuthDeg: deg,
      depthDb: Math.min(depthDb, plainDbi - strongestDbi(plain, deg)),
    }));
    const minGainDbi = plainDbi - this.maxCostDb;
    this.search.aim((this.#goal = { azimuthDeg, halfDeg, interference, minGainDbi, nulls }));
  }

  /** Brings one beam of the ring up to date, from itself, a neighbour and anywhere. It leaves the search aimed there. */
  refreshRing(interference: Interference): void {
    const slot = (this.#slot = (this.#slot + RING_STRIDE) % RING_COUNT);
    const azimuthDeg = slot * RING_STEP_DEG;
    const plain = this.book.beam(azimuthDeg);
    this.aim(plain, azimuthDeg, 0, interference);
    const side = this.random.next() < 0.5 ? 1 : RING_COUNT - 1;
    const summits = [
      this.search.climb(this.#ring[slot]?.place ?? this.placeOf(plain)),
      this.#climbFrom((slot + side) % RING_COUNT),
    ];
    const { place } = bestOf(summits, ({ score }) => score);
    this.#ring[slot] = { place, beam: this.beamAt(place) };
  }

  /** A summit for the present aim that may be on another hill. */
  rival(azimuthDeg: number): Summit {
    const slot = Math.round(azimuthDeg / RING_STEP_DEG + this.random.normal(1.5)) + RING_COUNT;
    return this.#climbFrom(this.random.next() < 0.5 ? slot % RING_COUNT : -1);
  }

  placeOf({ volts }: BookBeam): Float64Array {
    return this.search.space.placeOf(volts);
  }

  /** A random place about this share of each load's range away. */
  near(place: Float64Array, share: number): Float64Array {
    const { lower, upper } = this.search.space;
    return place.map((value, k) =>
      clamp(value + this.random.normal(share * (upper[k] - lower[k])), lower[k], upper[k]),
    );
  }

  /** As the board will hold it. */
  anyBeamAt(place: Float64Array, azimuthDeg: number): BookBeam {
    return this.beamOf(this.search.space.voltsOf(place), azimuthDeg);
  }

  beamOf(volts: readonly number[], azimuthDeg: number): BookBeam {
    return {
      azimuthDeg: wholeDeg(azimuthDeg),
      widthDeg: 0,
      volts,
      gainsDb: this.book.through(volts),
    };
  }

  /** The same, or undefined if it passes a limit of the present aim. */
  beamAt(place: Float64Array): BookBeam | undefined {
    const beam = this.anyBeamAt(place, this.azimuthDeg);
    return this.isWithinLimits(beam) ? beam : undefined;
  }

  /** Whether a probe lets in no more from the typed nulls than the resting beam does, or than was asked. */
  keepsNulls(beam: BookBeam, resting: BookBeam): boolean {
    return this.#nullLimits(resting).every(
      ({ deg, mostDbi }) => strongestDbi(beam, deg) <= mostDbi,
    );
  }

  /** This place, moved by Newton's steps until it keeps the typed nulls. */
  withNulls(start: Float64Array, resting: BookBeam): Float64Array {
    const { space } = this.search;
    const limits = this.#nullLimits(resting);
    const [place, slopes, gain] = [start.slice(), start.slice(), new Float64Array(1)];
    for (let step = 0; step < NULL_STEPS * limits.length; step++) {
      const { deg, mostDbi } = limits[step % limits.length];
      const azimuthsDeg = Int32Array.of(deg);
      space.visit(place);
      space.network.gains(azimuthsDeg, gain);
      const overGain = gain[0] - fromDb(mostDbi - PROBE_SLACK_DB);
      if (overGain <= 0) continue;
      space.network.weigh(azimuthsDeg, Float64Array.of(1), 1);
      space.gradient(place, slopes);
      const share = overGain / (sum([...slopes].map((slope) => slope ** 2)) + 1e-9);
      place.forEach(
        (one, k) => (place[k] = clamp(one - share * slopes[k], space.lower[k], space.upper[k])),
      );
    }
    return place;
  }

  #nullLimits(resting: BookBeam): { deg: number; mostDbi: number }[] {
    const { azimuthsDeg = [], depthDb = 0 } = this.book.nulls ?? {};
    const askedDbi = servedDbi(resting, resting.azimuthDeg) - depthDb;
    return azimuthsDeg.map((deg) => ({
      deg,
      mostDbi: Math.max(strongestDbi(resting, deg), askedDbi) + PROBE_SLACK_DB,
    }));
  }

  isWithinLimits(beam: BookBeam): boolean {
    if (!this.#goal) return false;
    const { azimuthDeg, halfDeg, minGainDbi, nulls } = this.#goal;
    const gainDbi = servedDbi(beam, azimuthDeg, halfDeg);
    const isHeld = nulls.every(
      (one) => gainDbi - strongestDbi(beam, one.azimuthDeg) >= one.depthDb,
    );
    return isHeld && gainDbi >= minGainDbi;
  }

  #climbFrom(slot: number): Summit {
    const start = this.#ring[slot]?.place;
    return start ? this.search.climb(start) : this.search.climbAfresh(this.random);
  }
}

export const servedDbi = ({ gainsDb }: BookBeam, azimuthDeg: number, halfDeg = 0): number =>
  (gainsDb[wholeDeg(azimuthDeg - halfDeg)] + gainsDb[wholeDeg(azimuthDeg + halfDeg)]) / 2;

const strongestDbi = ({ gainsDb }: BookBeam, nullDeg: number): number =>
  Math.max(...indices(3).map((i) => gainsDb[wholeDeg(nullDeg + (i - 1) * NULL_HALF_WIDTH_DEG)]));
