import {
  factorSymmetric,
  invertSymmetric,
  solveFactored,
  zeroMatrix,
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../common/complex-matrix.js';
import type { RodBasis } from './rod-matrix.js';

export interface Ports {
  readonly impedanceOhm: ComplexMatrix;
  /** For each port, the current in every basis function when that port alone carries 1 A. */
  readonly currentsA: readonly ComplexVector[];
}

/** Reduces the moment matrix, which it overwrites, to the gaps at the rods' feet: Y = Bᵀ·Z⁻¹·B. */
export function reduceToPorts({ meshes, offsets, size }: RodBasis, matrix: ComplexMatrix): Ports {
  const count = meshes.length;
  factorSymmetric(matrix);
  const admittance = zeroMatrix(count);
  const perVolt = meshes.map(({ gapMeans }, port) => {
    const currents = zeroVector(size);
    currents.re.set(gapMeans, offsets[port]);
    solveFactored(matrix, currents);
    meshes.forEach((mesh, other) => {
      for (let n = 0; n < mesh.gapMeans.length; n++) {
        admittance.re[other * count + port] += mesh.gapMeans[n] * currents.re[offsets[other] + n];
        admittance.im[other * count + port] += mesh.gapMeans[n] * currents.im[offsets[other] + n];
      }
    });
    return currents;
  });

  const impedanceOhm = invertSymmetric(admittance);
  const currentsA = meshes.map((_, port) => {
    const total = zeroVector(size);
    perVolt.forEach(({ re, im }, other) => {
      const voltsRe = impedanceOhm.re[port * count + other];
      const voltsIm = impedanceOhm.im[port * count + other];
      for (let n = 0; n < size; n++) {
        total.re[n] += re[n] * voltsRe - im[n] * voltsIm;
        total.im[n] += re[n] * voltsIm + im[n] * voltsRe;
      }
    });
    return total;
  });
  return { impedanceOhm, currentsA };
}
