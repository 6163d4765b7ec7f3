import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { trackingSchema } from '../../src/tracking/settings.js';
import { trackerOn } from '../support/tracking.js';
import { book, fixAt, SITE, sited } from './tracker-rig.js';

it('is all round until it has both a site and a fix', () => {
  const tracker = trackerOn(book, 'auto');
  tracker.addFix(fixAt(70), 0);
  expect(tracker.next(0)).toMatchObject({ widthDeg: 360, isProbe: false });
  expect(tracker.view(0)).toMatchObject({ basis: 'searching', bearingDeg: null, fixAgeS: 0 });
  tracker.setSite({ position: SITE, headingDeg: 0 });
  expect(tracker.next(1)).toMatchObject({ azimuthDeg: 70, widthDeg: 0 });
});

it('stays at 0° for a target at 358° with a dead band of 8°, and steers exactly past it', () => {
  const tracker = sited('position', { deadBandDeg: 8 });
  const azimuthsDeg = [0, 358, 353, 351].map((bearingDeg, i) => {
    tracker.addFix(fixAt(bearingDeg), i, true);
    return tracker.next(i).azimuthDeg;
  });
  expect(azimuthsDeg).toEqual([0, 0, 0, 351]);
});

it('takes a heading of 150° off the beam and reports the true bearing', () => {
  const tracker = sited('position', {}, 150);
  tracker.addFix(fixAt(100), 0);
  expect(tracker.next(0).azimuthDeg).toBe(310);
  expect(tracker.view(0)).toMatchObject({ basis: 'position', bearingDeg: 100, rangeM: 200 });
  tracker.setSite({ position: SITE, headingDeg: -5 });
  expect(tracker.next(1).azimuthDeg).toBe(105);
});

it('widens the beam as the robot comes near, up to all round at the mast', () => {
  const widthsDeg = [100, 10, 5, 0].map((rangeM) => {
    const tracker = sited('position');
    tracker.addFix(fixAt(40, rangeM), 0);
    expect(JSON.parse(JSON.stringify(tracker.view(0)))).toEqual(tracker.view(0));
    return tracker.next(0).widthDeg;
  });
  expect(widthsDeg).toEqual([0, 90, 180, 360]);
});

it('leaves a slow board to settle before a small move, but not before a large one', () => {
  const tracker = sited('position');
  tracker.settlingMs = 70;
  const steer = (bearingDeg: number, nowMs: number): number => {
    tracker.addFix(fixAt(bearingDeg), nowMs, true);
    return tracker.next(nowMs).azimuthDeg;
  };
  expect([steer(10, 0), steer(16, 50), steer(16, 300), steer(90, 310)]).toEqual([10, 10, 16, 90]);
});

describe('bad fixes', () => {
  it.each([
    ['0, 0', { latitudeDeg: 0, longitudeDeg: 0 }],
    ['not a number', { latitudeDeg: NaN, longitudeDeg: 4 }],
    ['an impossible jump', fixAt(200, 900)],
  ])('drops %s, keeps the last good fix and shows its age', (_, bad) => {
    const tracker = sited('position');
    tracker.addFix(fixAt(30), 0);
    expect(tracker.addFix(bad, 1000)).toBe(false);
    expect(tracker.next(1000).azimuthDeg).toBe(30);
    expect(tracker.view(1200)).toMatchObject({ bearingDeg: 30, fixAgeS: 1.2, droppedFixes: 1 });
  });

  it('believes the third fix in a row from elsewhere, and never scattered ones', () => {
    const tracker = sited('position');
    const taken = [30, 120, 210, 300, 160, 160, 160].map((deg, i) =>
      tracker.addFix(fixAt(deg), 200 * i),
    );
    expect(taken).toEqual([true, false, false, false, false, false, true]);
    expect(tracker.next(3000).azimuthDeg).toBe(160);
  });

  it('follows each trusted position at once, and takes no speed from the jump', () => {
    const tracker = sited('auto');
    tracker.settlingMs = 1;
    [10, 250, 97].forEach((bearingDeg, i) => {
      tracker.addFix(fixAt(bearingDeg), 2 * i, true);
      expect(tracker.next(2 * i).azimuthDeg).toBe(bearingDeg);
    });
    expect(tracker.view(2500).bearingDeg).toBe(97);
  });
});

describe('dead reckoning', () => {
  const start = fixAt(0, 100);
  it.each([
    ['stated speed', (): object => ({ speedMps: 10, courseDeg: 90 })],
    ['consecutive fixes', (): object => ({})],
  ])('drives on from %s for 3 s, holds, then goes all round', (_, stated) => {
    const tracker = sited('position');
    for (const s of [0, 1, 2])
      tracker.addFix({ ...movedBy(start, 90, 10 * s), ...stated() }, 1000 * s);
    expect(tracker.view(2000).eastM).toBeCloseTo(20, 1);
    expect(tracker.view(2000).rateDegPerS).toBeCloseTo(5.51, 1);
    expect(tracker.view(4000).basis).toBe('dead-reckoning');
    expect(tracker.view(4000).eastM).toBeCloseTo(40, 1);
    expect(tracker.view(9000).eastM).toBeCloseTo(50, 1);
    expect(tracker.next(9000).azimuthDeg).toBe(27);
    expect(tracker.next(36_000).widthDeg).toBe(360);
  });

  it('takes no speed from the scatter of a parked robot', () => {
    const [tracker, random] = [sited('position'), new Random(3)];
    for (const i of indices(30)) {
      tracker.addFix(movedBy(start, random.between(0, 360), random.normal(2)), 200 * i);
    }
    expect(tracker.view(8000).eastM).toBe(tracker.view(5800).eastM);
  });
});

it('has a default for every setting, and refuses an unknown one', () => {
  expect(Object.keys(trackingSchema.parse({}))).toEqual(Object.keys(trackingSchema.shape));
  expect(trackingSchema.safeParse({ deadband: 3 }).success).toBe(false);
});
