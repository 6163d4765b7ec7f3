import { NOTHING_TO_CHANGE } from '../../../calibration/field/verdict.js';
import type { FoundHeading } from '../../home/found-heading.js';
import type { Outcome } from './schemas.js';

/** The readings bear out the present calibration. */
export const isNothingToChange = ({ refusal }: Outcome): boolean =>
  refusal?.code === NOTHING_TO_CHANGE;

/** A calibration that needs no change still gives a good heading. */
export function headingFoundBy(outcome: Outcome): Omit<FoundHeading, 'beforeDeg'> | undefined {
  if (outcome.method === 'bench' || outcome.headingDeg === null) return undefined;
  const { headingDeg, calibration, simulated, refusal } = outcome;
  return refusal && !isNothingToChange(outcome)
    ? undefined
    : { headingDeg, calibration: calibration ?? 0, simulated };
}
