import { add, complex, subtract, type Complex } from '../../../common/complex.js';
import {
  zeroMatrix,
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../../common/complex-matrix.js';
import type { Sample, SurfaceFunction } from './surface-basis.js';

/** One scalar part of a basis function, at the nodes where it is not zero. */
export interface Density extends ComplexVector {
  readonly nodes: Int32Array;
}

/**
 * In Cartesian axes a current of mode m is three scalars, of modes m − 1, m + 1 and m, each of
 * which makes a potential of its own mode alone.
 */
export interface CurrentParts<T> {
  /** Radial less azimuthal. */
  readonly lower: T;
  /** Radial plus azimuthal. */
  readonly upper: T;
  readonly vertical: T;
}

function densitiesOf(
  functions: readonly SurfaceFunction[],
  valueOf: (sample: Sample) => Complex,
): Density[] {
  return functions.map(({ samples }) => {
    const kept = samples
      .map((sample) => ({ node: sample.node, value: valueOf(sample) }))
      .filter(({ value }) => value.re !== 0 || value.im !== 0);
    return {
      nodes: new Int32Array(kept.map(({ node }) => node)),
      re: new Float64Array(kept.map(({ value }) => value.re)),
      im: new Float64Array(kept.map(({ value }) => value.im)),
    };
  });
}

/** Galerkin's matrix of the surface, one Fourier mode at a time. */
export class SurfaceOperator {
  readonly currents: CurrentParts<readonly Density[]>;

  constructor(
    private readonly functions: readonly SurfaceFunction[],
    private readonly potentials: readonly ComplexMatrix[],
  ) {
    this.currents = {
      lower: densitiesOf(functions, ({ radial, azimuthal }) => subtract(radial, azimuthal)),
      upper: densitiesOf(functions, ({ radial, azimuthal }) => add(radial, azimuthal)),
      vertical: densitiesOf(functions, ({ vertical }) => complex(vertical)),
    };
  }

  /** ∬ (J·J′ − ∇·J ∇·J′)·G, which is the impedance over j·4π²η/ε. */
  matrix(mode: number): ComplexMatrix {
    const { functions, potentials, currents } = this;
    const charges = densitiesOf(functions, ({ uSlope, v }) => complex(uSlope + mode * v));
    const matrix = zeroMatrix(functions.length);
    addReactions(matrix, 1 / 2, currents.lower, potentials[Math.abs(mode - 1)]);
    addReactions(matrix, 1 / 2, currents.upper, potentials[mode + 1]);
    addReactions(matrix, 1, currents.vertical, potentials[mode]);
    addReactions(matrix, -1, charges, potentials[mode]);
    return matrix;
  }
}

function addReactions(
  matrix: ComplexMatrix,
  factor: number,
  densities: readonly Density[],
  potentials: ComplexMatrix,
): void {
  const { size } = matrix;
  const { re: fieldRe, im: fieldIm } = zeroVector(potentials.size);
  for (let i = 0; i < size; i++) {
    const source = densities[i];
    if (source.nodes.length === 0) continue;
    fieldRe.fill(0);
    fieldIm.fill(0);
    for (let k = 0; k < source.nodes.length; k++) {
      const re = factor * source.re[k];
      const im = factor * source.im[k];
      for (let node = 0, at = source.nodes[k] * potentials.size; node < potentials.size; node++) {
        fieldRe[node] += re * potentials.re[at + node] - im * potentials.im[at + node];
        fieldIm[node] += re * potentials.im[at + node] + im * potentials.re[at + node];
      }
    }
    for (let j = 0; j <= i; j++) {
      const { nodes, re, im } = densities[j];
      let sumRe = matrix.re[i * size + j];
      let sumIm = matrix.im[i * size + j];
      for (let k = 0; k < nodes.length; k++) {
        sumRe += re[k] * fieldRe[nodes[k]] - im[k] * fieldIm[nodes[k]];
        sumIm += re[k] * fieldIm[nodes[k]] + im[k] * fieldRe[nodes[k]];
      }
      matrix.re[i * size + j] = matrix.re[j * size + i] = sumRe;
      matrix.im[i * size + j] = matrix.im[j * size + i] = sumIm;
    }
  }
}
