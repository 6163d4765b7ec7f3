import { gaussLegendre } from './quadrature.js';
import { TrigIntegrals } from './trig-integrals.js';

const CIRCUMFERENCE_POINTS = 10;

/** Chords across a tube of unit radius, 2·sin(φ/2) with φ = πt², dense where they are short. */
const CHORDS = gaussLegendre(CIRCUMFERENCE_POINTS).map(({ at, weight }) => ({
  lengthSquared: (2 * Math.sin((Math.PI * at * at) / 2)) ** 2,
  weight: 2 * at * weight,
}));

/**
 * The reaction between the kinks of two parallel piecewise-sinusoidal currents, which is all that
 * their mutual impedance depends on. With lengths in radians, u along the rods and ρ across:
 *
 *     F(u) = e^{ju}·W(R + u) + e^{−ju}·W(R − u),   W = Ci − j·Si,   R² = u² + ρ²
 *
 * It solves F″ + F = 2j·e^{−jR}/R. Multiples of cos u cancel between kinks, and are left out.
 */
export class Kernel {
  re = NaN;
  im = NaN;
  readonly #ahead = new TrigIntegrals();
  readonly #behind = new TrigIntegrals();

  /** Two filaments ρ apart. The caller has cos u and sin u already, from the angle sum. */
  filaments(u: number, rho: number, cos: number, sin: number): void {
    const ahead = this.#ahead;
    const behind = this.#behind;
    const reach = Math.sqrt(u * u + rho * rho) + u;
    ahead.evaluate(reach);
    behind.evaluate((rho * rho) / reach);
    this.re = sin * (ahead.si - behind.si) - cos * (ahead.cin + behind.cin);
    this.im =
      sin * (2 * Math.log(reach / rho) - ahead.cin + behind.cin) - cos * (ahead.si + behind.si);
  }

  /**
   * A tube on itself. The static part of the reactance is averaged round the circumference, which
   * is what lets segments be shorter than the radius. The resistance is that of the axis, like
   * the far field, so that power balances exactly.
   */
  tube(u: number, radius: number, cos: number, sin: number): void {
    this.filaments(u, radius, cos, sin);
    let mean = 0;
    for (const { lengthSquared, weight } of CHORDS) {
      mean += weight * staticPart(u, lengthSquared * radius * radius);
    }
    this.im += mean - staticPart(u, radius * radius);
    this.#ahead.evaluate(2 * u);
    this.re = sin * this.#ahead.si - cos * this.#ahead.cin;
  }
}

/** 2(u·asinh(u/ρ) − R), less 2u·ln ρ, whose mean round a tube is its value at the radius. */
function staticPart(u: number, rhoSquared: number): number {
  const distance = Math.sqrt(u * u + rhoSquared);
  return 2 * (u * Math.log(u + distance) - distance);
}
