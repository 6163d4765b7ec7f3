import { clamp, sum } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import { CovarianceFit } from './covariance-fit.js';
import { distanceOf, type Modes, type PatternModes } from './pattern-modes.js';
import { fitRays, type Arrival, type Sample } from './ray-fit.js';

/** Rays are fitted after each this many unlike beams, to at most this many. */
const [SURVEY_BEAMS, MAX_SURVEY_BEAMS] = [16, 64];
/** The distances from each beam to the next, summed. Beams all round are about 0.6 apart. */
const ENOUGH_SPREAD = 14;
/** A thin margin keeps a survey's beams alike. With less spread than this its rays are fitted again, at most this often. */
const [SOUND_SPREAD, MAX_REFITS] = [9, 12];
/** Beams nearer than this are one beam. See {@link distanceOf}. */
const SAME_BEAM = 0.004;
/** Of the natural log of a reading, for 1.5 dB of noise. */
const USUAL_VARIANCE = 0.12;
/** Page's cumulative sum, in standard deviations: what is allowed for, the most that one reading
 * adds, the limit, and the fall that has a beam read again. */
const CHANGE = { slack: 1.3, most: 5, limit: 8, doubtful: 2.2 };
const RAYS_EVERY = 75;

/** What one source of interference gives through any beam. It starts afresh when the source changes. */
export class SourceModel {
  /** None, while the power has not been seen to depend on the beam. */
  rays: readonly Arrival[] = [];
  fit?: CovarianceFit;
  /** More beams must be read before it is known. */
  isSurveying = true;
  /** It has a fit, from beams too alike to be trusted. */
  isProvisional = false;
  /** The last reading was far below what was expected, as if the source had gone. */
  isInDoubt = false;
  #samples: Sample[] = [];
  #unfittedCount = 0;
  #refitCount = 0;
  #sinceRaysCount = 0;
  #isStale = false;
  /** The natural log of the power, and its variance, for a source that has no fit. */
  #flat?: { log: number; variance: number; count: number };
  #sums = [0, 0];

  constructor(
    private readonly space: PatternModes,
    private readonly random: Random,
  ) {}

  /** Whether {@link refine} has work to do. */
  get isStale(): boolean {
    return this.#isStale || this.#unfittedCount >= SURVEY_BEAMS;
  }

  powerMw(modes: Modes): number {
    return this.fit?.powerMw(modes) ?? Math.exp(this.#flat?.log ?? -Infinity);
  }

  add(sample: Sample): void {
    if (!this.isSurveying && this.#hasChanged(sample)) this.restart();
    this.#addFlat(Math.log(sample.powerMw));
    // The fit would bend to it before the next readings could tell.
    if (this.isInDoubt) return;
    if (this.fit && !this.isSurveying) {
      this.fit.add(sample);
      this.#isStale = true;
      if (!this.isProvisional) return;
    }
    if (this.#samples.slice(-4).every(({ modes }) => distanceOf(modes, sample.modes) > SAME_BEAM)) {
      this.#samples = [...this.#samples.slice(1 - MAX_SURVEY_BEAMS), sample];
      this.#unfittedCount++;
    }
  }

  /** The last fit serves on until there is a new one. */
  restart(): void {
    [this.isSurveying, this.isInDoubt, this.#samples, this.#sums] = [true, false, [], [0, 0]];
    [this.#unfittedCount, this.#refitCount, this.#flat] = [0, 0, undefined];
  }

  /**
   * One step of the work that is too dear to do for every reading.
   * @param ring beams all round, through which a fit is read back as rays
   */
  refine(ring: readonly Modes[]): void {
    const { fit, space } = this;
    this.#isStale = false;
    if (this.#unfittedCount >= SURVEY_BEAMS) {
      const found = fitRays(space, this.#samples);
      this.#unfittedCount = 0;
      this.isProvisional = this.#spread < SOUND_SPREAD && ++this.#refitCount < MAX_REFITS;
      if (found.rays.length === 0 && (this.isProvisional || !this.#isSurveyed)) return;
      [this.rays, this.isSurveying] = [found.rays, false];
      this.fit = found.rays[0] && new CovarianceFit(space, found, this.#samples, this.random);
    } else if (fit && ++this.#sinceRaysCount % RAYS_EVERY === 0) {
      const { rays } = fitRays(
        space,
        ring.map((modes) => ({ modes, powerMw: fit.powerMw(modes) })),
      );
      this.rays = rays;
    } else fit?.refine();
  }

  /** Had there been a ray, these beams would have shown it. */
  get #isSurveyed(): boolean {
    return this.#spread > ENOUGH_SPREAD || this.#samples.length >= MAX_SURVEY_BEAMS;
  }

  get #spread(): number {
    const samples = this.#samples;
    return sum(samples.map(({ modes }, n) => distanceOf(modes, samples.at(n - 1)?.modes ?? modes)));
  }

  #addFlat(log: number): void {
    const flat = (this.#flat ??= { log, variance: USUAL_VARIANCE, count: 0 });
    const share = Math.max(1 / ++flat.count, 0.005);
    const square = Math.min((log - flat.log) ** 2, 9 * flat.variance);
    flat.variance = Math.max(flat.variance + 0.02 * (square - flat.variance), USUAL_VARIANCE / 2);
    flat.log += share * (log - flat.log);
  }

  #hasChanged({ modes, powerMw }: Sample): boolean {
    const { fit } = this;
    const variance = fit?.variance ?? this.#flat?.variance ?? USUAL_VARIANCE;
    const deviations =
      Math.log(powerMw / this.powerMw(modes)) /
      Math.sqrt(variance + 2 * (fit?.uncertainty(modes) ?? 0));
    const step = clamp(deviations, -CHANGE.most, CHANGE.most);
    this.#sums = [step, -step].map((one, i) => Math.max(this.#sums[i] + one - CHANGE.slack, 0));
    this.isInDoubt = deviations < -CHANGE.doubtful;
    return Math.max(...this.#sums) > CHANGE.limit;
  }
}
