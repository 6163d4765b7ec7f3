import { describe, expect, it } from 'vitest';
import { abs, angleRad, complex, divide, subtract, type Complex } from '../../common/complex.js';
import { elementOf, entryOf } from '../../common/complex-matrix.js';
import { fromDb } from '../../common/numbers.js';
import { reflectionOf, swrOf } from '../../common/radio.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import { patternFigures } from '../../src/antenna/pattern-figures.js';
import { solveAntenna } from '../../src/solver/solve.js';
import { IDEAL, REFERENCE_LOADS } from '../support/antennas.js';
import { ARRAYS } from '../support/dipoles.js';

const apart = (a: Complex, re: number, im: number) => abs(subtract(a, complex(re, im)));

describe('the published dipole arrays', () => {
  it.each([
    ['reflector', 0, 0, 73.07, 41.37],
    ['reflector', 1, 1, 92.47, 104.19],
    ['reflector', 0, 1, 75.68, 11.63],
    ['director', 1, 1, 57.65, -17.01],
    ['director', 0, 1, 59.77, 4.35],
    ['yagi', 0, 0, 64.93, 11.75],
    ['yagi', 0, 1, 60.47, -0.97],
    ['yagi', 0, 2, 53.72, -2.71],
    ['yagi', 1, 2, 36.25, -25.53],
  ] as const)('%s: Z%i%i with one sinusoid a dipole', (name, row, column, re, im) => {
    expect(
      apart(entryOf(ARRAYS[name]('sinusoid').model.impedanceOhm, row, column), re, im),
    ).toBeLessThan(0.15);
  });

  it.each([
    ['reflector', 0.5497, 2.4492],
    ['director', 0.9971, -2.7821],
  ] as const)('%s: the ratio of the currents', (name, size, angle) => {
    const { currentsA } = ARRAYS[name]('sinusoid');
    const ratio = divide(elementOf(currentsA, 1), elementOf(currentsA, 0));
    expect(abs(ratio)).toBeCloseTo(size, 2);
    expect(angleRad(ratio)).toBeCloseTo(angle, 2);
  });

  it('yagi: the currents for 1 V', () => {
    const { currentsA } = ARRAYS.yagi('sinusoid');
    // What the 0.15 Ω allowed in an impedance does to the driven current: ΔI = I²·ΔZ.
    const limitA = 0.15 * abs(complex(0.1062, -0.0182)) ** 2;
    expect(apart(elementOf(currentsA, 1), -0.029, 0.0176)).toBeLessThan(limitA);
    expect(apart(elementOf(currentsA, 0), 0.1062, -0.0182)).toBeLessThan(limitA);
    expect(apart(elementOf(currentsA, 2), -0.0801, -0.0256)).toBeLessThan(limitA);
  });

  it.each([
    ['reflector', 5.41],
    ['director', 7.29],
    ['yagi', 8.49],
  ] as const)('%s: gain with the full mesh', (name, gainDbi) => {
    expect(Math.abs(ARRAYS[name](1).gainDbi(0) - gainDbi)).toBeLessThan(0.3);
  });
});

describe('the reference beam', () => {
  const at = (mesh: number, frequencyMhz = 2400) =>
    new OperatingPoint(solveAntenna(IDEAL, frequencyMhz, { mesh }), REFERENCE_LOADS, IDEAL.match);
  const beam = at(1);

  it.each([
    ['the published design', 13.39, 6.6, 22.9],
    ['nec2c', 13.59, 7.7, 23.2],
  ])('agrees with %s', (_, gainDbi, re, im) => {
    expect(Math.abs(beam.gainDbi(0) - gainDbi)).toBeLessThan(0.4);
    expect(apart(beam.impedanceOhm, re, im)).toBeLessThan(2.5);
  });

  it('points at the front mark, matched, with the published front to back and bandwidth', () => {
    expect(beam.peak()).toMatchObject({ azimuthDeg: 0, elevationDeg: 0 });
    expect(swrOf(reflectionOf(beam.impedanceOhm))).toBeCloseTo(8, 0);
    expect(beam.swr).toBeLessThan(1.25);
    expect(patternFigures(beam.azimuthCutDbi().map(fromDb), 0).frontToBackDb).toBeCloseTo(11.8, 0);
    for (const edgeMhz of [2382, 2422]) expect(at(1, edgeMhz).swr).toBeCloseTo(1.5, 0);
  });

  it('settles as the mesh is refined', () => {
    const [coarse, fine, finest] = [1, 3, 8].map((mesh) => at(mesh).impedanceOhm);
    expect(abs(subtract(coarse, finest))).toBeLessThan(0.25);
    expect(abs(subtract(fine, finest))).toBeLessThan(0.05);
  });
});

it.each([
  [28.2, 36.0, -0.3],
  [31.1, 47.9, 24.7],
])('a lone rod of %f mm has the impedance that nec2c gives', (feedHeightMm, re, im) => {
  const model = solveAntenna({ ...IDEAL, ring: undefined, rods: [], feedHeightMm });
  expect(apart(entryOf(model.impedanceOhm, 0, 0), re, im)).toBeLessThan(1.5);
});

it('turns the beam clockwise when element 2 is made the director', () => {
  const loads = REFERENCE_LOADS.map((_, k) => REFERENCE_LOADS[(k + 6) % 7]);
  expect(new OperatingPoint(solveAntenna(IDEAL), loads).peak().azimuthDeg).toBe(51);
});
