import { turnDeg } from '../../common/angles.js';
import { clamp } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { BeamBook, BookBeam } from './beam-book.js';
import { Belief, directionOf } from './belief.js';
import { LagLearner } from './lag/lag-learner.js';
import { INSTANT, type Heard } from './lag/lag.js';
import { Blockage } from './blockage.js';
import { BuriedBeams } from './buried-beams.js';
import { priorFrom, type Guide } from './guide.js';
import { chooseBeam, type ProbeCosts } from './probe-choice.js';
import { RadioTest, type SignalUse } from './radio-test.js';
import { POSTED_STEP_S, ReadingClock, type Origin } from './reading-clock.js';
import { isSamePattern, meanGainDb } from './reading-model.js';
import { statedLag, type TrackingSettings } from './settings.js';
import { SignalFilter } from './signal-filter.js';

/** The robot is lost when it has gone unheard for this long and this many readings. */
const LOST_AFTER_S = 6;
const LOST_AFTER_READINGS = 8;
/** For this many readings, finding the robot comes before the link. */
const ACQUIRING_READINGS = 14;
/** And for this many again, when the estimate leaps further than a robot could drive. */
const REACQUIRING_READINGS = 8;
const LEAP_DEG = 25;
const ACQUIRING_WORTH_DB = 3;
/** At ten readings a second. What a slower source learns serves fewer readings before it is stale. */
const TRACKING_WORTH_DB = 0.022;
/** What is learnt of a parked robot lasts, so it is worth this many times more. */
const PARKED_WORTH = 2;
/** A level that wanders makes false rivals, which are worth less to test. */
const RIVAL_READINGS = { steady: 150, wandering: 100 };
const SURE_WITHIN_DEG = 30;
/** The mean of ten fading frames is steadier than this. */
const ROUGH_DB = 3;
/** A level held for longer cannot follow a quick robot anyway, so the filter looks for a slower one. */
const [FOLLOWED_HOLD_S, LEAST_AGILITY] = [0.35, 0.3];
/** Noise does not explain a loss through a probe, if the last level was this far above the sensitivity. */
const UNEXPLAINED_DB = 12;
/** With more frames than this lost at random, a lost probe says nothing. */
const MAX_LOST_SHARE = 0.15;
const HORIZON_S = 0.5;
const GUIDED_MARGIN_DB = 0.1;
/** No pattern is known well enough to place the robot better than this. */
const PATTERN_ERROR_DEG = 1;
/** A guide that moves further than this between readings has jumped, not driven. */
const GUIDE_JUMP_DEG = 30;

export interface Reading {
  readonly gainsDb: Float32Array;
  /** Undefined if nothing was heard through this pattern. */
  readonly rssiDbm: number | undefined;
  readonly origin: Origin;
}

export interface SignalEstimate extends Guide {
  readonly levelDbm: number;
  /** The level is so far below the usual that the direct path is likely blocked. */
  readonly isShaded: boolean;
}

/** Where the robot is by its signal: the filter, what the radio does to it, and when to give it up. */
export class SignalTrack {
  /** Readings in a row in which nothing was heard. */
  missCount = 0;
  readonly clock = new ReadingClock();
  readonly buried = new BuriedBeams();
  radio: LagLearner;
  /** The level of one beam that the last reading gave, if it gave one. */
  credited?: Heard;
  readonly #filter: SignalFilter;
  readonly #blockage = new Blockage();
  readonly #random: Random;
  #test: RadioTest;
  #isCaptured = false;
  #isGuideWrong = false;
  #isFollowing = false;
  /** Counted time that the filter has yet to be moved through. */
  #owedS = 0;
  #unheardS = 0;
  #acquiringCount = 0;
  #chosen?: BookBeam;
  #heard?: { readonly gainsDb: Float32Array; readonly rssiDbm: number };
  /** Of readings through the beam that has just heard the robot. */
  #lostShare = 0;
  /** While there is one, the particles move with it, and their own rates are relative to it. */
  #guide?: Guide;
  #estimate?: SignalEstimate;

  constructor(
    private readonly settings: TrackingSettings,
    seed: number,
  ) {
    this.#filter = new SignalFilter(settings, new Random(seed));
    this.#random = new Random(seed + 1);
    this.radio = new LagLearner(statedLag(settings));
    this.#test = new RadioTest(this.#random);
  }

  /** The usual real time between levels that the filter can use. */
  get intervalS(): number {
    return this.clock.intervalS * (this.stepS / this.clock.stepS);
  }

  /** The level has been tested, and was not seen to follow the beam. */
  get isDeaf(): boolean {
    return this.radio.answer === 'deaf' || this.#test.hasFailed(this.radio);
  }

  /** The robot has yet to be placed by its signal. */
  get isAcquiring(): boolean {
    return !this.#guide && this.#acquiringCount > 0;
  }

  /** The usual counted time between them. */
  get stepS(): number {
    return this.radio.periodS > 1.5 * this.clock.stepS ? this.radio.periodS : this.clock.stepS;
  }

  /** @returns false while the beam should stay as it is, for a level that has yet to be renewed */
  add({ gainsDb, rssiDbm, origin }: Reading, nowMs: number, guide?: Guide): boolean {
    const { holdS } = this.settings;
    if ((this.clock.ageS(nowMs) ?? 0) > holdS) this.#isFollowing = false;
    const stepS = this.clock.tick(nowMs, origin, holdS);
    this.#owedS += stepS;
    this.credited = undefined;
    this.#useRadio(origin === 'captured');
    if (this.#heard && this.missCount === 0 && isSamePattern(this.#heard.gainsDb, gainsDb))
      this.#lostShare += (Number(rssiDbm === undefined) - this.#lostShare) / 30;
    if (rssiDbm === undefined) {
      this.#unheardS += stepS;
      const isLost = ++this.missCount >= LOST_AFTER_READINGS && this.#unheardS > LOST_AFTER_S;
      if (isLost) this.#isFollowing = false;
      this.#update(gainsDb, undefined, nowMs, guide);
      return true;
    }
    const [{ revision }, wasDeaf] = [this.radio, this.isDeaf];
    const likelyDeg = this.#likelyDeg(this.estimate(nowMs), guide);
    const heard = this.radio.add({ gainsDb, rssiDbm, likelyDeg }, stepS + this.#unheardS);
    this.missCount = this.#unheardS = 0;
    this.#heard = { gainsDb, rssiDbm };
    if (this.radio.revision !== revision || (wasDeaf && !this.isDeaf)) {
      this.#isFollowing = false;
      this.#filter.forgetNoise();
    }
    // A beam held by hand teaches little, so only readings through the one chosen here count.
    const isChosen = this.#chosen && isSamePattern(this.#chosen.gainsDb, gainsDb);
    const own = (this.credited = typeof heard === 'string' ? undefined : heard);
    if (own) this.#update(own.gainsDb, own.rssiDbm, nowMs, guide, isChosen);
    if (heard === 'held') return false;
    this.radio.isRough = this.#filter.noise.variance > ROUGH_DB ** 2;
    return true;
  }

  /** What the filter makes of a radio that is not yet understood is no guide. */
  #likelyDeg(heard: Guide | undefined, guide: Guide | undefined): number | undefined {
    const isSound = this.radio.confidence > 0.5 && (heard?.uncertaintyDeg ?? 180) < SURE_WITHIN_DEG;
    return (isSound ? heard : guide)?.azimuthDeg;
  }

  /** A captured level is that of its own frames, whatever the driver would report. */
  #useRadio(isCaptured: boolean): void {
    if (isCaptured === this.#isCaptured) return;
    this.#isCaptured = isCaptured;
    this.radio = new LagLearner(isCaptured ? INSTANT : statedLag(this.settings));
    this.#test = new RadioTest(this.#random);
  }

  #update(
    gainsDb: Float32Array,
    rssiDbm: number | undefined,
    nowMs: number,
    guide: Guide | undefined,
    isChosen = false,
  ): void {
    const [filter, stepS, before] = [this.#filter, this.#owedS, this.estimate(nowMs)];
    this.#owedS = 0;
    this.#estimate = undefined;
    this.#follow(guide);
    filter.agility = clamp(FOLLOWED_HOLD_S / this.radio.lag.holdS, LEAST_AGILITY, 1);
    const guidance = guide && {
      blockedShare: this.#blockage.share,
      returnDeg: this.#isGuideWrong ? guide.azimuthDeg : undefined,
    };
    if (this.#isFollowing) filter.advance(stepS, guidance);
    else if (rssiDbm !== undefined) {
      filter.restart(rssiDbm - meanGainDb(gainsDb), guide !== undefined);
      this.#acquiringCount = ACQUIRING_READINGS;
      this.#isFollowing = true;
    }
    if (rssiDbm !== undefined) filter.hear(gainsDb, rssiDbm, stepS);
    else if (this.#isFollowing) filter.miss(gainsDb, stepS, this.#floorDbm(gainsDb));
    if (isChosen) this.#acquiringCount--;
    const after = this.estimate(nowMs);
    if (after && guide?.rangeM) this.#blockage.add(after.levelDbm, guide.rangeM, stepS);
    if (!before || !after || this.#acquiringCount > 0) return;
    const drivableDeg = LEAP_DEG + 5 * this.settings.turnRateDegPerS * stepS;
    if (Math.abs(turnDeg(before.azimuthDeg, after.azimuthDeg)) > drivableDeg) {
      this.#acquiringCount = REACQUIRING_READINGS;
    }
  }

  /** A beam that tests the radio, if one is due. Acquisition is such a test already. */
  testBeam(
    book: BeamBook,
    use: SignalUse,
    afford: (beam: BookBeam) => BookBeam | undefined,
  ): BookBeam | undefined {
    if (this.isAcquiring && !this.isDeaf) return undefined;
    if (!this.#test.isDue(this.radio, this.clock.countedS, use)) return undefined;
    const wanted = book.beam(this.#test.draw(this.#likelyDeg(this.#estimate, this.#guide)));
    const beam = afford(wanted);
    this.#test.isLimited ||= beam !== wanted;
    this.#chosen = beam ?? this.#chosen;
    return beam;
  }

  /** The beam that the last reading was chosen to be through. */
  noteBeam(beam: BookBeam, hasFix: boolean): void {
    this.buried.note(beam, this.missCount === 0, this.#hasMargin, hasFix);
  }

  get #hasMargin(): boolean {
    return (this.#heard?.rssiDbm ?? -Infinity) > this.#filter.floorDbm + UNEXPLAINED_DB;
  }

  /** A probe that is lost just after another beam was heard is likely the weaker of the two, whatever buried it. */
  #floorDbm(gainsDb: Float32Array): number {
    const heard = this.#heard;
    const isProbe = heard && this.missCount === 1 && !isSamePattern(heard.gainsDb, gainsDb);
    return isProbe && this.#hasMargin && this.#lostShare < MAX_LOST_SHARE
      ? heard.rssiDbm
      : this.#filter.floorDbm;
  }

  /** The mount has turned clockwise under a robot that has not moved. */
  turnMount(byDeg: number): void {
    this.#filter.turn(-byDeg);
    this.#filter.noise.turnMount(byDeg);
    this.#estimate = undefined;
  }

  /** The guide's azimuth has changed for a reason that is not the robot's driving. */
  shiftGuide(byDeg: number): void {
    this.#guide &&= { ...this.#guide, azimuthDeg: this.#guide.azimuthDeg + byDeg };
  }

  /** By the readings alone, as of the last of them. Undefined if the robot is lost. */
  estimate(nowMs: number): SignalEstimate | undefined {
    if (!this.#isFollowing || (this.clock.ageS(nowMs) ?? 0) > this.settings.holdS) return undefined;
    return (this.#estimate ??= this.#summary(new Belief(this.#filter.particles, 0, 0)));
  }

  /** False once the fixes have jumped away from where the last reading found them. */
  isGuidedBy({ azimuthDeg }: Guide): boolean {
    return !this.#guide || Math.abs(turnDeg(this.#guide.azimuthDeg, azimuthDeg)) <= GUIDE_JUMP_DEG;
  }

  /**
   * The beam for the next reading: a probe, or `resting` if none pays.
   * @param isGuideWrong the fixes tell how the robot moves, but not where it is
   */
  choose(book: BeamBook, resting: BookBeam, isGuideWrong: boolean, costs?: ProbeCosts): BookBeam {
    this.#isGuideWrong = isGuideWrong;
    const [guide, stepS] = [this.#guide, this.stepS];
    const prior = guide && !isGuideWrong ? priorFrom(guide, this.#blockage.share) : undefined;
    const belief = new Belief(this.#filter.particles, 0.75 * stepS, stepS + HORIZON_S, prior);
    const isAcquiring = this.#acquiringCount > 0 && !prior;
    const slowness = Math.sqrt(POSTED_STEP_S / stepS) / this.radio.dwellShare;
    const lasting = slowness * (prior ? 1 : 1 + PARKED_WORTH * belief.parkedShare);
    const rivalReadings = RIVAL_READINGS[this.#filter.isWandering ? 'wandering' : 'steady'];
    this.#chosen = chooseBeam(
      book,
      resting,
      belief,
      this.#filter,
      {
        worthDb:
          this.settings.probing * (isAcquiring ? ACQUIRING_WORTH_DB : TRACKING_WORTH_DB * lasting),
        rivalReadings: this.settings.probing * rivalReadings * slowness,
        marginDb: prior ? GUIDED_MARGIN_DB : 0,
      },
      this.#costs(resting, isAcquiring ? undefined : costs),
    );
    return this.#chosen;
  }

  #costs(resting: BookBeam, costs?: ProbeCosts): ProbeCosts | undefined {
    if (this.buried.isEmpty) return costs;
    const costDb = (beam: BookBeam): number =>
      beam !== resting && this.buried.has(beam) ? Infinity : (costs?.costDb(beam) ?? 0);
    return { beams: costs?.beams ?? [], costDb };
  }

  #summary(belief: Belief): SignalEstimate {
    const { azimuthDeg, uncertaintyDeg } = directionOf(belief.masses);
    return {
      azimuthDeg,
      uncertaintyDeg: Math.hypot(uncertaintyDeg, PATTERN_ERROR_DEG),
      rateDegPerS: belief.rateDegPerS * this.clock.speed + (this.#guide?.rateDegPerS ?? 0),
      levelDbm: belief.levelDbm,
      isShaded: this.#blockage.share > 0.5,
    };
  }

  #follow(guide: Guide | undefined): void {
    const before = this.#guide;
    this.#guide = guide;
    if (!this.#isFollowing) return;
    if (guide && before) {
      const movedDeg = turnDeg(before.azimuthDeg, guide.azimuthDeg);
      if (Math.abs(movedDeg) > GUIDE_JUMP_DEG) this.#isFollowing = false;
      else this.#filter.turn(movedDeg);
    } else if (guide) this.#filter.addRate(-guide.rateDegPerS);
    else if (before) this.#filter.addRate(before.rateDegPerS);
  }
}
