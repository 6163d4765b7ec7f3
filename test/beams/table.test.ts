import { describe, expect, it } from 'vitest';
import { BiasScale } from '../../boards/bias-scale.js';
import { diodeCurve } from '../../calibration/curves/curve.js';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { BeamTable } from '../../src/beams/beam-table.js';
import { BiasedAntenna } from '../../src/beams/biased-antenna.js';
import { biased, IDEAL, nominalCurves, randomDiode } from '../support/antennas.js';
import { exhaustiveGainsDbi } from '../support/exhaustive-search.js';

const table = new BeamTable(biased(2400));

it.each([
  ['nominal diodes', nominalCurves()],
  ['off-nominal diodes', indices(7).map((k) => diodeCurve(randomDiode(new Random(k))))],
])('is within 0.05 dB of an exhaustive search in every direction, with %s', (_, curves) => {
  const antenna = biased(2412, IDEAL, curves);
  const bestDbi = exhaustiveGainsDbi(antenna, 4, 5);
  const shortfallsDb = new BeamTable(antenna)
    .beams()
    .map((beam, deg) => bestDbi[deg] - beam.realizedGainDbi);
  expect(Math.max(...shortfallsDb)).toBeLessThan(0.05);
});

describe('against the figures that nec2c gives for this antenna', () => {
  it.each([
    [2400, 12.93, 12.42, 11.29],
    [2412, 12.86, 12.32, 11.05],
    [2437, 11.72, 11.38, 10.3],
    [2462, 9.21, 9.1, 8.23],
  ])('reaches the best gains at %i MHz', (frequencyMhz, ...gainsDbi) => {
    const there = new BeamTable(biased(frequencyMhz));
    [0, 13, 180].forEach((deg, i) => {
      expect(Math.abs(there.beam(deg).realizedGainDbi - gainsDbi[i])).toBeLessThan(0.4);
    });
  });

  it.each([
    [60, 10.3],
    [90, 9.3],
    [120, 8.9],
    [180, 7.4],
    [360, 6.3],
  ])('holds a %i° sector to %f dBi', (widthDeg, gainDbi) => {
    expect(Math.abs(table.beam(0, { widthDeg }).worstGainDbi - gainDbi)).toBeLessThan(0.5);
  });

  it.each([
    [60, 12.5],
    [90, 12.5],
    [120, 7.2],
    [150, 6.2],
    [180, 11.5],
  ])('puts a null at %i° and keeps %f dBi', (nullDeg, gainDbi) => {
    const beam = table.beam(0, { nullsDeg: [nullDeg] });
    expect(Math.abs(beam.realizedGainDbi - gainDbi)).toBeLessThan(0.5);
    expect(beam.nulls[0].isReached).toBe(true);
    expect(beam.nulls[0].centreDepthDb).toBeGreaterThanOrEqual(20);
  });
});

it('says what was reached of a null inside the main lobe', () => {
  const [result] = table.beam(0, { nullsDeg: [2] }).nulls;
  expect(result.isReached).toBe(false);
  expect(result.depthDb).toBeLessThan(1);
});

it('gives up less gain for a null when told to', () => {
  const thrifty = table.beam(0, { nullsDeg: [150], nullTrade: 0.1 });
  expect(thrifty.realizedGainDbi).toBeGreaterThan(12);
  expect(thrifty.nulls[0].isReached).toBe(false);
});

it('beats the published front to rear, within the stated cost in every direction', () => {
  const [plain, quiet] = [table.beams(), table.beams({ lowRear: true })];
  expect(quiet[0].frontToRearDb).toBeGreaterThan(9.49);
  quiet.forEach((beam, deg) => {
    expect(plain[deg].realizedGainDbi - beam.realizedGainDbi).toBeLessThanOrEqual(1);
    expect(beam.frontToRearDb).toBeGreaterThan(plain[deg].frontToRearDb);
  });
  const thrifty = table.beam(180, { lowRear: true, rearCostDb: 0.2 });
  expect(plain[180].realizedGainDbi - thrifty.realizedGainDbi).toBeLessThanOrEqual(0.2);
});

it('solves a width that is not stored, between its stored neighbours', () => {
  const [narrow, asked, wide] = [60, 75, 90].map(
    (widthDeg) => table.beam(100, { widthDeg }).worstGainDbi,
  );
  expect(asked).toBeLessThanOrEqual(narrow);
  expect(asked).toBeGreaterThanOrEqual(wide);
});

it('predicts from the volts as a coarse board quantises them, within its limits', () => {
  const scale = new BiasScale(
    indices(7).map(() => ({ stepV: 1, offsetV: 0 })),
    31,
    { minV: 1, maxV: 15.5 },
  );
  const antenna = new BiasedAntenna(table.antenna.model, nominalCurves(), scale, IDEAL.match);
  for (const beam of new BeamTable(antenna).beams()) {
    expect(beam.volts.every((volts) => Number.isInteger(volts) && volts >= 1 && volts <= 15)).toBe(
      true,
    );
    expect(beam.realizedGainDbi).toBeCloseTo(
      antenna.operatingPoint(beam.volts).realizedGainDbi(beam.azimuthDeg),
      2,
    );
  }
});

it('wraps any angle, and refuses one that is not a number', () => {
  expect(table.beam(-10)).toEqual(table.beam(350));
  expect(table.beam(719.7).azimuthDeg).toBe(0);
  expect(() => table.beam(NaN)).toThrow(/not a number/);
});
