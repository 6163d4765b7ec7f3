import { divide, multiply, scale } from '../../../common/complex.js';
import { elementOf, zeroVector, type ComplexVector } from '../../../common/complex-matrix.js';
import { indices } from '../../../common/numbers.js';
import { lagrangeValues } from './lagrange.js';
import { ruleNear } from './panel-quadrature.js';
import { NODE_PLACES, ringAt, type Profile, type Ring } from './profile.js';
import type { RingKernel } from './ring-kernel.js';
import type { SurfaceFunction } from './surface-basis.js';
import type { CurrentParts } from './surface-matrix.js';

/**
 * The current that a ring of vertical dipoles, of moment cos mφ/2π for each radian of azimuth,
 * draws on an infinite ideal plane: J = 2ẑ × H = 2∇(Gₘ·cos mφ). Results are one a mode.
 */
export class IdealCurrent {
  constructor(
    private readonly profile: Profile,
    private readonly kernel: RingKernel,
    private readonly source: Ring,
  ) {}

  /** Beyond the rim, as the amplitudes of the tail's functions: u = 2ρ·∂G/∂ρ, v = −2mℓ·G/ρ. */
  onTail(tail: readonly SurfaceFunction[], modeCount: number): ComplexVector[] {
    const { profile, kernel, source } = this;
    const modes = indices(modeCount).map(() => zeroVector(tail.length));
    tail.forEach(({ direction, panel, at }, n) => {
      const ring = ringAt(profile.panels[panel], at);
      const lengthOverRho = divide(profile.panels[panel].span.rho, ring.rho);
      kernel.evaluate(ring, source, direction === 'along');
      modes.forEach(({ re, im }, m) => {
        const half =
          direction === 'along'
            ? multiply(ring.rho, elementOf(kernel.slopes, m))
            : scale(multiply(lengthOverRho, elementOf(kernel.values, m)), -m);
        re[n] = 2 * half.re;
        im[n] = 2 * half.im;
      });
    });
    return modes;
  }

  /**
   * Within the rim, gathered onto the nodes of the metal. It peaks under the source, too sharply
   * for the panels to follow, but the far field asks only for its moments against smooth waves.
   */
  onDisc(modeCount: number): CurrentParts<ComplexVector>[] {
    const { profile, kernel, source } = this;
    const { values, slopes } = kernel;
    const nodeCount = profile.metalPanels * NODE_PLACES.length;
    const modes = indices(modeCount).map(() => ({
      lower: zeroVector(nodeCount),
      upper: zeroVector(nodeCount),
      vertical: zeroVector(nodeCount),
    }));
    profile.panels.slice(0, profile.discPanels).forEach((panel, p) => {
      for (const { at, weight } of ruleNear(panel, source)) {
        const ring = ringAt(panel, at);
        const rho = ring.rho.re;
        const shares = lagrangeValues(NODE_PLACES, at);
        kernel.evaluate(ring, source, true);
        for (let m = 0; m < modeCount; m++) {
          const { lower, upper } = modes[m];
          for (let i = 0, node = p * shares.length; i < shares.length; i++, node++) {
            const share = 2 * weight * panel.span.rho.re * shares[i];
            lower.re[node] += share * (rho * slopes.re[m] + m * values.re[m]);
            lower.im[node] += share * (rho * slopes.im[m] + m * values.im[m]);
            upper.re[node] += share * (rho * slopes.re[m] - m * values.re[m]);
            upper.im[node] += share * (rho * slopes.im[m] - m * values.im[m]);
          }
        }
      }
    });
    return modes;
  }
}
