import { indices, toDb } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import { between } from '../../beams/load-space.js';
import type { BeamBook, BookBeam } from '../beam-book.js';
import { SWEEP_STEP_DEG, type ProbeCosts } from '../probe-choice.js';
import { servedDbi, type AdaptedBeams } from './adapted-beams.js';
import type { InterferenceMap } from './interference-map.js';
import type { LinkMargin } from './link-margin.js';

/** How far to go toward a beam that the margin cannot pay for. */
const SHARES = [0.7, 0.5, 0.35, 0.25, 0.15, 0.08];
/** A survey that the margin keeps from ending then takes only one reading in eight. */
const FULL_SURVEY_COUNT = 120;
/** Random steps from the resting loads, as shares of their range. */
const STEPS = indices(12).map((i) => 0.03 * 1.25 ** i);
/** A beam is probed if it would be better, were the fit this many standard deviations out. */
const HOPE_DEVIATIONS = 2.5;
/** Kept in hand for the tracker's probes, whose uncertainty is too dear to work out for each. */
const SPARE_DB = 3;

/** The beam that serves the robot, and where that is. */
export interface Served {
  readonly beam: BookBeam;
  readonly azimuthDeg: number;
}

/** Beams that teach of the interference, within what the link can spare. */
export class Probes {
  #surveyCount = 0;

  constructor(
    private readonly book: BeamBook,
    private readonly beams: AdaptedBeams,
    private readonly map: InterferenceMap,
    private readonly margin: LinkMargin,
    private readonly random: Random,
  ) {}

  /** Lobes all round show the rays, and random loads between them tell one fit from another. */
  survey(served: Served): BookBeam | undefined {
    const { beams, book } = this;
    if (++this.#surveyCount > FULL_SURVEY_COUNT && this.#surveyCount % 8 !== 0) return undefined;
    const isLobe = this.#surveyCount % 3 !== 0;
    const beam = isLobe
      ? book.beam(this.#surveyCount * SWEEP_STEP_DEG)
      : beams.anyBeamAt(beams.search.space.randomPlace(this.random), served.azimuthDeg);
    return this.toward(beam, served);
  }

  /** Resting beams keep every null, so they cannot tell that a source has gone. A lobe on it can. */
  watch(served: Served): BookBeam | undefined {
    const { interferers } = this.map;
    const one = interferers.at(this.random.index(interferers.length + 1));
    return one ? this.toward(this.book.beam(one.azimuthDeg), served) : this.survey(served);
  }

  /** A survey has ended, so the next may take every reading. */
  endSurvey(): void {
    this.#surveyCount %= 24;
  }

  /** This beam, or one as far toward it as the margin and the typed nulls allow. */
  toward(wanted: BookBeam, { beam: resting, azimuthDeg }: Served): BookBeam | undefined {
    const { beams, margin } = this;
    const isAllowed = (beam: BookBeam): boolean =>
      beams.keepsNulls(beam, resting) && margin.allows(beam, resting, azimuthDeg);
    if (isAllowed(wanted)) return wanted;
    const [from, to] = [beams.placeOf(resting), beams.placeOf(wanted)];
    for (const share of SHARES) {
      const beam = beams.anyBeamAt(beams.withNulls(between(from, to, share), resting), azimuthDeg);
      if (isAllowed(beam)) return beam;
    }
    return undefined;
  }

  /** The loads with the highest upper bound on their SINR, near the resting ones or a rival's. */
  hopeful(
    { beam: resting, azimuthDeg }: Served,
    rival: Float64Array,
    worthDb: number,
  ): BookBeam | undefined {
    const { beams, map } = this;
    const hopeOf = (place: Float64Array): number =>
      beams.search.score(place) +
      HOPE_DEVIATIONS * toDb(Math.exp(Math.sqrt(map.uncertainty(map.space.ofSolved()))));
    const from = beams.placeOf(resting);
    const near = STEPS.map((step, i) => beams.near(i % 4 ? from : rival, step));
    const leastHope = hopeOf(from) + worthDb;
    const hoped = [rival, ...near]
      .map((place) => ({ place, hope: hopeOf(place) }))
      .filter(({ hope }) => hope > leastHope)
      .sort((a, b) => b.hope - a.hope);
    // A thin margin may not bear the best, and must still learn its way up.
    const tried = this.margin.isThin ? hoped : hoped.slice(0, 1);
    return this.#firstAllowed(
      tried.map(({ place }) => place),
      { beam: resting, azimuthDeg },
    );
  }

  /** A rival to measure. If the margin cannot bear it, loads part of the way up the resting beam's own hill. */
  trial(served: Served, rival: Float64Array, leastScore: number): BookBeam | undefined {
    const { beams, margin } = this;
    const whole = this.#firstAllowed([rival], served);
    if (whole || !margin.isThin) return whole;
    const from = beams.placeOf(served.beam);
    const { place: to } = beams.search.climb(from);
    const places = [1, ...SHARES].map((share) => between(from, to, share));
    return this.#firstAllowed(
      places.filter((place) => beams.search.score(place) > leastScore),
      served,
    );
  }

  #firstAllowed(places: readonly Float64Array[], served: Served): BookBeam | undefined {
    for (const place of places) {
      const beam = this.beams.beamAt(place);
      if (beam && this.margin.allows(beam, served.beam, served.azimuthDeg)) return beam;
    }
    return undefined;
  }

  /** For the tracker's own probes. */
  costs({ beam: resting, azimuthDeg }: Served): ProbeCosts {
    const { map, margin } = this;
    const restingMw = map.peakMw(margin.modesOf(resting));
    const restingDb = servedDbi(resting, azimuthDeg) - toDb(restingMw);
    const spareDb = Math.max(margin.allowanceDb - SPARE_DB, 1);
    const costDb = (beam: BookBeam): number => {
      const levelMw = map.peakMw(margin.modesOf(beam));
      if (servedDbi(beam, azimuthDeg) - toDb(levelMw) < restingDb - spareDb) return Infinity;
      // A probe earns nothing by hearing less, or it would buy SINR with more gain than is allowed.
      return toDb(Math.max(levelMw, restingMw));
    };
    return { beams: this.beams.ring, costDb };
  }
}
