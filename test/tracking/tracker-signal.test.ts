import { describe, expect, it } from 'vitest';
import { indices, mean, median, quantile } from '../../common/numbers.js';
import { BeamBook } from '../../src/tracking/beam-book.js';
import type { Tracker } from '../../src/tracking/tracker.js';
import { acquire, drive, errorDeg, trackerOn, zigzag, type Trial } from '../support/tracking.js';
import { book, fixAt, SITE, sited, table, world } from './tracker-rig.js';

const park = (tracker: Tracker, azimuthDeg: number, more: Partial<Trial> = {}): number =>
  drive(tracker, world, { course: () => azimuthDeg, readingCount: 30, seed: 1, ...more }).endMs;

describe('by signal', () => {
  it.each([
    ['ten readings a second', {}],
    ['hundreds a second, in lockstep', { clockShare: 0.03 }],
  ])('finds a parked robot in 14 readings at %s', (_, trial) => {
    const errorsDeg = acquire(world, indices(30), trial).map((found) => found.errorDeg);
    expect(median(errorsDeg)).toBeLessThan(3);
    expect(quantile(errorsDeg, 0.95)).toBeLessThan(8);
  });

  it.each([1, 0.02, 0])(
    'follows 10°/s within 0.6 dB on a clock at %f of real time',
    (clockShare) => {
      const trial = { course: zigzag(2), readingCount: 400, seed: 2, clockShare };
      const { lossesDb } = drive(trackerOn(book, 'signal'), world, trial);
      expect(mean(lossesDb.slice(14))).toBeLessThan(0.6);
    },
  );

  it('states the rate and the level', () => {
    const tracker = trackerOn(book, 'signal');
    const path = { levelDbm: -61, driftDb: 0 };
    const endMs = park(tracker, 0, { course: (ms) => (ms / 100) % 360, readingCount: 100, path });
    expect(Math.abs((tracker.view(endMs).rateDegPerS ?? 0) - 10)).toBeLessThan(4);
    expect(Math.abs((tracker.view(endMs).levelDbm ?? 0) + 61)).toBeLessThan(2);
  });

  it.each([50, 110, 180])('finds a robot that is put down %i° away', (leapDeg) => {
    const tracker = trackerOn(book, 'signal');
    const course = (ms: number): number => (ms < 4000 ? 20 : 20 + leapDeg);
    const endMs = park(tracker, 0, { course, readingCount: 80, clockShare: 0.02 });
    expect(errorDeg(tracker.view(endMs).bearingDeg, 20 + leapDeg)).toBeLessThan(10);
  });

  it.each([20, 100])('keeps the robot through 5 s of shadow %i dB deep', (depthDb) => {
    const path = { shadow: { startMs: 4000, lengthMs: 5000, depthDb } };
    const trial = { course: zigzag(4), readingCount: 160, seed: 4, path };
    const { lossesDb } = drive(trackerOn(book, 'signal'), world, trial);
    expect(mean(lossesDb.slice(110))).toBeLessThan(1);
  });

  it('searches out a robot that the all-round pattern cannot hear', () => {
    const tracker = trackerOn(book, 'signal');
    const endMs = park(tracker, 222, {
      readingCount: 60,
      path: { levelDbm: -103, driftDb: 0, noiseDb: 1 },
    });
    expect(errorDeg(tracker.view(endMs).bearingDeg, 222)).toBeLessThan(15);
  });

  it('claims nothing from readings through one beam, and still acquires afterwards', () => {
    const { gainsDb } = book.beam(10);
    const errorsDeg = indices(30).map((seed) => {
      const tracker = trackerOn(book, 'signal', {}, seed);
      for (const i of indices(60)) tracker.addReading(gainsDb, -70 + gainsDb[140] + (i % 3) - 1, 0);
      expect(tracker.view(0).uncertaintyDeg).toBeGreaterThan(45);
      const endMs = park(tracker, 140, { readingCount: 14, seed, path: { driftDb: 0 } });
      return errorDeg(tracker.view(endMs).bearingDeg, 140);
    });
    expect(quantile(errorsDeg, 0.95)).toBeLessThan(8);
  });

  it('shrugs off wild readings', () => {
    const tracker = trackerOn(book, 'signal');
    const endMs = park(tracker, 300);
    for (const dbm of [NaN, 1e300, 0, -200])
      tracker.addReading(tracker.next(endMs).gainsDb, dbm, endMs);
    expect(
      errorDeg(tracker.view(park(tracker, 300, { clockShare: 0 })).bearingDeg, 300),
    ).toBeLessThan(8);
  });

  it('holds a probe for its reading, then rests on the robot, then goes all round', () => {
    const tracker = trackerOn(book, 'signal');
    const endMs = park(tracker, 75, { readingCount: 10 });
    const probe = tracker.next(endMs);
    expect(probe.isProbe).toBe(true);
    expect(tracker.next(endMs + 1500)).toBe(probe);
    expect(tracker.next(endMs + 2100).isProbe).toBe(false);
    expect(errorDeg(tracker.next(endMs + 2100).azimuthDeg, 75)).toBeLessThan(10);
    expect(tracker.next(endMs + 31_000).widthDeg).toBe(360);
  });

  it('keeps the azimuth when the heading is corrected, and the bearing when the mount turns', () => {
    const tracker = sited('signal');
    const endMs = park(tracker, 100);
    tracker.setSite({ headingDeg: 40 });
    expect(errorDeg(tracker.view(endMs).bearingDeg, 140)).toBeLessThan(6);
    tracker.setSite({ headingDeg: 90 }, true);
    expect(errorDeg(tracker.view(endMs).bearingDeg, 140)).toBeLessThan(6);
  });

  it('uses only the beams of a book that holds nulls', () => {
    const omni = book.sector(0, 180).volts;
    const held = new BeamBook(table, table.codes.lowRear, { holdsNulls: true, omni });
    const tracker = trackerOn(book, 'signal');
    tracker.setBook(held);
    for (const i of indices(30)) {
      const { gainsDb, volts, azimuthDeg, widthDeg } = tracker.next(i);
      expect(volts).toEqual(widthDeg === 360 ? omni : table.volts(azimuthDeg, { lowRear: true }));
      tracker.addReading(gainsDb, i < 5 ? undefined : Math.round(gainsDb[200] - 70), i);
    }
    expect(errorDeg(tracker.view(30).bearingDeg, 200)).toBeLessThan(5);
  });
});

describe('auto', () => {
  const course = (ms: number): number => 60 + ms / 200;
  function run(tracker: Tracker, fixesEndMs: number, offDeg = 0): ReturnType<typeof drive> {
    const onStep = (ms: number): void => {
      if (ms % 500 === 0 && ms < fixesEndMs) tracker.addFix(fixAt(course(ms) + offDeg, 100), ms);
    };
    return drive(tracker, world, { course, readingCount: 200, seed: 6, onStep });
  }

  it('costs the link less than signal alone while the two agree', () => {
    const tracker = sited('auto');
    const { lossesDb, endMs } = run(tracker, Infinity);
    expect(tracker.view(endMs)).toMatchObject({ basis: 'both', disagreementDeg: null });
    expect(mean(lossesDb)).toBeLessThan(mean(run(sited('signal'), 0).lossesDb) / 2);
  });

  it('carries on by signal when the fixes stop', () => {
    const tracker = sited('auto');
    const { lossesDb, endMs } = run(tracker, 5000);
    expect(tracker.view(endMs).basis).toBe('signal');
    expect(mean(lossesDb.slice(50))).toBeLessThan(0.6);
  });

  it('carries on by position when the readings stop', () => {
    const tracker = sited('auto');
    const nowMs = run(tracker, Infinity).endMs + 3000;
    tracker.addFix(fixAt(175, 100), nowMs);
    expect(tracker.next(nowMs)).toMatchObject({ azimuthDeg: 175, isProbe: false });
    expect(tracker.view(nowMs).basis).toBe('position');
  });

  it.each([30, -90, 170])('reports a heading that is %i° out, and follows the signal', (offDeg) => {
    const tracker = sited('auto');
    const { lossesDb, endMs } = run(tracker, Infinity, offDeg);
    const { disagreementDeg } = tracker.view(endMs);
    expect(errorDeg(disagreementDeg, -offDeg)).toBeLessThan(8);
    expect(mean(lossesDb.slice(50))).toBeLessThan(0.6);
    tracker.setSite({ position: SITE, headingDeg: -(disagreementDeg ?? 0) });
    expect(tracker.view(endMs)).toMatchObject({ basis: 'both', disagreementDeg: null });
  });

  it('stays on the fixes while nothing is heard', () => {
    const tracker = sited('auto');
    for (const i of indices(20)) {
      tracker.addFix(fixAt(33), 100 * i);
      tracker.addReading(tracker.next(100 * i).gainsDb, undefined, 100 * i);
      expect(tracker.next(100 * i).azimuthDeg).toBe(33);
    }
  });
});
