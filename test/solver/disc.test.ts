import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { abs, subtract } from '../../common/complex.js';
import { entryOf } from '../../common/complex-matrix.js';
import { Random } from '../../common/random.js';
import { elementCountOf, type Antenna, type Ground } from '../../src/antenna/antenna.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import type { PortModel } from '../../src/antenna/port-model.js';
import { structureOf } from '../../src/antenna/structure.js';
import { unpackPorts } from '../../src/solver/disc/packed-ports.js';
import {
  groundServes,
  solveAntenna,
  solveGround,
  solvePacked,
  solveStructure,
} from '../../src/solver/solve.js';
import { IDEAL, randomLoads, REFERENCE_LOADS, ROVIM } from '../support/antennas.js';
import { discOf, misbuilt, powerBalance, randomOnDisc } from '../support/discs.js';

const seeds = fc.noBias(fc.nat());
const loaded = (model: PortModel) => new OperatingPoint(model, REFERENCE_LOADS);
const feedsApartOhm = (a: OperatingPoint, b: OperatingPoint) =>
  abs(subtract(a.impedanceOhm, b.impedanceOhm));

const solved = new Map<string, OperatingPoint>();
function on(ground: Ground, mesh = 1) {
  const key = JSON.stringify([ground, mesh]);
  const point = solved.get(key) ?? loaded(solveAntenna({ ...IDEAL, ground }, 2400, { mesh }));
  solved.set(key, point);
  return point;
}

describe.each([
  { skirtMm: 31.25, gainDbi: 7.8, elevationDeg: 0 },
  { skirtMm: 0, gainDbi: 6.8, elevationDeg: 20 },
])('the reference beam on a λ/2 disc with a skirt of $skirtMm mm', (wanted) => {
  const ground = discOf(62.5, wanted.skirtMm);

  it('has the lobe that openEMS finds, and nearly the feed of ideal ground', () => {
    const point = on(ground);
    const peak = point.peak();
    expect(Math.abs(peak.gainDbi - wanted.gainDbi)).toBeLessThan(0.7);
    expect(Math.abs(peak.elevationDeg - wanted.elevationDeg)).toBeLessThanOrEqual(10);
    expect(peak.azimuthDeg).toBe(0);
    expect(point.lobeElevationDeg(0)).toBe(peak.elevationDeg);
    expect(feedsApartOhm(point, on(IDEAL.ground))).toBeLessThan(4);
  });

  it('stays put when the mesh is halved', () => {
    const [usual, fine] = [on(ground), on(ground, 2)];
    expect(Math.abs(usual.peak().gainDbi - fine.peak().gainDbi)).toBeLessThan(0.2);
    expect(feedsApartOhm(usual, fine)).toBeLessThan(1);
  });
});

it('lifts the lobe again on a skirted disc of 2λ/3', () => {
  const [usualDeg, widerDeg] = [62.5, 83.3].map((mm) => on(discOf(mm, 31.25)).peak().elevationDeg);
  expect(widerDeg).toBeGreaterThan(usualDeg + 5);
});

it('nears ideal ground on a wide disc, but for half the field on the horizon', () => {
  const [wide, ideal] = [on(discOf(620)), on(IDEAL.ground)];
  expect(feedsApartOhm(wide, ideal)).toBeLessThan(0.5);
  expect(Math.abs(ideal.gainDbi(0) - wide.gainDbi(0) - 20 * Math.log10(2))).toBeLessThan(0.5);
});

it('balances power and is reciprocal, on any disc with any loads', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const antenna = randomOnDisc(random);
      const structure = structureOf(antenna);
      const ground = solveGround(structure, antenna.frequencyMhz);
      // Each pair is integrated once, one way round; reversing the rods integrates it the other.
      const [forward, backward] = [structure.rods, structure.rods.toReversed()].map((rods) =>
        solveStructure({ ...structure, rods }, antenna.frequencyMhz, { ground }),
      );
      const last = elementCountOf(antenna);
      const point = new OperatingPoint(forward, randomLoads(random, last));
      expect(Math.abs(powerBalance(point) - 1)).toBeLessThan(0.02);
      for (let i = 0; i <= last; i++) {
        for (let j = 0; j < i; j++) {
          const back = entryOf(backward.impedanceOhm, last - j, last - i);
          expect(abs(subtract(entryOf(forward.impedanceOhm, i, j), back))).toBeLessThan(1e-3);
        }
      }
    }),
    { numRuns: 6 },
  );
});

describe('a ground solved once', () => {
  const drawn = structureOf(ROVIM);
  const ground = solveGround(drawn, 2400)!;

  it('serves rods that are 2 mm off as well as their own ground does', () => {
    const random = new Random(3);
    for (let i = 0; i < 200; i++) {
      expect(groundServes(ground, misbuilt(drawn, random, 2), 2400)).toBe(true);
    }
    const built = misbuilt(drawn, random, 2);
    const [reused, fresh] = [{ ground }, {}].map((options) =>
      loaded(solveStructure(built, 2400, options)),
    );
    expect(feedsApartOhm(reused, fresh)).toBeLessThan(0.01);
    expect(reused.gainDbi(30, 10)).toBeCloseTo(fresh.gainDbi(30, 10), 2);
    expect(powerBalance(reused)).toBeCloseTo(1, 2);
  });

  it('serves no other frequency, disc or ring', () => {
    expect(groundServes(ground, drawn, 2412)).toBe(false);
    for (const change of [
      { ground: discOf(62.5) },
      { ground: discOf(63, 31.25) },
      { ring: { count: 7, radiusMm: 40, heightMm: 31.1 } },
      { feedHeightMm: 40 },
    ]) {
      expect(groundServes(ground, structureOf({ ...ROVIM, ...change }), 2400)).toBe(false);
    }
  });

  it('gives a port model that survives JSON', () => {
    const built = misbuilt(drawn, new Random(4), 2);
    const solved = loaded(solveStructure(built, 2400, { ground }));
    const read = loaded(unpackPorts(JSON.parse(JSON.stringify(solvePacked(built, ground)))));
    expect(feedsApartOhm(solved, read)).toBeLessThan(1e-4);
    for (const elevationDeg of [-90, -41, 0, 17, 90]) {
      expect(read.gainDbi(77, elevationDeg)).toBeCloseTo(solved.gainDbi(77, elevationDeg), 3);
    }
  });
});

it.each<[Partial<Antenna>, RegExp]>([
  [{ ground: discOf(30) }, /element 1 stands 33.3 mm.*off a disc.*at least 34.3/],
  [{ ground: discOf(34) }, /too near the edge/],
  [{ ground: discOf(700) }, /ground.radiusMm.*solver takes/],
  [{ ground: discOf(62.5, 300) }, /ground.skirtMm.*solver takes/],
  [
    { ground: discOf(620), ring: { count: 7, radiusMm: 600, heightMm: 180 } },
    /times the work.*Move the rods inward/,
  ],
])('refuses an antenna with %j', (change, message) => {
  expect(() => solveAntenna({ ...ROVIM, ...change })).toThrow(message);
});
