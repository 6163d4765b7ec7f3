import { clamp } from '../common/numbers.js';
import type { BeamBook, BookBeam } from '../src/tracking/beam-book.js';
import type { Follower } from '../test/support/tracking.js';

const UNHEARD_DBM = -200;
const ROD_COUNT = 7;

/** A method as a routine: it yields a beam, and is handed the reading through it. */
type Routine<Result = never> = Generator<BookBeam, Result, number>;

function followerOf(routine: Routine): Follower {
  let beam = routine.next().value;
  return {
    next: () => beam,
    addReading(_, rssiDbm = UNHEARD_DBM) {
      beam = routine.next(rssiDbm).value;
    },
  };
}

function* strongestOfSeven(book: BeamBook): Routine<number> {
  let [bestDeg, bestDbm] = [0, -Infinity];
  for (let rod = 0; rod < ROD_COUNT; rod++) {
    const azimuthDeg = (360 * rod) / ROD_COUNT;
    const rssiDbm = yield book.beam(azimuthDeg);
    if (rssiDbm > bestDbm) [bestDeg, bestDbm] = [azimuthDeg, rssiDbm];
  }
  return bestDeg;
}

function* sweeping(book: BeamBook, restCount: number): Routine {
  for (;;) {
    const beam = book.beam(yield* strongestOfSeven(book));
    for (let i = 0; i < restCount; i++) yield beam;
  }
}

/** Reads to each side, and steps toward the stronger. It starts with a sweep. */
function* stepping(book: BeamBook, asideDeg: number, stepDegFor: (db: number) => number): Routine {
  for (let centreDeg = yield* strongestOfSeven(book); ;) {
    const leftDbm = yield book.beam(centreDeg - asideDeg);
    const rightDbm = yield book.beam(centreDeg + asideDeg);
    centreDeg += stepDegFor(rightDbm - leftDbm);
  }
}

/** A fixed step, or one in proportion to the difference in dB. */
const STEP_RULES = [
  ...[4, 7, 15].map((stepDeg) => (db: number) => stepDeg * Math.sign(db)),
  ...[1, 2, 4].map((degPerDb) => (db: number) => degPerDb * clamp(db, -8, 8)),
];

/** Each method in several tunings, so that it can be given its best in each condition. */
export const BASELINES: Record<string, ((book: BeamBook) => Follower)[]> = {
  'all round': [(book) => ({ next: () => book.omni(), addReading: () => undefined })],
  sweep: [3, 7, 14, 28, 56].map((restCount) => (book) => followerOf(sweeping(book, restCount))),
  step: [12, 20, 30].flatMap((asideDeg) =>
    STEP_RULES.map((rule) => (book) => followerOf(stepping(book, asideDeg, rule))),
  ),
};
