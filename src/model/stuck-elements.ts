import type { Calibration } from '../../calibration/calibration.js';
import { isStuck } from '../../calibration/curves/load.js';

/** Those that a calibration found not to follow their bias, from 1. */
export const stuckElements = ({ curves }: Calibration): number[] =>
  curves.flatMap((curve, k) => (isStuck(curve) ? k + 1 : []));

/** The beams allow for such an element, so nothing else would remind the operator of it. */
export function stuckWarnings(calibration: Calibration): string[] {
  const stuck = stuckElements(calibration);
  return stuck.length === 0
    ? []
    : [
        `The calibration in use found that element ${stuck.join(' and ')} does not follow its bias, and the beams allow for that. Calibrate again after the repair.`,
      ];
}
