import { RAD_PER_DEG } from '../../common/angles.js';
import { bestOf, indices } from '../../common/numbers.js';
import type { BeamBook, BookBeam } from './beam-book.js';
import { BIN_COUNT, BIN_DEG, type Belief } from './belief.js';
import { STRAY_LIFTS_DB, STRAY_VARIANCES, strayStep } from './reading-model.js';
import type { SignalFilter } from './signal-filter.js';

const CANDIDATE_STEP_DEG = 5;
const CANDIDATES_DEG = indices(360 / CANDIDATE_STEP_DEG).map((i) => i * CANDIDATE_STEP_DEG);
const BINS = indices(BIN_COUNT);
const NEGLIGIBLE_MASS = 3e-5;
/** The golden angle: however many beams are taken, they are spread about evenly. */
const SWEEP_STEP_DEG = 137.508;

export interface Bargain {
  /** The dB of gain that taking 1 deg² off the direction's variance is worth. */
  readonly worthDb: number;
  /** A probe must beat the resting beam by this much. */
  readonly marginDb: number;
}

/**
 * The beam with the best sum of expected gain and what its reading y will teach. The variance of
 * the direction u falls by |cov(u, y)|² / var(y); y includes the unknown level, which is why
 * probes come to alternate between the two sides.
 */
export function chooseBeam(
  book: BeamBook,
  resting: BookBeam,
  belief: Belief,
  { noise, floorDbm }: SignalFilter,
  { worthDb, marginDb }: Bargain,
): BookBeam {
  const { masses, levels, cosines, sines } = belief;
  const bins = BINS.filter((bin) => masses[bin] > NEGLIGIBLE_MASS);
  const likeliestDeg = BIN_DEG * bestOf(bins, (bin) => masses[bin]);
  const leastGainDb = floorDbm - belief.levelDbm;
  const scoreOf = ({ gainsDb }: BookBeam): number => {
    const strayDb = noise.strayDb(gainsDb);
    // Counted from here, so that the bins left out add nothing.
    const usualDb = Math.max(gainsDb[likeliestDeg], leastGainDb);
    let linkDb = 0;
    let heardDb = 0;
    let cosine = belief.levelCosine;
    let sine = belief.levelSine;
    let variance = belief.levelVariance + noise.variance;
    for (let i = 0; i < bins.length; i++) {
      const bin = bins[i];
      const gainDb = gainsDb[bin * BIN_DEG];
      const step = strayStep(gainDb - strayDb);
      // Every reading under the floor looks the same.
      const seenDb = Math.max(gainDb + STRAY_LIFTS_DB[step], leastGainDb) - usualDb;
      linkDb += masses[bin] * gainDb;
      heardDb += masses[bin] * seenDb;
      variance +=
        masses[bin] * (seenDb * seenDb + STRAY_VARIANCES[step]) + 2 * levels[bin] * seenDb;
      cosine += cosines[bin] * seenDb;
      sine += sines[bin] * seenDb;
    }
    const learnt = (cosine ** 2 + sine ** 2) / (variance - heardDb ** 2) / RAD_PER_DEG ** 2;
    return linkDb + worthDb * learnt;
  };
  const ring = CANDIDATES_DEG.map((azimuthDeg) => book.beam(azimuthDeg));
  const probe = bestOf(ring, scoreOf);
  return scoreOf(probe) > scoreOf(resting) + marginDb ? probe : resting;
}

/** The beam for this turn of a search. Every third is all round, for a robot that is near. */
export const searchBeam = (book: BeamBook, turn: number): BookBeam =>
  turn % 3 === 0 ? book.omni() : book.beam((turn - Math.floor(turn / 3) - 1) * SWEEP_STEP_DEG);
