import { clamp } from '../../../common/numbers.js';
import { gaussLegendre, type QuadraturePoint } from '../quadrature.js';
import { between, innerProduct, lengthOf, ringAt, type Panel, type Ring } from './profile.js';

/** A ring nearer than this share of a panel's length lies on it. */
const TOUCHING = 1e-9;

/** With x = t³, the logarithm of a ring on its own panel becomes t²·ln t. */
const LOGARITHM_RULE = gaussLegendre(10).map(({ at, weight }) => ({
  at: at ** 3,
  weight: 3 * at * at * weight,
}));

/** The point of a panel nearest to a ring, and how far off the ring is, both in panel lengths. */
export function approachOf(panel: Panel, ring: Ring): { at: number; distance: number } {
  const length = lengthOf(panel.span);
  const at = clamp(innerProduct(between(panel.start, ring), panel.span) / length ** 2, 0, 1);
  return { at, distance: lengthOf(between(ringAt(panel, at), ring)) / length };
}

/** A rule along a panel for the field of a ring, crowded where the two come closest. */
export function ruleNear(panel: Panel, ring: Ring): QuadraturePoint[] {
  const { at: nearest, distance } = approachOf(panel, ring);
  return [-nearest, 1 - nearest].flatMap((side) => {
    const length = Math.abs(side);
    if (length < TOUCHING) return [];
    const rule = distance < TOUCHING ? LOGARITHM_RULE : peakRule(distance / length);
    return rule.map(({ at, weight }) => ({ at: nearest + side * at, weight: length * weight }));
  });
}

/** With x = width·sinh t, a peak like 1/√(x² + width²) becomes flat. */
function peakRule(width: number): QuadraturePoint[] {
  const range = Math.asinh(1 / width);
  return gaussLegendre(Math.ceil(5 + 1.5 * range)).map(({ at, weight }) => ({
    at: width * Math.sinh(range * at),
    weight: width * Math.cosh(range * at) * range * weight,
  }));
}
