import { describe, expect, it } from 'vitest';
import { indices, mean } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { randomPlace } from '../../src/simulation/place.js';
import type { Alert } from '../../src/tracking/alerts.js';
import { DriftLearner } from '../../src/tracking/drift-learner.js';
import type { Tracker, TrackingMode } from '../../src/tracking/tracker.js';
import { Outing, Truth, type RunOptions } from '../support/places.js';
import { book, fixAt, SITE, sited, table } from './tracker-rig.js';

const truth = new Truth(book, table.antenna);
const yards = indices(3).map((seed) => new Outing(truth, seed, { durationS: 120 }));
/** One level a second needs more of them for a mean. */
const longYards = () => indices(6).map((seed) => new Outing(truth, seed));

function run(outing: Outing, mode: TrackingMode, options: RunOptions = {}) {
  const alerts: Alert[][] = [];
  let last!: Tracker;
  const lossDb = outing.track(mode, {
    ...options,
    onStep(tracker, nowMs, loss) {
      options.onStep?.(tracker, nowMs, loss);
      if (nowMs % 1000 === 0) alerts.push(tracker.alerts(nowMs));
      last = tracker;
    },
  });
  const codes = alerts.map((raised) => raised.map(({ code }) => code));
  return { lossDb, lag: last.radioLag, alerts, codes, tracker: last };
}

describe('a radio that lags', () => {
  it.each([
    ['answers at once', {}, [0, 0, 0], 1.5],
    ['averages by 1/8', { weight: 1 / 8 }, [0.75, 0, 0], 1.5],
    ['holds for 1 s', { holdMs: 1000 }, [0, 1, 0], 2.5],
    ['reports 0.3 s late', { delayMs: 300 }, [0, 0, 0.3], 2.5],
  ])('is learnt if it %s', (_, radio, [averagingS, holdS, delayS], mostDb) => {
    const runs = (holdS ? longYards() : yards).map((yard) => run(yard, 'signal', { radio }));
    expect(mean(runs.map(({ lossDb }) => lossDb))).toBeLessThan(mostDb);
    for (const { lag, codes } of runs) {
      expect(Math.abs(lag.averagingS - averagingS)).toBeLessThanOrEqual(averagingS / 2);
      expect(lag).toMatchObject({
        holdS: expect.closeTo(holdS, 1),
        delayS: expect.closeTo(delayS, 1),
      });
      expect(codes.at(-1)).toEqual(averagingS + holdS + delayS > 0 ? ['RADIO_SLOW'] : []);
    }
  });

  it.each([{ weight: 1 / 8 }, { holdMs: 2000, weight: 0.7 }])(
    'does not drag auto off its fixes: %j',
    (radio) => {
      const runs = yards.map((yard) => run(yard, 'auto', { radio, clockShare: 0.05 }));
      expect(mean(runs.map(({ lossDb }) => lossDb))).toBeLessThan(0.6);
    },
  );

  it('may be stated', () => {
    const radioLag = { averagingS: 0.75, holdS: 0, delayS: 0 };
    const { lossDb, lag } = run(yards[0], 'signal', {
      radio: { weight: 1 / 8 },
      settings: { radioLag },
    });
    expect(lag).toEqual(radioLag);
    expect(lossDb).toBeLessThan(1.5);
  });

  it.each([
    [{}, { holdMs: 1000 }, 1],
    [{ holdMs: 1000 }, {}, 0],
  ])('is learnt again when it changes from %j to %j', (first, then, holdS) => {
    const radio = { ...first };
    const onStep = (_: Tracker, nowMs: number) => {
      if (nowMs === 40_000) Object.assign(radio, { holdMs: undefined }, then);
    };
    expect(run(yards[0], 'signal', { radio, onStep }).lag.holdS).toBeCloseTo(holdS, 1);
  });

  it('loses its vote while it does not follow the beam, and wins it back', () => {
    const radio: { whipDbi?: number } = { whipDbi: 30 };
    const outing = new Outing(truth, 4);
    const onStep = (_: Tracker, nowMs: number) => {
      if (nowMs === 80_000) radio.whipDbi = -30;
    };
    const { lossDb, codes } = run(outing, 'auto', { radio, onStep });
    expect(codes[70]).toEqual(['SIGNAL_UNRESPONSIVE']);
    expect(codes.at(-1)).toEqual([]);
    expect(lossDb).toBeLessThan(0.6);
  });
});

describe('signal against position', () => {
  it('follows a reflection behind a building, and comes back, with no blame on the heading', () => {
    const outing = new Outing(truth, 3, { kind: 'building', durationS: 260 });
    const { lossDb, codes } = run(outing, 'auto');
    expect(lossDb).toBeLessThan(outing.track('position'));
    expect(codes.flat()).toContain('PATH_BLOCKED');
    expect(codes.flat()).not.toContain('HEADING_WRONG');
    expect(codes.at(-1)).toEqual([]);
  });

  it('blames the heading only once the robot has driven, and stops when it is set', () => {
    const { codes, alerts, tracker } = run(yards[1], 'auto', { headingDeg: 70 });
    expect(codes.slice(0, 20).flat()).toContain('BEARINGS_DIFFER');
    expect(codes.slice(0, 20).flat()).not.toContain('HEADING_WRONG');
    const advisedDeg = Number(/set it to about (\d+)°/.exec(alerts.at(-1)![0].message)?.[1]);
    expect(Math.min(advisedDeg, 360 - advisedDeg)).toBeLessThan(8);
    tracker.setSite({ position: SITE, headingDeg: advisedDeg });
    expect(tracker.alerts(120_000).map(({ code }) => code)).not.toContain('HEADING_WRONG');
  });
});

describe('a robot that stops reporting', () => {
  const { gainsDb } = book.beam(0);
  const isLost = (tracker: Tracker, nowMs: number) =>
    tracker.alerts(nowMs).some(({ code }) => code === 'ROBOT_LOST');

  it('is lost within 8 s of its last fix or level, and not while either comes', () => {
    const tracker = sited('auto');
    expect(isLost(tracker, 60_000)).toBe(false);
    for (const s of indices(5)) tracker.addFix(fixAt(0), 1000 * s);
    for (const s of indices(20)) tracker.addReading(gainsDb, -60, 1000 * s);
    expect(isLost(tracker, 21_000)).toBe(false);
    tracker.addReading(gainsDb, undefined, 26_000);
    expect(isLost(tracker, 27_000)).toBe(true);
    tracker.addFix(fixAt(0), 28_000);
    expect(isLost(tracker, 28_000)).toBe(false);
  });

  it('is given real seconds when frames carry their own time', () => {
    const basisAfter = (origin: 'posted' | 'captured', silentMs: number) => {
      const tracker = sited('signal');
      tracker.addReading(gainsDb, -60, 0, origin);
      for (let ms = 10; ms <= silentMs; ms += 10)
        tracker.addReading(gainsDb, undefined, ms, origin);
      return tracker.view(silentMs).basis;
    };
    expect(basisAfter('captured', 5000)).toBe('signal');
    expect(basisAfter('captured', 6500)).toBe('searching');
    expect(basisAfter('posted', 1000)).toBe('searching');
  });
});

/** A robot at 1.5°/s and one ray, through a radio that shows this of each level. */
function through(mode: TrackingMode, shown: (dbm: number, timeMs: number) => number, noiseDb = 1) {
  const tracker = sited(mode);
  const random = new Random(1);
  const codes = new Set<string>();
  const lossesDb = indices(1200).map((n) => {
    const [timeMs, deg] = [100 * n, Math.round(0.15 * n)];
    if (n % 10 === 0) tracker.addFix(fixAt(deg, 60), timeMs);
    const { gainsDb } = tracker.next(timeMs);
    tracker.addReading(
      gainsDb,
      Math.round(shown(gainsDb[deg] - 67 + random.normal(noiseDb), timeMs)),
      timeMs + 100,
    );
    for (const { code } of tracker.alerts(timeMs + 100)) codes.add(code);
    return book.beam(deg).gainsDb[deg] - gainsDb[deg];
  });
  return { lossDb: mean(lossesDb.slice(600)), codes: [...codes] };
}

it.each([
  ['fixed', () => -60],
  ['capped', (dbm: number) => Math.min(dbm, -68)],
])('keeps auto on its fixes through a level that is %s', (_, shown) => {
  const { lossDb, codes } = through('auto', shown);
  expect(lossDb).toBeLessThan(0.6);
  expect(codes).toEqual(['SIGNAL_UNRESPONSIVE']);
});

it('tells a level that has frozen from one with no noise', () => {
  expect(through('signal', (dbm) => dbm, 0).codes).toEqual([]);
  expect(through('signal', (dbm, timeMs) => (timeMs < 30_000 ? dbm : -60)).codes).toContain(
    'SIGNAL_UNRESPONSIVE',
  );
});

it('steers by signal alone where the scatter is as strong as the direct ray', () => {
  for (const seed of indices(3)) {
    const place = { ...randomPlace('yard', seed), ricianDb: -1 };
    const dense = new Outing(truth, seed, { place, durationS: 120 });
    const allRoundDb = dense.follow({ next: () => book.omni(), addReading: () => undefined });
    expect(run(dense, 'signal', { radio: { weight: 1 / 4 } }).lossDb).toBeLessThan(allRoundDb);
  }
});

it("learns that a driving robot's level drifts, though it fades far more from frame to frame", () => {
  const [learner, random] = [new DriftLearner(0.7), new Random(1)];
  let levelDbm = -60;
  for (let n = 0; n < 1000; n++) {
    levelDbm += random.normal(Math.sqrt(20 * 0.03));
    learner.learn(levelDbm + random.normal(3), 1, 0.03);
  }
  expect(learner.variancePerS).toBeGreaterThan(7);
  expect(learner.variancePerS).toBeLessThan(60);
});
