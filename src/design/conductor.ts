import { absSquared, add, complex, multiply, type Complex } from '../../common/complex.js';
import { elementOf } from '../../common/complex-matrix.js';
import { indices, sum } from '../../common/numbers.js';
import { wavenumberPerMm } from '../../common/radio.js';
import type { OperatingPoint } from '../antenna/operating-point.js';
import type { Structure } from '../antenna/structure.js';
import { reduceToPorts } from '../solver/ports.js';
import { rodBasis, rodMatrix } from '../solver/rod-matrix.js';

/** The values of the published design. */
export const METALS_S_PER_M = { copper: 5.61e7, aluminium: 3.42e7 } as const;

const VACUUM_H_PER_M = 4e-7 * Math.PI;

/** δ = 1/√(π·f·μ·σ). */
export const skinDepthUm = (conductivitySPerM: number, frequencyMhz: number): number =>
  1e6 / Math.sqrt(Math.PI * 1e6 * frequencyMhz * VACUUM_H_PER_M * conductivitySPerM);

/** Of a square of the surface: 1/(σ·δ). */
export const surfaceOhm = (conductivitySPerM: number, frequencyMhz: number): number =>
  1e6 / (conductivitySPerM * skinDepthUm(conductivitySPerM, frequencyMhz));

/**
 * The power that the rods burn over the power that enters the feed, for each ohm of surface:
 * Σ ∫|I|² dz / 2πa. The loss is too small to change the currents. Their sizes are those of the
 * operating point, and their shapes along each rod those over ideal ground.
 */
export function rodLossPerOhm({ rods, ground }: Structure, point: OperatingPoint): number {
  const { frequencyMhz } = point.model;
  const basis = rodBasis(rods, frequencyMhz, 2);
  const { currentsA } = reduceToPorts(basis, rodMatrix(basis));
  const currentAt = (index: number): Complex =>
    currentsA
      .map((ofPort, port) => multiply(elementOf(ofPort, index), elementOf(point.currentsA, port)))
      .reduce(add);
  const losses = basis.meshes.map(({ nodes }, k) => {
    const last = nodes.length - 1;
    const squares = indices(nodes.length).map((n) =>
      absSquared(n === last ? complex(0) : currentAt(basis.offsets[k] + n)),
    );
    const trapezia = indices(last).map(
      (n) => ((squares[n] + squares[n + 1]) * (nodes[n + 1] - nodes[n])) / 2,
    );
    return sum(trapezia) / (wavenumberPerMm(frequencyMhz) * 2 * Math.PI * rods[k].radiusMm);
  });
  const halves = ground.kind === 'none' ? 2 : 1;
  return (halves * sum(losses)) / point.currentsA.re[0];
}
