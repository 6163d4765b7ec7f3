import { indices } from '../../../common/numbers.js';
import { wavenumberPerMm } from '../../../common/radio.js';
import { offCentreMm } from '../../antenna/structure.js';
import { gaussLegendre } from '../quadrature.js';
import type { RodBasis } from '../rod-matrix.js';
import { functionCountOf, type RodMesh } from '../rod-mesh.js';
import type { SourceGrid } from './ground-model.js';
import { heightSharer, radiusShares } from './source-grid.js';

/** A rod as the ground sees it: shares of the grid's sources. */
export interface Footing {
  readonly azimuthRad: number;
  /** The number of its first basis function. */
  readonly offset: number;
  /** Of each radius of the grid, for even modes and for odd. */
  readonly radiusShares: readonly Float64Array[];
  /** For each basis function, its moment at each height of the grid: ∫ I(z)·share(z) dz. */
  readonly momentsRad: readonly Float64Array[];
}

export function footingsOf(basis: RodBasis, grid: SourceGrid): Footing[] {
  const radPerMm = wavenumberPerMm(basis.frequencyMhz);
  return basis.rods.map((rod, k) => ({
    azimuthRad: Math.atan2(rod.rightMm, rod.frontMm),
    offset: basis.offsets[k],
    radiusShares: radiusShares(grid, offCentreMm(rod)),
    momentsRad: momentsOf(basis.meshes[k], grid, radPerMm),
  }));
}

function momentsOf(mesh: RodMesh, grid: SourceGrid, radPerMm: number): Float64Array[] {
  const { nodes } = mesh;
  const sharesAt = heightSharer(grid);
  const moments = indices(functionCountOf(mesh)).map(() => new Float64Array(grid.heightCount));
  for (let n = 0; n < moments.length; n++) {
    const length = nodes[n + 1] - nodes[n];
    const pointCount = 2 + Math.ceil((2 * grid.heightCount * length) / nodes[moments.length]);
    for (const { at, weight } of gaussLegendre(pointCount)) {
      const shares = sharesAt((nodes[n] + at * length) / radPerMm);
      const size = (weight * length) / Math.sin(length);
      const falling = size * Math.sin((1 - at) * length);
      const rising = size * Math.sin(at * length);
      for (let p = 0; p < shares.length; p++) {
        moments[n][p] += falling * shares[p];
        if (n + 1 < moments.length) moments[n + 1][p] += rising * shares[p];
      }
    }
  }
  return moments;
}
