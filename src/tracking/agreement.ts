import { turnDeg, wrapDeg } from '../../common/angles.js';
import { bearingsDiffer, headingWrong, pathBlocked, type Alert } from './alerts.js';
import { GapHistory } from './gap-history.js';
import type { Guide } from './guide.js';
import type { TrackingSettings } from './settings.js';
import type { SignalEstimate } from './signal-track.js';

export type TrackBasis = 'position' | 'dead-reckoning' | 'signal' | 'both' | 'searching';

/** Where the robot is taken to be, and on what grounds. */
export interface Verdict extends Guide {
  readonly basis: TrackBasis;
  readonly disagreementDeg?: number;
}

/** A signal's bearing that is less certain than this says nothing of the heading. */
const TELLING_WITHIN_DEG = 40;
/** A disagreement is spoken of once it has lasted this long. */
const LASTING_S = 1.5;

/** Weighs the signal's bearing against that of the fixes, and says why they differ. */
export class Agreement {
  isDisagreeing = false;
  readonly #history = new GapHistory();
  #disagreedS = 0;

  constructor(private readonly settings: TrackingSettings) {}

  /** By their variances if they agree. If not, the signal is what the link sees, so it wins. */
  join(fixed: Guide, heard: Guide): Verdict {
    const gapDeg = turnDeg(fixed.azimuthDeg, heard.azimuthDeg);
    const spreadDeg = Math.hypot(fixed.uncertaintyDeg, heard.uncertaintyDeg);
    // Once found, a disagreement is kept on less evidence, so that it does not flicker.
    const { disagreementDeg } = this.settings;
    const limitDeg = this.isDisagreeing
      ? Math.max(0.6 * disagreementDeg, spreadDeg)
      : Math.max(disagreementDeg, 3 * spreadDeg);
    this.isDisagreeing = Math.abs(gapDeg) > limitDeg;
    if (this.isDisagreeing) return { ...heard, basis: 'signal', disagreementDeg: gapDeg };
    const share = (fixed.uncertaintyDeg / spreadDeg) ** 2;
    return {
      basis: 'both',
      azimuthDeg: wrapDeg(fixed.azimuthDeg + share * gapDeg),
      uncertaintyDeg: Math.sqrt(share) * heard.uncertaintyDeg,
      rateDegPerS: fixed.rateDegPerS + share * (heard.rateDegPerS - fixed.rateDegPerS),
    };
  }

  /** Takes the two bearings as of one reading as evidence. */
  note(fixed: Guide, heard: SignalEstimate | undefined, headingDeg: number, stepS: number): void {
    this.#disagreedS = this.isDisagreeing ? this.#disagreedS + stepS : 0;
    if (heard?.isShaded) return;
    const gapDeg = turnDeg(fixed.azimuthDeg, heard?.azimuthDeg ?? 0);
    const errorDeg = heard?.uncertaintyDeg ?? Infinity;
    // A gap that the signal's own error could have made is no evidence, unless it is next to none.
    const isChance =
      Math.abs(gapDeg) > this.settings.disagreementDeg && Math.abs(gapDeg) < errorDeg;
    const isTelling = errorDeg <= TELLING_WITHIN_DEG && !isChance;
    this.#history.add(fixed.azimuthDeg + headingDeg, gapDeg, isTelling ? stepS : 0);
  }

  correctHeading(byDeg: number): void {
    this.#history.correct(byDeg);
  }

  /** What to take off the heading, if it is proven wrong. */
  get headingErrorDeg(): number | undefined {
    return this.#history.headingErrorDeg(this.settings.disagreementDeg);
  }

  alerts(gapDeg: number | undefined, headingDeg: number): Alert[] {
    const errorDeg = this.headingErrorDeg;
    const heading =
      errorDeg === undefined ? [] : [headingWrong(errorDeg, wrapDeg(headingDeg - errorDeg))];
    if (gapDeg === undefined || this.#disagreedS < LASTING_S) return heading;
    if (this.#history.isReflection(gapDeg, this.settings.disagreementDeg)) {
      return [...heading, pathBlocked(turnDeg(errorDeg ?? 0, gapDeg))];
    }
    return heading.length > 0 || this.#history.hasAgreed ? heading : [bearingsDiffer(gapDeg)];
  }
}
