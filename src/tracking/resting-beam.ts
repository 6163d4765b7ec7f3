import { turnDeg } from '../../common/angles.js';
import type { Verdict } from './agreement.js';
import type { BeamBook, BookBeam } from './beam-book.js';

/** A move this large does not wait for a probe's reading or a slow board. */
export const URGENT_DEG = 20;
/** A plain beam serves this much uncertainty better than a sector does. */
const NARROW_UNTIL_DEG = 15;
/** A sector spans this many standard deviations. */
const SECTOR_DEVIATIONS = 3.5;

/** The table's beam that serves the robot, with the exact azimuth that it was steered for. */
export interface Resting {
  readonly beam: BookBeam;
  readonly azimuthDeg: number;
  readonly atMs: number;
}

export interface Steadiness {
  /** The held beam stays until the robot is more than this from it. */
  readonly bandDeg: number;
  /** Probes look after the rival bearings, so the beam is on the likeliest lobe however unsure. */
  readonly isNarrow: boolean;
}

/** The held beam if it still serves, or else a new one. */
export function restingBeam(
  book: BeamBook,
  { azimuthDeg, uncertaintyDeg }: Verdict,
  held: Resting | undefined,
  { bandDeg, isNarrow }: Steadiness,
  nowMs: number,
): Resting {
  const beamFor = (errorDeg: number): BookBeam =>
    book.sector(azimuthDeg, errorDeg < NARROW_UNTIL_DEG ? 0 : SECTOR_DEVIATIONS * errorDeg);
  const beam = beamFor(isNarrow ? 0 : uncertaintyDeg);
  if (held) {
    // A beam widens at once, but narrows only with a tenth to spare.
    const { widthDeg } = held.beam;
    const isWidthRight =
      beam.widthDeg === widthDeg ||
      (beam.widthDeg < widthDeg && beamFor(1.1 * uncertaintyDeg).widthDeg >= widthDeg);
    if (isWidthRight && Math.abs(turnDeg(held.azimuthDeg, azimuthDeg)) <= bandDeg) return held;
  }
  return { beam, azimuthDeg, atMs: nowMs };
}
