import type { Verdict } from './agreement.js';
import type { BeamBook, BookBeam } from './beam-book.js';
import type { Adapter } from './interference/adapter.js';
import { searchBeam } from './probe-choice.js';
import type { SignalUse } from './radio-test.js';
import type { SignalTrack } from './signal-track.js';

/** All that has a claim on the next reading. */
export interface Claims {
  readonly book: BeamBook;
  readonly signal: SignalTrack;
  readonly adapter?: Adapter;
  readonly verdict?: Verdict;
  readonly use: SignalUse;
  readonly isDeaf: boolean;
}

/**
 * The beam for the next reading. In order, it goes to finding the robot, to measuring the
 * interference, to testing the radio, and to whichever probe pays; or else to `resting`.
 */
export function nextBeam(resting: BookBeam, claims: Claims, nowMs: number): BookBeam {
  const { book, signal, adapter, verdict, use, isDeaf } = claims;
  const hasFix = use !== 'alone';
  const { buried } = signal;
  if (buried.retreat) return buried.retreat.gainsDb === resting.gainsDb ? resting : buried.retreat;
  if (!signal.estimate(nowMs)) {
    // Nothing is heard. While fixes come the beam stays on them, though interference may be the cause.
    if (hasFix) return adapter?.measurement() ?? adapter?.probe() ?? resting;
    const turn = signal.missCount;
    return verdict && turn % 3 === 0 ? resting : searchBeam(book, turn);
  }
  // A rest is no use on a beam that is itself buried.
  const isResting = buried.isResting && !(adapter && buried.isLast(resting));
  if (isResting && !signal.isAcquiring && signal.missCount === 0) return resting;
  const measured = signal.isAcquiring ? undefined : adapter?.measurement();
  if (measured) return measured;
  const afford = (beam: BookBeam): BookBeam | undefined =>
    buried.has(beam) ? undefined : adapter ? adapter.afford(beam) : beam;
  const test = adapter?.mayTestRadio === false ? undefined : signal.testBeam(book, use, afford);
  if (test) return test;
  // A radio in doubt takes the beam off the fixes only to be tested.
  const isInDoubt = hasFix && signal.radio.answer !== 'follows' && signal.radio.confidence < 0.5;
  const isGuideWrong = verdict?.disagreementDeg !== undefined;
  const probe =
    isInDoubt || isDeaf ? resting : signal.choose(book, resting, isGuideWrong, adapter?.costs());
  return probe === resting ? (adapter?.probe() ?? resting) : probe;
}
