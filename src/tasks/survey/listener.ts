import { roundTo } from '../../../common/numbers.js';
import { bearingOf } from '../../model/aim.js';
import type { BookBeam } from '../../tracking/beam-book.js';
import type { Surveyed } from './schema.js';

/** A beacon comes every 102.4 ms, so each visit to a beam hears one of every access point. */
export const DWELL_MS = 105;
/** Fewer levels fit any bearing. */
export const MIN_BEAMS_HEARD = 3;

/** What a survey listens with. */
export interface Listener {
  /** Listens through the beam that has just settled, for {@link DWELL_MS} or more. */
  listen(beam: BookBeam, signal?: AbortSignal): Promise<void>;
  /** Who was heard. The board is no longer needed. */
  transmitters(headingDeg: number): Promise<Surveyed[]>;
}

interface Found {
  readonly azimuthDeg: number;
  readonly uncertaintyDeg: number;
  readonly levelDbm: number;
}

export const placed = (
  found: Found | undefined,
  headingDeg: number,
): Pick<Surveyed, 'bearingDeg' | 'uncertaintyDeg' | 'levelDbm'> => ({
  bearingDeg: found ? roundTo(bearingOf(found.azimuthDeg, headingDeg), 1) % 360 : null,
  uncertaintyDeg: found ? roundTo(found.uncertaintyDeg, 1) : null,
  levelDbm: found ? roundTo(found.levelDbm, 1) : null,
});
