import { InputError } from '../../common/errors.js';
import type { Antenna } from '../antenna/antenna.js';
import type { PortModel } from '../antenna/port-model.js';
import { checkStructure, structureOf, type Structure } from '../antenna/structure.js';
import { reduceToPorts } from './ports.js';
import { rodCones } from './rod-fields.js';
import { rodBasis, rodMatrix } from './rod-matrix.js';
import type { Mesh } from './rod-mesh.js';

export interface SolverOptions {
  readonly mesh?: Mesh;
}

/** The port model of an antenna, at its design frequency unless another is given. */
export function solveAntenna(
  antenna: Antenna,
  frequencyMhz = antenna.frequencyMhz,
  options?: SolverOptions,
): PortModel {
  return solveStructure(structureOf(antenna), frequencyMhz, options);
}

export function solveStructure(
  structure: Structure,
  frequencyMhz: number,
  { mesh = 1 }: SolverOptions = {},
): PortModel {
  checkStructure(structure, frequencyMhz);
  if (structure.ground.kind === 'disc') {
    throw new InputError(
      'GROUND',
      'The solver does not model a ground disc. Set ground.kind to "ideal" or "none".',
    );
  }
  const basis = rodBasis(structure.rods, frequencyMhz, mesh);
  const { impedanceOhm, currentsA } = reduceToPorts(basis, rodMatrix(basis));
  const cone = rodCones(basis, currentsA);
  if (structure.ground.kind === 'ideal') {
    return { frequencyMhz, impedanceOhm, lowestElevationDeg: 0, cone };
  }
  // A dipole is a monopole and its image: the same field for the same current, at twice the volts.
  const { size, re, im } = impedanceOhm;
  const doubled = { size, re: re.map((ohm) => 2 * ohm), im: im.map((ohm) => 2 * ohm) };
  return { frequencyMhz, impedanceOhm: doubled, lowestElevationDeg: -90, cone };
}
