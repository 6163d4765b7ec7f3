// A receiver tells one position in several sentences. They are of one epoch even where each is stamped
// as it is written, and one that is coarse or garbled must not decide for the others.

import { RAD_PER_DEG, turnDeg } from '../../../common/angles.js';
import { checkedFix } from '../../tracking/fix.js';
import type { PlaceSentence } from './nmea-sentence.js';

/** Less than the interval of a 10 Hz receiver. A faster one's epochs are told by a repeated address. */
const SAME_EPOCH_S = 0.09;
const DAY_S = 86_400;
const M_PER_DEG = 111_200;
/** Beyond their rounding. Two receivers on one stream differ by less. */
const AGREEMENT_M = 100;

/** True too where either has no time. */
export function areOfOneEpoch(a: PlaceSentence, b: PlaceSentence): boolean {
  const gapS = Math.abs(a.timeS - b.timeS);
  const isCutToSeconds = a.hasWholeSeconds !== b.hasWholeSeconds && gapS < 1;
  return isCutToSeconds || !(Math.min(gapS, DAY_S - gapS) > SAME_EPOCH_S);
}

function agree(a: PlaceSentence, b: PlaceSentence): boolean {
  const eastDeg = turnDeg(a.longitudeDeg, b.longitudeDeg) * Math.cos(a.latitudeDeg * RAD_PER_DEG);
  const apartM = M_PER_DEG * Math.hypot(a.latitudeDeg - b.latitudeDeg, eastDeg);
  return apartM <= AGREEMENT_M + 2 * Math.max(a.resolutionM, b.resolutionM);
}

export const hasPlace = (sentence: PlaceSentence): boolean => checkedFix(sentence).kind === 'fix';

/**
 * The sentences whose position is to be believed, the finest first: those that most agree with, or else
 * those that are written in full. There are none if that does not settle it.
 */
export function soundOf(sentences: readonly PlaceSentence[]): PlaceSentence[] {
  const weightOf = (sentence: PlaceSentence): number =>
    2 * sentences.filter((other) => agree(sentence, other)).length + sentence.fullFieldCount / 2;
  const heaviest = Math.max(...sentences.map(weightOf));
  const leaders = sentences.filter((sentence) => weightOf(sentence) === heaviest);
  if (!leaders.every((sentence) => agree(sentence, leaders[0]))) return [];
  return sentences
    .filter((sentence) => agree(sentence, leaders[0]))
    .sort((a, b) => a.resolutionM - b.resolutionM);
}
