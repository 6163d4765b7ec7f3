import { turnDeg } from '../../common/angles.js';
import type { BookBeam } from './beam-book.js';

const SAME_DEG = 15;
/** In readings: for how long a beam is left alone at first and at most, and how that grows. */
const SHUNNED = { first: 25, most: 1000, growth: 4 };
/** The readings of rest after each lost probe double up to this, with fixes and without. */
const MAX_REST = { guided: 64, alone: 4 };

interface Buried {
  readonly azimuthDeg: number;
  readonly lengthCount: number;
  readonly untilCount: number;
}

/**
 * Remembers the probes through which the robot was lost while another beam heard it. An interferer
 * can bury a level far above the radio's sensitivity, and such a probe drops the link for nothing.
 */
export class BuriedBeams {
  #buried: Buried[] = [];
  #heard?: BookBeam;
  /** It went unheard, and the next reading will tell whether the robot is silent. */
  #suspect?: BookBeam;
  #lastBuried?: BookBeam;
  #count = 0;
  #restCount = 0;

  /** The beam that last heard the robot, while another has just failed to. */
  get retreat(): BookBeam | undefined {
    return this.#suspect && this.#heard;
  }

  get isEmpty(): boolean {
    return this.#buried.every(({ untilCount }) => untilCount <= this.#count);
  }

  get isResting(): boolean {
    return this.#restCount > 0;
  }

  forgetBeams(): void {
    this.#heard = this.#suspect = undefined;
  }

  /** It is the very beam that was last found to be buried. */
  isLast({ gainsDb }: BookBeam): boolean {
    return gainsDb === this.#lastBuried?.gainsDb;
  }

  has({ azimuthDeg }: BookBeam): boolean {
    return (this.#near(azimuthDeg)?.untilCount ?? 0) > this.#count;
  }

  /** @param hasMargin the level is so far above the sensitivity that noise does not explain a loss */
  note(beam: BookBeam, isHeard: boolean, hasMargin: boolean, hasFix: boolean): void {
    const suspect = this.#suspect;
    this.#count++;
    this.#restCount--;
    this.#suspect = undefined;
    if (!isHeard) {
      if (beam.gainsDb === this.#heard?.gainsDb) this.#heard = undefined;
      else if (hasMargin && this.#heard) this.#suspect = beam;
      return;
    }
    this.#heard = beam;
    this.#buried = this.#buried.filter((one) => one.azimuthDeg !== beam.azimuthDeg);
    if (!suspect) return;
    const { azimuthDeg } = (this.#lastBuried = suspect);
    const before = this.#near(azimuthDeg);
    const lengthCount = before
      ? Math.min(SHUNNED.growth * before.lengthCount, SHUNNED.most)
      : SHUNNED.first;
    const kept = this.#buried.filter(
      (one) => one !== before && this.#count < one.untilCount + SHUNNED.most,
    );
    this.#buried = [...kept, { azimuthDeg, lengthCount, untilCount: this.#count + lengthCount }];
    this.#restCount = Math.min(2 ** kept.length, MAX_REST[hasFix ? 'guided' : 'alone']);
  }

  #near(azimuthDeg: number): Buried | undefined {
    return this.#buried.findLast(
      (one) => Math.abs(turnDeg(one.azimuthDeg, azimuthDeg)) <= SAME_DEG,
    );
  }
}
