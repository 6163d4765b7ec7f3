// What a radio reads of the antenna, whether the robot is parked or driving.

import { dot, type ComplexVector } from '../../common/complex-matrix.js';
import { absSquared, conjugate, multiply, scale, type Complex } from '../../common/complex.js';
import { indices, toDb } from '../../common/numbers.js';
import type { Circuit } from './response.js';

/** Scattered waves fill any null to about this gain, −25 dBi. */
export const NULL_FLOOR = 0.003;
/** No fit of levels in whole dBm is believed to be closer than this. */
export const MIN_NOISE_DB = 0.15;
export const DB_PER_LOG = 10 / Math.LN10;

/** With 1 V behind it the radio offers 1/4R watts, so |tapᵀ·I|² is the realized gain. */
export function tap(circuit: Circuit, azimuthDeg: number): ComplexVector {
  const { re, im } = circuit.fieldsAt(azimuthDeg);
  const factor = 2 * Math.sqrt(circuit.radioOhm.re);
  return { re: re.map((one) => factor * one), im: im.map((one) => factor * one) };
}

/** Evenly all round, from the front. With as many as the antenna has ports, they can stand for any set of rays. */
export const tapsAround = (circuit: Circuit, count = circuit.impedanceOhm.size): ComplexVector[] =>
  indices(count).map((i) => tap(circuit, (360 * i) / count));

export const gainDb = (weights: ComplexVector, currentsA: ComplexVector): number =>
  toDb(absSquared(dot(weights, currentsA)) + NULL_FLOOR);

export interface Level {
  readonly gainDb: number;
  readonly power: number;
  readonly byOutput: Complex;
  readonly dbPerDeg: number;
}

/** @param addedPower of rays that arrive too late to interfere with the rest */
export function levelOf(output: Complex, outputPerDeg: Complex, addedPower = 0): Level {
  const power = absSquared(output) + NULL_FLOOR + addedPower;
  const byOutput = scale(conjugate(output), (2 * DB_PER_LOG) / power);
  return { gainDb: toDb(power), power, byOutput, dbPerDeg: multiply(byOutput, outputPerDeg).re };
}
