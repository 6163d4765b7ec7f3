import { expect, it } from 'vitest';
import { diodeCurve, NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { indices, mean } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Antenna } from '../../src/antenna/antenna.js';
import { structureOf } from '../../src/antenna/structure.js';
import { BeamTable } from '../../src/beams/beam-table.js';
import { LoadSpace } from '../../src/beams/load-space.js';
import { codesMaker } from '../../src/beams/ring-codes.js';
import { isSymmetric } from '../../src/beams/symmetry.js';
import { biased, IDEAL, nominalCurves, randomDiode, ROVIM } from '../support/antennas.js';

const RING = { count: 7, radiusMm: 33.3, heightMm: 31.1 };
const ringOf = (count: number): Antenna => ({ ...IDEAL, ring: { ...RING, count } });
const withOneDiodeOff = (count: number, share: number) =>
  nominalCurves(count).with(
    1,
    diodeCurve({ ...NOMINAL_DIODE, junctionPf: NOMINAL_DIODE.junctionPf * share }),
  );

it('finds the symmetry of a ring as drawn, and of nothing else', () => {
  expect([ROVIM, IDEAL, ringOf(4)].map((one) => isSymmetric(biased(2412, one)))).toEqual([
    true,
    true,
    true,
  ]);
  // Taller toward the front: the same in a mirror, but not when turned.
  const heightMm = indices(7).map((k) => (k === 0 ? 31.2 : 31.1));
  // Off the front mark: the same when turned, but not in a mirror.
  const rods = structureOf(IDEAL)
    .rods.slice(1)
    .map((rod) => ({ ...rod, frontMm: -rod.rightMm, rightMm: rod.frontMm }));
  for (const antenna of [
    biased(2412, IDEAL, withOneDiodeOff(7, 1.02)),
    biased(2412, { ...IDEAL, ring: { ...RING, heightMm } }),
    biased(2412, { ...IDEAL, ring: undefined, rods }),
  ]) {
    expect(isSymmetric(antenna)).toBe(false);
  }
});

it.each([3, 6, 7])(
  'serves %i elements as well from half a sector as from the whole ring',
  (count) => {
    const antenna = biased(2412, ringOf(count));
    const skewed = biased(2412, ringOf(count), withOneDiodeOff(count, 1.004));
    expect([isSymmetric(antenna), isSymmetric(skewed)]).toEqual([true, false]);
    const half = new BeamTable(antenna);
    const whole = new BeamTable(antenna, new BeamTable(skewed).codes);
    for (const widthDeg of [0, 60, 90, 120, 180]) {
      const ours = half.beams({ widthDeg });
      const lossesDb = whole
        .beams({ widthDeg })
        .map((beam, deg) => beam.worstGainDbi - ours[deg].worstGainDbi);
      expect(Math.max(...lossesDb)).toBeLessThan(0.05);
      expect(mean(lossesDb)).toBeLessThan(0.002);
    }
  },
);

it('interpolates the codes that solving each curve gives, to within one', () => {
  const random = new Random(4);
  const antenna = biased(
    2412,
    IDEAL,
    indices(7).map(() => diodeCurve(randomDiode(random))),
  );
  const space = new LoadSpace(antenna);
  const places = indices(200).map(() => space.randomPlace(random));
  const solved = places.flatMap((place) => antenna.scale.codesFor(space.voltsOf(place)));
  const errors = codesMaker(space)(places).map((code, i) => Math.abs(code - solved[i]));
  expect(Math.max(...errors)).toBeLessThanOrEqual(1);
  expect(mean(errors)).toBeLessThan(0.02);
});
