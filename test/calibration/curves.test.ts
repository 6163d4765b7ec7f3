import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readBenchPoints } from '../../calibration/bench/bench-file.js';
import { fitBenchPoints } from '../../calibration/bench/bench-fit.js';
import { curveSchema, diodeCurve, NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { Load } from '../../calibration/curves/load.js';
import { InputError } from '../../common/errors.js';
import { indices, spaced } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { randomDiode } from '../support/antennas.js';
import { BENCH_VOLTS, benchCsvOf, trueReactanceOhm } from '../support/measurements.js';

const fit = (text: string, elementCount = 1) =>
  fitBenchPoints(readBenchPoints({ name: 'bench.csv', text }, elementCount), {
    elementCount,
    nominal: NOMINAL_DIODE,
    source: 'bench.csv',
  });

const csvOf = (
  reactance: (volts: number) => number,
  volts = BENCH_VOLTS,
  loss = (v: number) => 1 + 0 * v,
) =>
  [
    'element,volts,frequency_mhz,reactance_ohm,resistance_ohm',
    ...volts.map((v) => `1,${v},2412,${reactance(v)},${loss(v)}`),
  ].join('\n');

const nominalOhm = (volts: number) => trueReactanceOhm(NOMINAL_DIODE, volts, 2412);

it('gives the nominal pair its published range', () => {
  const load = new Load(diodeCurve(NOMINAL_DIODE), 2400);
  expect(load.reactanceOhm(0)).toBeCloseTo(-4.2, 1);
  expect(load.reactanceOhm(20)).toBeCloseTo(-47.3, 1);
});

it('recovers planted curves and losses, on a channel that was not measured', () => {
  const diodes = indices(7).map((k) => randomDiode(new Random(k + 1)));
  const { curves, elements } = fit(benchCsvOf(diodes), 7);
  curves.forEach((curve, k) => {
    const load = new Load(curve, 2462);
    for (const volts of spaced(0, 20, 41)) {
      expect(
        Math.abs(load.reactanceOhm(volts) - trueReactanceOhm(diodes[k], volts, 2462)),
      ).toBeLessThan(0.25);
    }
    expect(Math.abs(load.resistanceOhm(5) - diodes[k].resistanceOhm)).toBeLessThan(0.15);
    expect(elements[k].residualOhm).toBeLessThan(0.15);
  });
  expect(Math.max(...elements.map((element) => element.maxReactanceOhm))).toBeGreaterThan(0);
});

it('interpolates a curve that the law cannot follow, and a loss that changes', () => {
  const stepped = (volts: number) => -15 - 20 * Math.tanh((volts - 8) / 3) - 0.3 * volts;
  const { curves, elements } = fit(
    csvOf(stepped, spaced(0, 20, 21), (volts) => 1.5 + stepped(volts) / 50),
  );
  const load = new Load(curves[0], 2412);
  expect(elements[0].form).toBe('points');
  for (const volts of spaced(0, 20, 77)) {
    expect(Math.abs(load.reactanceOhm(volts) - stepped(volts))).toBeLessThan(0.1);
    expect(load.resistanceOhm(volts)).toBeCloseTo(1.5 + stepped(volts) / 50, 1);
  }
});

it('gives a monotone, invertible, storable curve or a clear error, whatever the points', () => {
  const drops = fc.array(
    fc.integer({ min: -15, max: 120 }).map((tenths) => tenths / 10),
    {
      minLength: 3,
      maxLength: 21,
    },
  );
  let fitted = 0;
  fc.assert(
    fc.property(drops, (steps) => {
      let ohm = 10;
      const text = csvOf(() => (ohm -= steps.pop() ?? 0), spaced(0, 20, steps.length));
      let curve;
      try {
        [curve] = fit(text).curves;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      fitted++;
      const load = new Load(curveSchema.parse(curve), 2437);
      for (const volts of spaced(0.25, 20, 80)) {
        const reactanceOhm = load.reactanceOhm(volts);
        expect(reactanceOhm).toBeLessThanOrEqual(load.reactanceOhm(volts - 0.25) + 1e-9);
        expect(load.reactanceOhm(load.voltsFor(reactanceOhm))).toBeCloseTo(reactanceOhm, 3);
      }
    }),
    { numRuns: 60 },
  );
  expect(fitted).toBeGreaterThan(30);
});

it('keeps to the span that was measured', () => {
  expect(fit(csvOf(nominalOhm, [2, 5, 8, 12])).curves[0]).toMatchObject({ minV: 2, maxV: 12 });
});

describe('refuses', () => {
  it.each([
    [
      'a wild point',
      csvOf((v) => (v === 8 ? 19 : nominalOhm(v))),
      /line 8: element 1 .* at 8 V.*near -19/,
    ],
    ['a wild last point', csvOf((v) => nominalOhm(v) * (v === 20 ? 10 : 1)), /line 14/],
    ['the wrong sign', csvOf((v) => -nominalOhm(v)), /does not fall.*sign/],
    ['a dead element', csvOf(() => -4), /does not fall/],
    ['two points', csvOf(nominalOhm, [0, 20]), /too few points/],
    ['forward bias', csvOf(nominalOhm, [-0.5, 5, 20]), /line 2: volts is -0.5/],
    ['gigahertz', csvOf(nominalOhm).replaceAll('2412', '2.412'), /frequency in MHz/],
  ])('%s', (_, text, message) => {
    expect(() => fit(text)).toThrow(message);
  });

  it('a missing element', () => {
    expect(() => fit(csvOf(nominalOhm), 2)).toThrow(/no points for element 2.*--partial/);
  });
});
