import { complex } from '../../common/complex.js';
import { wavelengthMm } from '../../common/radio.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import type { Mesh } from '../../src/solver/rod-mesh.js';
import { solveAntenna } from '../../src/solver/solve.js';

const LAMBDA = wavelengthMm(2400);

/** Lengths and places in wavelengths; the driven dipole is port 0. */
function dipoles(driven: number, others: [length: number, place: number][], mesh: Mesh) {
  const model = solveAntenna(
    {
      frequencyMhz: 2400,
      feedHeightMm: (driven * LAMBDA) / 2,
      rodRadiusMm: 0.003 * LAMBDA,
      rods: others.map(([length, place]) => ({
        frontMm: place * LAMBDA,
        rightMm: 0,
        heightMm: (length * LAMBDA) / 2,
      })),
      ground: { kind: 'none' },
    },
    2400,
    { mesh },
  );
  return new OperatingPoint(
    model,
    others.map(() => complex(0)),
  );
}

/** The published arrays of dipoles in free space, each beaming toward azimuth 0. */
export const ARRAYS = {
  reflector: (mesh: Mesh) => dipoles(0.5, [[0.54, -0.1]], mesh),
  director: (mesh: Mesh) => dipoles(0.5, [[0.46, 0.1]], mesh),
  yagi: (mesh: Mesh) =>
    dipoles(
      0.48,
      [
        [0.5, -0.125],
        [0.46, 0.125],
      ],
      mesh,
    ),
};
