import { wrapDeg } from '../../common/angles.js';
import { mean } from '../../common/numbers.js';
import type { Random } from '../../common/random.js';
import { DriftLearner } from './drift-learner.js';
import { NoiseLearner } from './noise-learner.js';
import { Particles } from './particles.js';
import {
  gainAt,
  isSamePattern,
  normalDensity,
  normalShare,
  outlierDensity,
  STRAY_LIFTS_DB,
  STRAY_VARIANCES,
  strayStep,
} from './reading-model.js';
import type { TrackingSettings } from './settings.js';

const COUNT = 1200;
/** Particles put down anywhere at each step, in case the robot has been lost. */
const SCOUT_COUNT = 60;
const NOISE_SAMPLES = 12;
const UNKNOWN_LEVEL_VARIANCE = 40 ** 2;

// How often in a second each thing is expected to happen.
const MANOEUVRES_PER_S = 0.12;
const STARTS_PER_S = 0.05;
const LEAPS_PER_S = 0.01;
/** Out of sight, another path becomes the strongest. */
const PATHS_PER_S = 0.05;
const SHADOWS_PER_S = 0.05;
const SILENCES_PER_S = 0.02;
const RETURNS_PER_S = 0.3;
/** While fixes account for the robot's moves, the rest of them are this much rarer. */
const GUIDED_SHARE = 0.05;

// Random walks, in a second.
const WANDER_DEG = 0.5;
const RATE_WANDER = 0.1;

const RETURN_SPREAD_DEG = 4;
const SHADOW_VARIANCE = 12 ** 2;
const OUTLIER_SHARE = 0.02;
/** The share of readings that go missing for no reason. */
const LOST_SHARE = 0.03;
/** Uniform in ±√3, which has a variance of 1 and costs a tenth of a Gaussian. */
const UNIFORM_SPAN = Math.sqrt(12);

/** What the fixes add, while they account for the robot's moves. */
export interface Guidance {
  /** How likely it is that the strongest path is not the direct one. */
  readonly blockedShare: number;
  /** Where the direct path will come back, while another is followed. */
  readonly returnDeg?: number;
}

/**
 * Azimuth, rate and level from signal readings: a particle filter, with a Kalman filter for the
 * level in each particle. A reading is level + gain(azimuth) + noise.
 */
export class SignalFilter {
  noise = new NoiseLearner();
  particles = new Particles(COUNT);
  /** The level below which nothing is heard. */
  floorDbm: number;
  /** Scales the setting's rate of turn. */
  agility = 1;
  #drift: DriftLearner;
  #spare = new Particles(COUNT);
  #lastGainsDb?: Float32Array;

  constructor(
    private readonly settings: TrackingSettings,
    private readonly random: Random,
  ) {
    this.floorDbm = settings.sensitivityDbm;
    this.#drift = new DriftLearner(settings.levelDriftDb);
  }

  /** The level has been seen to drift by more than the setting. */
  get isWandering(): boolean {
    return this.#drift.variancePerS > this.settings.levelDriftDb ** 2;
  }

  /** For when the readings so far turn out to have been wrongly credited. */
  forgetNoise(): void {
    this.noise = new NoiseLearner();
    this.#drift = new DriftLearner(this.settings.levelDriftDb);
  }

  /** Forgets the robot. The level is a rough guess, which the first reading replaces. */
  restart(levelDbm: number, isGuided: boolean): void {
    const { azimuthsDeg, ratesDegPerS, levelsDbm, levelVariances, silences, weights } =
      this.particles;
    const movingShare = isGuided ? GUIDED_SHARE : 0.4;
    for (let i = 0; i < COUNT; i++) {
      azimuthsDeg[i] = (360 * i) / COUNT;
      ratesDegPerS[i] = this.random.next() < movingShare ? this.#anyRate() : 0;
    }
    levelsDbm.fill(levelDbm);
    levelVariances.fill(UNKNOWN_LEVEL_VARIANCE);
    silences.fill(0);
    weights.fill(1 / COUNT);
  }

  turn(byDeg: number): void {
    const { azimuthsDeg } = this.particles;
    for (let i = 0; i < COUNT; i++) azimuthsDeg[i] = wrapDeg(azimuthsDeg[i] + byDeg);
  }

  /** For a change of the frame that rates are counted in. What comes out near rest is parked. */
  addRate(byDegPerS: number): void {
    const { ratesDegPerS } = this.particles;
    for (let i = 0; i < COUNT; i++) {
      const rateDegPerS = ratesDegPerS[i] + byDegPerS;
      ratesDegPerS[i] = Math.abs(rateDegPerS) < 0.3 * Math.abs(byDegPerS) ? 0 : rateDegPerS;
    }
  }

  advance(stepS: number, guidance?: Guidance): void {
    const { random } = this;
    const blockedShare = guidance?.blockedShare ?? 0;
    this.#renew(chance(LEAPS_PER_S + blockedShare * PATHS_PER_S, stepS), guidance?.returnDeg);
    const { azimuthsDeg, ratesDegPerS, levelVariances } = this.particles;
    const manoeuvre = chance(MANOEUVRES_PER_S, stepS);
    const startShare = guidance ? Math.max(GUIDED_SHARE, blockedShare) : 1;
    const start = chance(STARTS_PER_S * startShare, stepS);
    const span = UNIFORM_SPAN * Math.sqrt(stepS);
    const turnRateDegPerS = this.agility * this.settings.turnRateDegPerS;
    const drift = this.#drift.variancePerS * stepS;
    for (let i = 0; i < COUNT; i++) {
      const before = ratesDegPerS[i];
      let after = before;
      let shareBefore = 0.5;
      if (random.next() < (before === 0 ? start : manoeuvre)) {
        after = this.#rateAfter(before);
        shareBefore = random.next();
      } else if (before !== 0) {
        const wanderDegPerS = RATE_WANDER * Math.max(turnRateDegPerS, Math.abs(before));
        after += span * wanderDegPerS * (random.next() - 0.5);
      }
      const turnDeg = stepS * (shareBefore * before + (1 - shareBefore) * after);
      const azimuthDeg = azimuthsDeg[i] + turnDeg + WANDER_DEG * span * (random.next() - 0.5);
      azimuthsDeg[i] = azimuthDeg >= 0 && azimuthDeg < 360 ? azimuthDeg : wrapDeg(azimuthDeg);
      ratesDegPerS[i] = after;
      levelVariances[i] += drift;
    }
  }

  /** A reading is sound, or an outlier, or the first after a step in level. Each particle draws which. */
  hear(gainsDb: Float32Array, rssiDbm: number, stepS: number): void {
    const { azimuthsDeg, levelsDbm, levelVariances, silences, weights } = this.particles;
    const [noiseVariance, strayDb] = [this.noise.variance, this.noise.strayDb(gainsDb)];
    this.floorDbm = Math.min(this.floorDbm, Math.max(rssiDbm, this.floorDbm - 1));
    const predictions = this.particles.sample(NOISE_SAMPLES, this.random.next()).map((i) => {
      const gainDb = gainAt(gainsDb, azimuthsDeg[i]);
      return {
        gainDb,
        residualDb: rssiDbm - levelsDbm[i] - gainDb,
        levelVariance: levelVariances[i],
      };
    });
    this.noise.learn(gainsDb, predictions);
    // An error in a pattern is the same each time, so steady readings through one beam do not show
    // that the robot is in its main lobe. A repeat is as noisy for one particle as for another.
    const isRepeat = this.#lastGainsDb !== undefined && isSamePattern(this.#lastGainsDb, gainsDb);
    const repeatVariance = mean(
      predictions.map(({ gainDb }) => STRAY_VARIANCES[strayStep(gainDb - strayDb)]),
    );
    this.#lastGainsDb = gainsDb;
    const expectedDb = predictions.map(
      ({ gainDb }) => gainDb + STRAY_LIFTS_DB[strayStep(gainDb - strayDb)],
    );
    const meanDb = mean(expectedDb);
    const gainVariance = repeatVariance + mean(expectedDb.map((db) => (db - meanDb) ** 2));
    this.#drift.learn(rssiDbm - meanDb, gainVariance, stepS);
    const [shadow, back] = [chance(SHADOWS_PER_S, stepS), chance(RETURNS_PER_S, stepS)];
    for (let i = 0; i < COUNT; i++) {
      const gainDb = gainAt(gainsDb, azimuthsDeg[i]);
      const step = strayStep(gainDb - strayDb);
      const residualDb = rssiDbm - levelsDbm[i] - gainDb - STRAY_LIFTS_DB[step];
      const variance = noiseVariance + (isRepeat ? repeatVariance : STRAY_VARIANCES[step]);
      const sound = (1 - shadow) * normalDensity(residualDb, variance + levelVariances[i]);
      const stepped = shadow * normalDensity(residualDb, levelVariances[i] + SHADOW_VARIANCE);
      const density = sound + stepped + OUTLIER_SHARE * outlierDensity(residualDb);
      weights[i] *= silences[i] ? back * density : density;
      silences[i] = 0;
      const draw = this.random.next() * density;
      if (draw > sound + stepped) continue;
      const levelVariance = levelVariances[i] + (draw > sound ? SHADOW_VARIANCE : 0);
      const share = levelVariance / (levelVariance + variance);
      levelsDbm[i] += share * residualDb;
      levelVariances[i] = share * variance;
    }
    this.particles.normalise();
  }

  /** Nothing heard: the level through this beam is under the floor, or the robot is silent. */
  miss(gainsDb: Float32Array, stepS: number, floorDbm: number): void {
    const { azimuthsDeg, levelsDbm, levelVariances, silences, weights } = this.particles;
    const [noiseVariance, strayDb] = [this.noise.variance, this.noise.strayDb(gainsDb)];
    const [hush, back] = [chance(SILENCES_PER_S, stepS), chance(RETURNS_PER_S, stepS)];
    for (let i = 0; i < COUNT; i++) {
      const gainDb = gainAt(gainsDb, azimuthsDeg[i]);
      const step = strayStep(gainDb - strayDb);
      const variance = noiseVariance + STRAY_VARIANCES[step] + levelVariances[i];
      const spreadDb = Math.sqrt(variance);
      const z = (floorDbm - levelsDbm[i] - gainDb - STRAY_LIFTS_DB[step]) / spreadDb;
      const silent = silences[i] ? 1 - back : hush;
      const under = (1 - silent) * normalShare(z);
      const likelihood = silent + under + (1 - silent - under) * LOST_SHARE;
      weights[i] *= likelihood;
      const draw = this.random.next() * likelihood;
      silences[i] = draw < silent ? 1 : 0;
      if (draw < silent || draw > silent + under) continue;
      // The mean and variance of a Gaussian cut off above, by Mills's ratio.
      const mills = Math.max(normalDensity(z, 1) / normalShare(z), -z);
      const share = levelVariances[i] / variance;
      levelsDbm[i] -= share * spreadDb * mills;
      levelVariances[i] *= 1 - share * Math.min(mills * (mills + z), 1);
    }
    this.particles.normalise();
  }

  #renew(leapChance: number, returnDeg?: number): void {
    const { random, particles: old } = this;
    const fresh = this.#spare;
    const keptCount = COUNT - SCOUT_COUNT;
    fresh.resample(old, keptCount, random.next());
    const parents = old.sample(SCOUT_COUNT, random.next());
    const offset = random.next();
    for (let k = 0; k < SCOUT_COUNT; k++) {
      const i = keptCount + k;
      fresh.copy(i, old, parents[random.index(parents.length)], leapChance / SCOUT_COUNT);
      fresh.azimuthsDeg[i] = wrapDeg((360 * (k + offset)) / SCOUT_COUNT);
      if (random.next() < 0.5) fresh.ratesDegPerS[i] = this.#rateAfter(fresh.ratesDegPerS[i]);
      if (returnDeg !== undefined && k % 3 === 0) {
        fresh.azimuthsDeg[i] = wrapDeg(returnDeg + random.normal(RETURN_SPREAD_DEG));
        fresh.ratesDegPerS[i] = 0;
      }
      // A filter that is on the wrong lobe has the wrong level too.
      if (k % 2) fresh.levelVariances[i] += SHADOW_VARIANCE;
    }
    fresh.normalise();
    [this.particles, this.#spare] = [fresh, old];
  }

  /** A robot stops, turns back, or takes a new course. Exactly 0 is parked. */
  #rateAfter(rateDegPerS: number): number {
    const draw = rateDegPerS === 0 ? 1 : this.random.next();
    if (draw < 0.2) return 0;
    return draw < 0.5 ? -rateDegPerS * this.random.between(0.7, 1.3) : this.#anyRate();
  }

  #anyRate(): number {
    const draw = this.random.next();
    const scale = draw < 0.25 ? 0.3 : draw < 0.85 ? 1 : 2.5;
    return this.random.normal(scale * this.agility * this.settings.turnRateDegPerS);
  }
}

const chance = (timesPerS: number, stepS: number): number => 1 - Math.exp(-timesPerS * stepS);
