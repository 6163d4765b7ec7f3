import { wrapDeg } from '../../../common/angles.js';
import { clamp, fromDb, indices, toDb } from '../../../common/numbers.js';
import { FADE_INNOVATIONS, FADE_LOG_DENSITIES, fadeBin } from './fading.js';
import { AZIMUTH_COUNT, AZIMUTH_STEP_DEG, type Patterns } from './faults.js';
import { FrameSpread } from './frame-spread.js';
import { SlowFades } from './slow-fades.js';

/** Scatter that comes evenly from all round, over the direct ray. */
const SCATTERS_DB = Float64Array.of(-25, -15, -9, -3);
export const SCATTER_COUNT = SCATTERS_DB.length;
/** A path is an azimuth and a strength of scatter. They are numbered with the scatter running fastest. */
export const PATH_COUNT = AZIMUTH_COUNT * SCATTER_COUNT;

/** In dB², added to the learnt spread: a steady level shows the errors of the model, which are no damage. */
const MODEL_VARIANCE = 2;
const MAX_FRAME_VARIANCE = 20;
/** What a level that is all scatter adds to that. */
const SCATTER_VARIANCE = 10;
/** The level wanders by at least this share of a frame's variance in a second, within these limits in dB². */
const [SHADOW_SHARE, MIN_SHADOW_VARIANCE, MAX_SHADOW_VARIANCE] = [1 / 3, 1.5, 5];

const LOWEST_DB = -45;
const STEPS_PER_DB = 2;
const STEP_COUNT = 180;
/** By {@link scatterStep}: the scatter's share of the power, and how far it lifts the level. */
const SHARES = indices(STEP_COUNT).map((i) => 1 / (1 + fromDb(LOWEST_DB + i / STEPS_PER_DB)));
const LIFTS_DB = Float64Array.from(SHARES, (share) => -toDb(1 - share));

const scatterStep = (overScatterDb: number): number =>
  ((overScatterDb - LOWEST_DB) * STEPS_PER_DB + 0.5) | 0;

/** A level, and what the hypotheses predict of its beam. */
export interface Sample {
  readonly patterns: Patterns;
  /** The azimuth that the paths are counted from. */
  readonly fromDeg: number;
  readonly rssiDbm: number;
  /** Since the last one. */
  readonly stepS: number;
}

/**
 * A Kalman filter of the level for each hypothesis and path, and the likelihood that it gives the
 * readings. While one beam is held they all predict alike, so a single filter stands in for them.
 */
export class LevelBank {
  /** By hypothesis, then by path. They add up until the caller clears them. */
  readonly logLikelihoods: Float64Array;
  readonly #levelsDbm: Float64Array;
  /** Of one beam, by hypothesis and azimuth: the gain over its mean. */
  readonly #shapesDb: Float64Array;
  readonly #scales = new Float64Array(STEP_COUNT);
  readonly #logScales = new Float64Array(STEP_COUNT);
  readonly #fades = new SlowFades();
  readonly #spread = new FrameSpread();
  #variance = 0;
  #last?: Sample;
  /** The level through the present beam, and how many readings it rests on. */
  #heldDbm = 0;
  #heldCount = 0;
  #isScoring = false;

  constructor(hypothesisCount: number) {
    this.logLikelihoods = new Float64Array(hypothesisCount * PATH_COUNT);
    this.#levelsDbm = new Float64Array(hypothesisCount * PATH_COUNT);
    this.#shapesDb = new Float64Array(hypothesisCount * AZIMUTH_COUNT);
  }

  restart(): void {
    this.#last = undefined;
    this.#isScoring = false;
    this.logLikelihoods.fill(0);
  }

  /**
   * @param isNewBeam its pattern is unlike the last
   * @param isScored it is near enough to a change of beam to tell the hypotheses apart
   */
  add(sample: Sample, isNewBeam: boolean, isScored: boolean): void {
    const last = this.#last;
    const frame = Math.min(this.#spread.variance + MODEL_VARIANCE, MAX_FRAME_VARIANCE);
    const shadow = clamp(SHADOW_SHARE * frame, MIN_SHADOW_VARIANCE, MAX_SHADOW_VARIANCE);
    const variance = this.#variance + Math.max(shadow * sample.stepS, this.#fades.variance);
    this.#spread.add(sample.patterns, sample.rssiDbm);
    this.#fades.add(sample.rssiDbm, isNewBeam || !last);
    if (last && isScored) {
      if (!this.#isScoring) this.#startFrom(last);
      this.#score(sample, variance, frame);
    }
    this.#isScoring = last !== undefined && isScored;
    this.#variance = frame * (last ? variance / (variance + frame) : 1);
    this.#last = sample;
    if (isNewBeam || !last) {
      [this.#heldDbm, this.#heldCount] = [sample.rssiDbm, 1];
      return;
    }
    const deviationDb = Math.sqrt(variance + frame);
    const gainDb = Math.max(variance / deviationDb, deviationDb / ++this.#heldCount);
    const bin = fadeBin((sample.rssiDbm - this.#heldDbm) / deviationDb);
    this.#heldDbm += gainDb * FADE_INNOVATIONS[bin];
  }

  #turned({ patterns: { shapesDb }, fromDeg }: Sample): Float64Array {
    const turnedDb = this.#shapesDb;
    const steps = wrapDeg(fromDeg) / AZIMUTH_STEP_DEG;
    const [first, between] = [Math.floor(steps) % AZIMUTH_COUNT, steps % 1];
    for (let row = 0, to = 0; row < shapesDb.length; row += AZIMUTH_COUNT + 1) {
      for (let i = first; i < first + AZIMUTH_COUNT; i++) {
        const at = row + (i < AZIMUTH_COUNT ? i : i - AZIMUTH_COUNT);
        turnedDb[to++] = shapesDb[at] + between * (shapesDb[at + 1] - shapesDb[at]);
      }
    }
    return turnedDb;
  }

  /** Gives each filter the level that explains what was heard through this beam. */
  #startFrom(held: Sample): void {
    const [shapesDb, { meansDb }] = [this.#turned(held), held.patterns];
    for (let i = 0, cell = 0; i < shapesDb.length; i++) {
      const directDbm = this.#heldDbm - meansDb[(i / AZIMUTH_COUNT) | 0] - shapesDb[i];
      for (let s = 0; s < SCATTER_COUNT; s++)
        this.#levelsDbm[cell++] = directDbm - LIFTS_DB[scatterStep(shapesDb[i] - SCATTERS_DB[s])];
    }
  }

  #score(sample: Sample, variance: number, frameVariance: number): void {
    const [shapesDb, { meansDb }] = [this.#turned(sample), sample.patterns];
    const [levelsDbm, scales, logScales] = [this.#levelsDbm, this.#scales, this.#logScales];
    const [{ logLikelihoods }, { rssiDbm }] = [this, sample];
    for (let step = 0; step < STEP_COUNT; step++) {
      scales[step] = 1 / Math.sqrt(variance + frameVariance + SCATTER_VARIANCE * SHARES[step]);
      logScales[step] = Math.log(scales[step]);
    }
    // This loop is most of the cost. It works from local copies, since a module's bindings are looked up each time.
    const [scattersDb, liftsDb, azimuthCount] = [SCATTERS_DB, LIFTS_DB, AZIMUTH_COUNT];
    const [binOf, logDensities, innovations] = [fadeBin, FADE_LOG_DENSITIES, FADE_INNOVATIONS];
    for (let h = 0, i = 0, cell = 0; h < meansDb.length; h++) {
      for (const end = i + azimuthCount; i < end; i++) {
        const shapeDb = shapesDb[i];
        const directDbm = rssiDbm - meansDb[h] - shapeDb;
        for (let s = 0; s < scattersDb.length; s++, cell++) {
          const step = scatterStep(shapeDb - scattersDb[s]);
          const scale = scales[step];
          const bin = binOf((directDbm - liftsDb[step] - levelsDbm[cell]) * scale);
          logLikelihoods[cell] += logDensities[bin] + logScales[step];
          levelsDbm[cell] += variance * scale * innovations[bin];
        }
      }
    }
  }
}
