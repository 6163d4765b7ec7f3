import type { Complex } from '../../common/complex.js';
import type { ComplexMatrix, ComplexVector } from '../../common/complex-matrix.js';
import type { Corrections } from '../calibration.js';

/** An antenna at one frequency, without its loads. Port 0 is the feed. */
export interface Circuit {
  readonly impedanceOhm: ComplexMatrix;
  /** The radio as the feed sees it, through the match. */
  readonly radioOhm: Complex;
  /** Each port's field on the horizon for 1 A, scaled so that |Σ fieldₖ·Iₖ|² is isotropic watts. */
  fieldsAt(azimuthDeg: number): ComplexVector;
}

/** All that the fit knows of the antenna: what it would do if it were built with these errors. */
export type AntennaResponse = (frequencyMhz: number, corrections?: Corrections) => Circuit;
