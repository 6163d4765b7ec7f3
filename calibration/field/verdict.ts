import { roundTo } from '../../common/numbers.js';
import { usualReadingCount } from './coverage.js';
import { FOOT_SUSPECTS } from './faults.js';
import type { FieldFit } from './field-fit.js';
import type { FieldMethod } from './readings.js';

/** The most of the readings' scatter that a fit may leave unexplained. Signal levels are noisier, and
 * on a drive only the part that repeats is counted. */
const MAX_UNEXPLAINED = { feed: 0.4, link: 0.8, drive: 0.4 };
/** Past this, the fit explains next to nothing. */
const NOTHING_EXPLAINED = 0.95;
const MAX_OUTLIER_SHARE = 0.2;
/** A sound antenna's is below 1. */
const MAX_PRIOR_DISTANCE = 2;
/** In standard errors. */
const MIN_LEAD = 2;
const MAX_UNCERTAINTY_DB = 0.3;
/** Reflections stronger than this, against the direct ray, matter to a fit at a few bearings. */
const REFLECTED_DB = -15;

export const NOTHING_TO_CHANGE = 'FIT_NO_BETTER';
const TRY_A_LAP =
  'A lap would do better, as reflections then average out: "espar calibrate run drive".';

/** Gain that a table may lose on the antennas that the readings allow, as a mean over directions. */
export interface FitUncertainty {
  /** Of the fit's table, below the best that each such antenna can do. */
  readonly shortfallDb: number;
  /** The same of the present table. */
  readonly presentShortfallDb: number;
  /** The share of those antennas on which the present table does better than the fit's. */
  readonly worseShare: number;
}

export interface Refusal {
  readonly code: string;
  /** The cause, then the fix. */
  readonly message: string;
}

export const residualWords = (method: FieldMethod, residual: number): string =>
  method === 'feed' ? String(roundTo(residual, 4)) : `${roundTo(residual, 2)} dB`;

/** Why a fit does not explain its readings, if it does not. */
export function misfitOf(fit: FieldFit): Refusal | undefined {
  const { method, scores, faults, priorDistance } = fit;
  const [heldOut, scatter] = [scores.heldOut, scores.scatter].map((r) => residualWords(method, r));
  const stuckCount = faults.filter(({ elements }) => elements.length === 1).length;
  // Most of a drive's scatter is fading, which no model of the antenna should explain.
  const isExplained =
    method === 'drive'
      ? scores.leadOverNone > MIN_LEAD
      : scores.heldOut < NOTHING_EXPLAINED * scores.scatter && !scores.isFlat;
  if (!isExplained) {
    const instrument = method === 'feed' ? 'the analyser' : 'the radio that was read';
    return {
      code: 'FIT_IGNORES_BIAS',
      message:
        `The readings do not follow the bias: they vary by ${scatter}, and no fit explains any of ` +
        `it. Check that the bias reaches the diodes ("espar doctor"), that ${instrument} is on ` +
        `this antenna, and that each reading is fresh and in the row of its own volts. ${FOOT_SUSPECTS}`,
    };
  }
  const judged = method === 'drive' ? scores.repeatable : scores;
  if ((judged && judged.heldOut > MAX_UNEXPLAINED[method] * judged.scatter) || stuckCount > 2) {
    const cause =
      method === 'drive'
        ? 'The fit is wrong in the same way each time that a beam is read, so fading is not the cause, and '
        : `The fit misses readings held out of it by ${heldOut}, and they vary by only ${scatter}. Either they are too noisy, or `;
    return {
      code: 'FIT_POOR',
      message:
        `${cause}more is wrong than a fit can name. Check the antenna and frequency settings and the ` +
        `wiring, keep ${method === 'drive' ? 'the mast' : 'everything'} still, and measure again. ${FOOT_SUSPECTS}`,
    };
  }
  if (scores.outlierShare > MAX_OUTLIER_SHARE) {
    return {
      code: 'FIT_WILD',
      message:
        `${Math.round(100 * scores.outlierShare)}% of the readings are wild. Look for a loose ` +
        'connector, an interferer, or a board.settlingMs that is too short, and measure again.',
    };
  }
  const miswired = faults.filter(({ kind }) => kind === 'swapped' || kind === 'reversed');
  if (miswired.length > 0) {
    const message = `${miswired.map((fault) => fault.message).join(' ')} Then calibrate again.`;
    return { code: 'FIT_MISWIRED', message };
  }
  if (priorDistance > MAX_PRIOR_DISTANCE) {
    return {
      code: 'FIT_IMPLAUSIBLE',
      message:
        `The readings need parts ${roundTo(priorDistance, 1)} times further from the drawing than real ` +
        `ones lie. Check that the antenna, the diode and the frequency in the settings are those measured. ${FOOT_SUSPECTS}`,
    };
  }
  return undefined;
}

const isAmongReflections = ({ method, findings }: FieldFit): boolean =>
  method === 'link' && (findings.reflectedDb ?? -Infinity) > REFLECTED_DB;

/** Why a fit that explains its readings should still not replace the present calibration. */
export function reservationOf(fit: FieldFit, uncertainty: FitUncertainty): Refusal | undefined {
  const { method, scores, readingCount, calibration } = fit;
  const more = Math.max(usualReadingCount(method, calibration.curves.length), 2 * readingCount);
  const isNoBetter = scores.lead < MIN_LEAD || uncertainty.worseShare > 0.25;
  // Readings that cannot vouch for the present calibration either are no good news.
  const shortfallDb = isNoBetter ? uncertainty.presentShortfallDb : uncertainty.shortfallDb;
  if (shortfallDb > MAX_UNCERTAINTY_DB) {
    const doubt = `the beams could still be ${roundTo(shortfallDb, 2)} dB short on average.`;
    const fix = {
      feed: `Take about ${more}.`,
      link: `Take about ${more}, from three or more bearings.`,
      drive: 'Drive more slowly, or further round.',
    };
    const message = isAmongReflections(fit)
      ? `The reflections here are too strong for so few bearings: ${doubt} ${TRY_A_LAP}`
      : `Too few readings for their noise: ${doubt} ${fix[method]}`;
    return { code: 'FIT_UNSURE', message };
  }
  if (isNoBetter) {
    const [heldOut, present] = [scores.heldOut, scores.present].map((r) =>
      residualWords(method, r),
    );
    return {
      code: NOTHING_TO_CHANGE,
      message:
        `There is nothing to change. The present calibration predicts these readings to ${present}, ` +
        `and a new one is not clearly better, at ${heldOut}.`,
    };
  }
  return undefined;
}

/** What these readings cannot tell, and what else the operator should know of a fit. */
export function caveatsOf(fit: FieldFit): string[] {
  const { method, hint, faults, scores, findings } = fit;
  const outlierCount =
    Math.round(scores.outlierShare * scores.residuals.length) / (method === 'feed' ? 2 : 1);
  const suspected =
    faults.length > 0 ? 'this, which fits them about as well' : 'whether this is so';
  return [
    hint &&
      `The readings cannot tell ${faults.length > 0 ? 'that from ' : ''}${suspected}: ${hint.message}` +
        (faults.length === 0 && hint.kind === 'shorted'
          ? ' It could also be an open circuit.'
          : ''),
    scores.outlierShare > 0.01 && `About ${Math.ceil(outlierCount)} wild readings were set aside.`,
    isAmongReflections(fit) &&
      `Reflections here are at about ${Math.round(findings.reflectedDb ?? 0)} dB against the direct ray. ` +
        `The stated uncertainty allows for them. ${TRY_A_LAP}`,
    method === 'feed' &&
      'Readings at the feed cannot tell if all the elements are wired turned round or ' +
        'anticlockwise. Check one beam against the robot.',
  ].filter((caveat) => typeof caveat === 'string');
}
