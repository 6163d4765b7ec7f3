import { describe, expect, it } from 'vitest';
import { turnDeg, wholeDeg } from '../../common/angles.js';
import { fromDb, indices, mean, toDb } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { SinrSearch } from '../../src/beams/sinr-search.js';
import { buildRing } from '../../src/beams/table-builder.js';
import { pointAt } from '../../src/simulation/place.js';
import { BeamBook } from '../../src/tracking/beam-book.js';
import { PatternModes, powerOf } from '../../src/tracking/interference/pattern-modes.js';
import { fitRays } from '../../src/tracking/interference/ray-fit.js';
import type { Tracker } from '../../src/tracking/tracker.js';
import { Crowd, type CrowdOptions, type Step } from '../support/interference.js';
import { Outing, SITE, Truth } from '../support/places.js';
import { trackerOn } from '../support/tracking.js';
import { book, fixAt, table } from './tracker-rig.js';

const { antenna } = table;
const truth = new Truth(book, antenna);
const crowd = (seed: number, options: CrowdOptions = {}) =>
  new Crowd(truth, seed, { kind: 'field', durationS: 50, fromS: 30, ...options });

function run(one: Crowd, mode: 'auto' | 'signal', hearing: Parameters<Crowd['track']>[1] = {}) {
  const steps: Step[] = [];
  let last!: Tracker;
  const lossDb = one.track(mode, {
    ...hearing,
    onStep: (tracker, step) => steps.push(step) && (last = tracker),
  });
  const resting = steps.filter(({ beam }) => !('isProbe' in beam && beam.isProbe));
  return { lossDb, steps, resting, view: last.interference(steps.at(-1)!.timeMs) };
}

const ringWithNull = (deg: number) =>
  new BeamBook(table, buildRing(antenna, { nullsDeg: [deg] }), {
    holdsNulls: true,
    nulls: { azimuthsDeg: [deg], depthDb: 20 },
  });

describe('the modes of the patterns', () => {
  it('give every gain, and to 30 dB below the lobe once the mount has turned', () => {
    const space = new PatternModes(antenna);
    const { volts, gainsDb } = book.beam(100);
    for (const turnedDeg of [0, 70]) {
      space.turn(turnedDeg);
      for (const deg of [0, 100, 215]) {
        const field = Math.sqrt(powerOf(space.rays[deg + turnedDeg], space.of(volts)));
        const errorDbi = toDb((field - Math.sqrt(fromDb(gainsDb[deg]))) ** 2);
        expect(errorDbi - gainsDb[100]).toBeLessThan(turnedDeg ? -30 : -100);
      }
    }
  });

  it('show two equal rays, and none in noise', () => {
    const [space, random] = [new PatternModes(antenna), new Random(1)];
    const raysOf = (powerOf: (gainsDb: Float32Array) => number) =>
      fitRays(
        space,
        indices(32).map((i) => {
          const { volts, gainsDb } = book.beam(137.5 * i);
          return { modes: space.of(volts), powerMw: powerOf(gainsDb) * fromDb(random.normal(1.5)) };
        }),
      )
        .rays.map(({ azimuthDeg }) => azimuthDeg)
        .sort((a, b) => a - b);
    const found = raysOf((gainsDb) => 0.05 + fromDb(gainsDb[60]) + fromDb(gainsDb[244]));
    expect(found).toEqual([expect.closeTo(60, -1.2), expect.closeTo(244, -1.2)]);
    expect(raysOf(() => 1)).toEqual([]);
  });
});

it('climbs the SINR by its true gradient, limits included', () => {
  const [search, random] = [new SinrSearch(antenna), new Random(2)];
  const interference = {
    fields: [90, 200].map((deg) => antenna.network.fieldTerms(deg)),
    noiseMw: 0.1,
  };
  search.aim({
    azimuthDeg: 10,
    halfDeg: 5,
    interference,
    minGainDbi: 6,
    nulls: [{ azimuthDeg: 300, depthDb: 20 }],
  });
  const [place, gradient] = [search.space.randomPlace(random), new Float64Array(7)];
  search.score(place);
  search.gradient(place, gradient);
  gradient.forEach((slope, k) => {
    const [up, down] = [1e-6, -1e-6].map((step) => search.score(place.with(k, place[k] + step)));
    expect((up - down) / 2e-6 / slope).toBeCloseTo(1, 3);
  });
});

describe('among interferers', () => {
  const crowds = [crowd(1), crowd(2, { count: 2 }), crowd(3, { kind: 'yard' })];

  it.each([
    ['auto', {}],
    ['signal', {}],
    ['auto', { isCaptured: true }],
  ] as const)('%s comes near the best SINR, and finds where they are: %j', (mode, hearing) => {
    const runs = crowds.map((one) => run(one, mode, hearing));
    expect(mean(runs.map(({ lossDb }) => lossDb))).toBeLessThan(3);
    expect(crowds[0].errorDeg(runs[0].view!.interferers[0].bearingDeg)).toBeLessThan(10);
  });

  it('states the win that the true SINR bears out', () => {
    const one = crowd(300);
    const [adapted, plain] = [run(one, 'auto'), run(one, 'auto', { isUnreported: true })];
    const [withDb, withoutDb] = [adapted, plain].map(({ resting }) => resting.at(-1)!.sinrDb);
    expect(withDb - withoutDb).toBeGreaterThan(6);
    expect(Math.abs(adapted.view!.wonDb! - (withDb - withoutDb))).toBeLessThan(3);
    expect(Math.abs(adapted.view!.sinrDb! - withDb)).toBeLessThan(2.5);
    expect(plain.view).toBeUndefined();
  });

  it('moves no beam for them when adapting is off', () => {
    const [off, plain] = [{ settings: { adapt: false } }, { isUnreported: true }].map((hearing) =>
      run(crowds[0], 'auto', hearing),
    );
    expect(off.steps.map(({ beam }) => beam.volts)).toEqual(
      plain.steps.map(({ beam }) => beam.volts),
    );
    expect(off.view).toMatchObject({ isAdapted: false, wonDb: null, sinrDb: expect.any(Number) });
  });

  it('gives up no more gain than is allowed', () => {
    const one = crowd(302, { count: 2, isDriving: true, durationS: 70 });
    const mostCostDb = (maxAdaptCostDb: number) =>
      Math.max(
        ...run(one, 'auto', { settings: { maxAdaptCostDb } }).resting.map(
          ({ beam: { azimuthDeg, gainsDb } }) =>
            book.beam(azimuthDeg).gainsDb[azimuthDeg] - gainsDb[azimuthDeg],
        ),
      );
    expect(mostCostDb(1)).toBeLessThan(1.3);
    expect(mostCostDb(6)).toBeGreaterThan(2);
  });

  it('holds a typed null in every beam that rests', () => {
    const one = crowd(300);
    const robotDeg = wholeDeg(run(one, 'auto', { isUnreported: true }).steps[0].bearingDeg);
    const nullDeg = wholeDeg(
      robotDeg - Math.sign(turnDeg(robotDeg, one.interferers[0].bearingDeg)) * 130,
    );
    const { resting, view } = run(one, 'auto', {
      tracker: trackerOn(ringWithNull(nullDeg), 'auto'),
    });
    expect(view?.isAdapted).toBe(true);
    for (const { beam } of resting)
      expect(beam.gainsDb[robotDeg] - beam.gainsDb[nullDeg]).toBeGreaterThan(19);
  });

  it('seldom drops a thin link with a probe', () => {
    const { steps, resting } = run(crowd(1, { snrDb: 12 }), 'auto', { minSinrDb: 4 });
    const upMs = resting.find(({ sinrDb }) => sinrDb > 6)!.timeMs;
    const drops = steps
      .filter(({ timeMs }) => timeMs > upMs)
      .map(({ sinrDb }) => Number(sinrDb < 4));
    expect(mean(drops)).toBeLessThan(0.02);
  });

  it('learns one that appears, and forgets one that has gone', () => {
    const appearing = run(crowd(300, { onS: [15, Infinity] }), 'auto');
    expect(appearing.lossDb).toBeLessThan(3);
    expect(run(crowd(300, { onS: [0, 20] }), 'auto').view).toMatchObject({
      isAdapted: false,
      interferers: [],
    });
  });

  it.each([{ count: 0 }, { isInLine: true }])(
    'costs under 0.1 dB where nothing can be won: %j',
    (options) => {
      const costsDb = [4, 5].map((seed) => {
        const one = crowd(seed, options);
        return one.track('auto') - one.track('auto', { isUnreported: true });
      });
      expect(mean(costsDb)).toBeLessThan(0.1);
    },
  );
});

it('keeps an interferer on its bearing as the mount turns, measures a beam set by hand, and forgets when the reports stop', () => {
  const [tracker, random] = [trackerOn(book, 'auto'), new Random(3)];
  for (let n = 0; n < 400; n++) {
    const [nowMs, headingDeg] = [100 * n, Math.max(n - 200, 0) / 4];
    tracker.setSite({ position: SITE, headingDeg }, true);
    tracker.addFix(fixAt(0), nowMs);
    const { volts, gainsDb } = tracker.next(nowMs);
    const levelDbm =
      toDb(fromDb(-95) + fromDb(-78 + gainsDb[wholeDeg(130 - headingDeg)])) + random.normal(1);
    tracker.addReading(
      gainsDb,
      -60 + gainsDb[wholeDeg(-headingDeg)] + random.normal(1),
      nowMs + 100,
      'posted',
      { volts, levelDbm },
    );
  }
  expect(tracker.interference(40_000)).toMatchObject({
    isAdapted: true,
    interferers: [{ bearingDeg: expect.closeTo(130, -1.2) }],
  });
  const { volts, gainsDb } = book.beam(90);
  for (const n of indices(20))
    tracker.addReading(gainsDb, -60, 40_100 + 100 * n, 'posted', { volts, levelDbm: -70 });
  expect(tracker.interference(42_100)).toMatchObject({
    isAdapted: false,
    sinrDb: expect.closeTo(10, -0.5),
  });
  expect(tracker.interference(80_000)).toBeUndefined();
});

it('does not probe all the time when the robot is near a typed null', () => {
  const probes: number[] = [];
  new Outing(new Truth(ringWithNull(0), antenna), 1, {
    kind: 'field',
    route: () => pointAt(30, 80),
    durationS: 30,
    fromS: 10,
  }).track('auto', {
    onStep: (tracker, nowMs) => nowMs > 10_000 && probes.push(Number(tracker.next(nowMs).isProbe)),
  });
  expect(mean(probes)).toBeLessThan(0.1);
});
