import { wrapDeg } from '../../common/angles.js';
import type { Random } from '../../common/random.js';
import type { LagLearner } from './lag/lag-learner.js';

/** The first test ends after this long, as a radio that holds its level would make it dear. */
const FIRST_TEST_S = 8;
/** A test that has used this many readings gives up. */
const MAX_READINGS = 160;
/** After this many, the beam changes at only this share of readings, so that a long average can follow. */
const [QUICK_READINGS, LATE_CHANGE_SHARE] = [16, 0.25];
/** A level that was deaf is tested with this many readings again, at doubling intervals. */
const RETEST = { readingCount: 24, firstS: 30, lastS: 600 };
const [LIKELY, SURE_ENOUGH] = [0.2, 0.8];

/** How the signal stands to the fixes. */
export type SignalUse = 'alone' | 'agreeing' | 'disagreeing';

/** Decides when to spend readings on beams that show how the radio answers, and draws those beams. */
export class RadioTest {
  /** The link could not bear all of its beams, so a doubt that remains proves nothing. */
  isLimited = false;
  #leftCount = MAX_READINGS;
  #startS?: number;
  #retestS?: number;
  #waitS = RETEST.firstS;
  #holdS = 0;
  #isAway = false;
  #azimuthDeg = 0;

  constructor(private readonly random: Random) {}

  /** The radio has had its test, and is still in doubt. */
  hasFailed({ answer, confidence }: LagLearner): boolean {
    return (
      this.#retestS !== undefined && !this.isLimited && answer !== 'follows' && confidence < 0.5
    );
  }

  isDue({ answer, confidence, lag, isStill }: LagLearner, nowS: number, use: SignalUse): boolean {
    this.#startS ??= nowS;
    if (lag.holdS > 0 !== this.#holdS > 0) this.#leftCount = MAX_READINGS;
    this.#holdS = lag.holdS;
    // Probes to either side of the robot can give one level, too.
    if (isStill && answer !== 'deaf') return true;
    if (answer === 'follows' && confidence > SURE_ENOUGH) {
      [this.#leftCount, this.#retestS, this.#waitS] = [MAX_READINGS, undefined, RETEST.firstS];
      return false;
    }
    // With nothing else to steer by, a radio is believed until there is doubt of it.
    if (use === 'alone' && confidence > LIKELY) return false;
    if (answer === 'deaf' && this.#retestS === undefined) this.#leftCount = 0;
    if (this.#leftCount === 0) {
      this.#retestS ??= nowS + this.#waitS;
      if (nowS < this.#retestS) return false;
      this.#waitS = Math.min(2 * this.#waitS, RETEST.lastS);
      [this.#leftCount, this.#retestS] = [RETEST.readingCount, nowS + this.#waitS];
    }
    const isFirst = nowS - this.#startS < FIRST_TEST_S && lag.holdS === 0;
    return use !== 'agreeing' || isFirst || (confidence < 0.5 && lag.holdS === 0);
  }

  /** Toward the robot or away, at random: in any regular order, a delay looks like another azimuth. */
  draw(likelyDeg: number | undefined): number {
    const { random } = this;
    this.#leftCount = Math.max(this.#leftCount - 1, 0);
    const isLate = this.#leftCount < MAX_READINGS - QUICK_READINGS && this.#holdS === 0;
    if (random.next() < (isLate ? LATE_CHANGE_SHARE : 1)) {
      this.#isAway = isLate ? !this.#isAway : random.next() < 0.5;
      const fromDeg = likelyDeg ?? this.#azimuthDeg;
      const isAway = this.#isAway || likelyDeg === undefined;
      this.#azimuthDeg =
        5 * Math.round(wrapDeg(fromDeg + (isAway ? random.between(60, 300) : 0)) / 5);
    }
    return this.#azimuthDeg;
  }
}
