import { RAD_PER_DEG, turnDeg } from '../../common/angles.js';
import { bestOf, clamp, indices, sum } from '../../common/numbers.js';
import type { BeamBook, BookBeam } from './beam-book.js';
import { BIN_COUNT, BIN_DEG, type Belief } from './belief.js';
import { STRAY_LIFTS_DB, STRAY_VARIANCES, strayStep } from './reading-model.js';
import type { SignalFilter } from './signal-filter.js';

const CANDIDATE_STEP_DEG = 5;
const CANDIDATES_DEG = indices(360 / CANDIDATE_STEP_DEG).map((i) => i * CANDIDATE_STEP_DEG);
const BINS = indices(BIN_COUNT);
const NEGLIGIBLE_MASS = 3e-5;
/** The squared gap between two predictions, over their variance, that half settles which is right. */
const TELLING_GAP = 6;
const RIVAL_BEYOND_DEG = 45;
/** This far under the floor the link is down, and a weaker beam costs nothing more. */
const DOWN_DB = 3;
/** The golden angle: however many beams are taken, they are spread about evenly. */
export const SWEEP_STEP_DEG = 137.508;

export interface Bargain {
  /** The dB of gain that taking 1 deg² off the direction's variance is worth. */
  readonly worthDb: number;
  /** For how many readings a rival bearing would go on costing the link if it were right. */
  readonly rivalReadings: number;
  /** A probe must beat the resting beam by this much. */
  readonly marginDb: number;
}

/** What interference changes of the choice. */
export interface ProbeCosts {
  /** Beams that null it, to choose from as well. */
  readonly beams: readonly BookBeam[];
  /** The interference through a beam. Infinity if the link's margin cannot pay for it. */
  costDb(beam: BookBeam): number;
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
  { worthDb, rivalReadings, marginDb }: Bargain,
  costs?: ProbeCosts,
): BookBeam {
  const { masses, levels, cosines, sines } = belief;
  const bins = BINS.filter((bin) => masses[bin] > NEGLIGIBLE_MASS);
  const likeliestDeg = BIN_DEG * bestOf(bins, (bin) => masses[bin]);
  const minGainDb = floorDbm - belief.levelDbm;
  const rivals = rivalsOf(belief, bins, book, resting);
  // A ring with nulls gives up gain for depth, so its other beams may have more toward the robot.
  const mostLinkDb = book.nulls
    ? sum(bins.map((bin) => masses[bin] * resting.gainsDb[bin * BIN_DEG]))
    : Infinity;
  const scoreOf = (beam: BookBeam): number => {
    const [{ gainsDb }, costDb] = [beam, costs?.costDb(beam) ?? 0];
    if (costDb === Infinity) return -Infinity;
    const strayDb = noise.strayDb(gainsDb);
    // Counted from here, so that the bins left out add nothing.
    const usualDb = Math.max(gainsDb[likeliestDeg], minGainDb);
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
      const seenDb = Math.max(gainDb + STRAY_LIFTS_DB[step], minGainDb) - usualDb;
      linkDb += masses[bin] * Math.max(gainDb, minGainDb - DOWN_DB);
      heardDb += masses[bin] * seenDb;
      variance +=
        masses[bin] * (seenDb * seenDb + STRAY_VARIANCES[step]) + 2 * levels[bin] * seenDb;
      cosine += cosines[bin] * seenDb;
      sine += sines[bin] * seenDb;
    }
    const learnt = (cosine ** 2 + sine ** 2) / (variance - heardDb ** 2) / RAD_PER_DEG ** 2;
    const usualVariance = variance - heardDb ** 2;
    let savedDb = 0;
    for (const { azimuthDeg, levelDb, stakeDb } of rivals) {
      const step = strayStep(gainsDb[azimuthDeg] - strayDb);
      const seenDb = Math.max(gainsDb[azimuthDeg] + STRAY_LIFTS_DB[step] + levelDb, minGainDb);
      const gap = (seenDb - usualDb - heardDb) ** 2;
      savedDb += (stakeDb * gap) / (gap + TELLING_GAP * (usualVariance + STRAY_VARIANCES[step]));
    }
    return Math.min(linkDb, mostLinkDb) - costDb + worthDb * learnt + rivalReadings * savedDb;
  };
  const ring = CANDIDATES_DEG.map((azimuthDeg) => book.beam(azimuthDeg));
  const probe = bestOf(
    costs?.beams.length ? [...ring.filter((_, i) => i % 2), ...costs.beams] : ring,
    scoreOf,
  );
  return scoreOf(probe) > scoreOf(resting) + marginDb ? probe : resting;
}

interface Rival {
  readonly azimuthDeg: number;
  /** Its level above the mean. */
  readonly levelDb: number;
  /** Its probability, times what the resting beam loses there. */
  readonly stakeDb: number;
}

/** A variance hardly feels an unlikely rival, such as the truth while a rear lobe is followed. */
function rivalsOf(
  { masses, levels }: Belief,
  bins: readonly number[],
  book: BeamBook,
  resting: BookBeam,
): Rival[] {
  const likeliestDeg = BIN_DEG * bestOf(bins, (bin) => masses[bin]);
  return bins
    .filter((bin) => Math.abs(turnDeg(likeliestDeg, bin * BIN_DEG)) > RIVAL_BEYOND_DEG)
    .map((bin) => {
      const azimuthDeg = bin * BIN_DEG;
      const { gainsDb } = book.beam(azimuthDeg - (azimuthDeg % CANDIDATE_STEP_DEG));
      const lossDb = clamp(gainsDb[azimuthDeg] - resting.gainsDb[azimuthDeg], 0, 10);
      return { azimuthDeg, levelDb: levels[bin] / masses[bin], stakeDb: masses[bin] * lossDb };
    });
}

/** The beam for this turn of a search. Every third is all round, for a robot that is near. */
export const searchBeam = (book: BeamBook, turn: number): BookBeam =>
  turn % 3 === 0 ? book.omni() : book.beam((turn - Math.floor(turn / 3) - 1) * SWEEP_STEP_DEG);
