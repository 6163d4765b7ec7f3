import { mean } from '../../../common/numbers.js';
import { HoldDetector } from './hold-detector.js';
import { averagingSOf, weightOf, type Heard, type RadioLag } from './lag.js';
import { patternGapDb, type Response } from './response-fit.js';
import { ResponseLearner, type Answer } from './response-learner.js';

/** Patterns further apart than this, r.m.s., are different beams. */
const OTHER_BEAM_DB = 2.5;
/** A renewed level is credited to a beam that was on for this share of its period. */
const LEAST_SHARE = 0.65;
/** A renewal that leaves the level as it was is taken as made this many readings after it was due. */
const SLACK_READINGS = 1.2;
/** A level that is one frame's needs its beam for only this many readings before it is due. */
const BRIEF_READINGS = 3;
/** Averaged readings are pooled until this much of the level is new. */
const [POOLED_WEIGHT, MAX_POOLED] = [0.35, 16];
/** A level is still once it has outlasted these moves, seconds and holds. It is stuck if it outlasts a test too. */
const STILL = { moveCount: 8, lengthS: 5, holdCount: 4, testS: 3 };
/** A level that seldom changes is given this long to show a hold, before it is taken for deaf. */
const [HOLD_SHOWS_S, SELDOM_SHARE] = [20, 0.3];
const STEPS_KEPT = 16;
const PATTERNS_KEPT = 512;

/** Takes levels as a radio reports them, and gives back each beam's own, as far as that can be told. */
export class LagLearner {
  /** Counts the times that earlier readings turned out to be wrongly credited. */
  revision = 0;
  /** Set while a held level fades as single frames do, which a mean over its period would not. */
  isRough = false;
  readonly #hold = new HoldDetector();
  #learner: ResponseLearner;
  /** Whether the level follows a beam that is on only just before its renewal. */
  readonly #briefLearner = new ResponseLearner(true);
  #stepsS: number[] = [];
  /** Of the readings since a held level was last renewed. */
  #window: Float32Array[] = [];
  #sinceRenewalS = 0;
  #lastGainsDb?: Float32Array;
  /** Of the readings, or the renewals, that a late level may belong to. Undefined for a mixture. */
  #patterns: (Float32Array | undefined)[] = [];
  #pool: Heard[] = [];
  #waitedCount = 0;
  #stillS = 0;
  #seenS = 0;
  #lastDbm?: number;
  #used: Response = { weight: 1, delay: 0 };

  /** @param stated the lag, if it is known */
  constructor(readonly stated?: RadioLag) {
    this.#learner = new ResponseLearner(stated !== undefined);
  }

  get answer(): Answer {
    if (this.#isStuck) return 'deaf';
    const { answer } = this.#learner;
    const isSeldom = this.#hold.changeCount * this.#intervalS < SELDOM_SHARE * this.#seenS;
    return answer === 'deaf' && isSeldom && this.#seenS < HOLD_SHOWS_S ? 'unknown' : answer;
  }

  /** The level shows nothing at all of the beam. In dense scatter a sound radio shows only a little. */
  get ignoresBeam(): boolean {
    return this.answer === 'deaf' && (this.#isStuck || !this.#learner.isFaint);
  }

  /** From 0 to 1: how sure it is that the level follows the beam, and with this lag. */
  get confidence(): number {
    return this.#isStuck ? 0 : this.#learner.confidence;
  }

  /** The lag is stated, or more than a guess. */
  get isKnown(): boolean {
    const { answer, confidence, lag, stated } = this;
    return answer === 'follows' || confidence > 0.5 || lag.holdS > 0 || stated !== undefined;
  }

  get lag(): RadioLag {
    if (this.stated) return this.stated;
    const [{ weight, delay }, stepS] = [this.#learner.response, this.#creditStepS];
    return { averagingS: averagingSOf(weight, stepS), holdS: this.#holdS, delayS: delay * stepS };
  }

  /** The share of the time for which a beam must be on, to be read. */
  get dwellShare(): number {
    const share = (BRIEF_READINGS * this.#intervalS) / this.#holdS;
    const isSample =
      this.isRough && this.lag.averagingS === 0 && this.#briefLearner.confidence > 0.1;
    return isSample && share < 0.6 ? share : 1;
  }

  /** The next level is far enough off that the beam does not count toward it yet. */
  get isEarly(): boolean {
    return this.#sinceRenewalS + this.#intervalS / 2 < (1 - this.dwellShare) * this.#holdS;
  }

  /** The usual time between the levels that it gives back. */
  get periodS(): number {
    return this.#holdS > this.#intervalS ? this.#holdS : this.#poolCount * this.#intervalS;
  }

  /** The level has not followed the beam for a while, and is about to be taken for stuck. */
  get isStill(): boolean {
    return this.#stillS > 0;
  }

  get #isStuck(): boolean {
    return this.#stillS > Math.max(STILL.testS, STILL.holdCount * this.#holdS);
  }

  get #poolCount(): number {
    const { lag } = this;
    const count = Math.round(POOLED_WEIGHT / weightOf(lag, this.#intervalS));
    return lag.delayS === 0 && count > 1 ? Math.min(count, MAX_POOLED) : 1;
  }

  get #holdS(): number {
    return this.stated?.holdS ?? this.#hold.periodS;
  }

  get #intervalS(): number {
    return mean(this.#stepsS) || 0;
  }

  get #creditStepS(): number {
    return Math.max(this.#holdS, this.#intervalS);
  }

  /**
   * @param stepS since the last reading
   * @returns `held` while the beam should stay for the next renewal, and `mixed` for a level of no one beam
   */
  add(reading: Heard, stepS: number): Heard | 'held' | 'mixed' {
    const { gainsDb, rssiDbm } = reading;
    if (this.#lastGainsDb) this.#stepsS = [...this.#stepsS.slice(1 - STEPS_KEPT), stepS];
    const isLargeMove = patternGapDb(this.#lastGainsDb ?? gainsDb, gainsDb) > OTHER_BEAM_DB;
    this.#lastGainsDb = gainsDb;
    const [holdS, wasStuck] = [this.#holdS, this.#isStuck];
    const isChange = this.#hold.add(rssiDbm, stepS, isLargeMove, this.answer === 'follows');
    const { lengthS, unansweredCount } = this.#hold.still;
    const isStill =
      unansweredCount >= STILL.moveCount &&
      lengthS > Math.max(STILL.lengthS, STILL.holdCount * holdS);
    this.#stillS = isStill ? this.#stillS + stepS : 0;
    this.#seenS += stepS;
    if (Math.abs(this.#holdS - holdS) > 0.3 * holdS || (this.#isStuck && !wasStuck)) {
      this.#learner = new ResponseLearner(this.stated !== undefined);
      this.revision++;
    }
    if (this.#isStuck) return reading;
    if (this.#holdS <= this.#intervalS) return this.#pooled(this.#credit(reading, true, stepS));

    this.#window = [...this.#window.slice(1 - PATTERNS_KEPT), gainsDb];
    this.#sinceRenewalS += stepS;
    const slackS = Math.min(SLACK_READINGS * this.#intervalS, this.#holdS / 2);
    if (!isChange && this.#sinceRenewalS < this.#holdS + slackS) return 'held';
    this.#sinceRenewalS = isChange ? 0 : this.#sinceRenewalS % this.#holdS;
    const same = this.#window.map((one) => Number(patternGapDb(one, gainsDb) < OTHER_BEAM_DB));
    this.#window = [];
    const isBrief = this.dwellShare < 1;
    if (isBrief) this.#briefLearner.add(reading, this.#holdS);
    const isOneBeam = isBrief ? same.at(-2) === 1 : mean(same) >= LEAST_SHARE;
    return this.#credit(reading, isOneBeam, this.#holdS);
  }

  /** The average is undone by x = (y − (1 − w) · the last y) / w. */
  #credit(reading: Heard, isOneBeam: boolean, stepS: number): Heard | 'mixed' {
    const { stated } = this;
    if (!stated && isOneBeam) this.#learner.add(reading, stepS);
    const { weight, delay } = stated
      ? {
          weight: weightOf(stated, this.#creditStepS || stepS),
          delay: Math.round(stated.delayS / (this.#creditStepS || stepS)),
        }
      : this.#noted(this.#learner.response);
    const lastDbm = this.#lastDbm ?? reading.rssiDbm;
    this.#lastDbm = reading.rssiDbm;
    this.#patterns.push(isOneBeam ? reading.gainsDb : undefined);
    if (this.#patterns.length > 2 * PATTERNS_KEPT) this.#patterns.splice(0, PATTERNS_KEPT);
    const gainsDb = this.#patterns.at(-1 - delay);
    if (!gainsDb) return 'mixed';
    const rssiDbm = (reading.rssiDbm - (1 - weight) * lastDbm) / weight;
    const credited = { ...reading, gainsDb, rssiDbm };
    if (stated) this.#learner.add(credited, stepS);
    return credited;
  }

  /** Undoing a long average multiplies the rounding, which cancels along readings through one beam. */
  #pooled(heard: Heard | 'mixed'): Heard | 'held' | 'mixed' {
    if (heard === 'mixed' || this.#poolCount === 1) return heard;
    const isSame = ({ gainsDb }: Heard): boolean =>
      patternGapDb(gainsDb, heard.gainsDb) < OTHER_BEAM_DB;
    const pool = [...this.#pool.filter(isSame), heard];
    const isFull = pool.length >= this.#poolCount || ++this.#waitedCount > 2 * this.#poolCount;
    this.#pool = isFull ? [] : pool;
    if (!isFull) return 'held';
    this.#waitedCount = 0;
    return { ...heard, rssiDbm: mean(pool.map(({ rssiDbm }) => rssiDbm)) };
  }

  #noted(response: Response): Response {
    const { weight, delay } = this.#used;
    if (response.delay !== delay || Math.abs(Math.log(response.weight / weight)) > Math.LN2) {
      this.#used = response;
      this.revision++;
    }
    return response;
  }
}
