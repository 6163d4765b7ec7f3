import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { turnDeg } from '../../common/angles.js';
import { declinationDeg, trueHeadingDeg } from '../../src/tracking/declination.js';
import { lookAt, movedBy, offsetM } from '../../src/tracking/geodesy.js';

const at = (latitudeDeg: number, longitudeDeg: number) => ({ latitudeDeg, longitudeDeg });
const dms = (degrees: number, minutes: number, seconds: number) =>
  degrees + minutes / 60 + seconds / 3600;

describe('geodesy', () => {
  it("matches Geoscience Australia's worked example, Flinders Peak to Buninyong", () => {
    const peak = at(-dms(37, 57, 3.7203), dms(144, 25, 29.5244));
    const buninyong = at(-dms(37, 39, 10.1561), dms(143, 55, 35.3839));
    const { bearingDeg, rangeM } = lookAt(peak, buninyong);
    expect(bearingDeg).toBeCloseTo(dms(306, 52, 5.37), 5);
    expect(rangeM).toBeCloseTo(54_972.271, 2);
  });

  it("matches GeographicLib's example, New York to Paris, both ways round", () => {
    expect(lookAt(at(40.6, -73.8), at(49.01666667, 2.55))).toEqual({
      bearingDeg: expect.closeTo(53.470218, 5),
      rangeM: expect.closeTo(5_853_226.256, 2),
    });
    expect(movedBy(at(40.6, -73.8), 53.47021824, 5_853_226.256)).toEqual(
      at(expect.closeTo(49.01666667, 6), expect.closeTo(2.55, 6)),
    );
  });

  it('takes the short way across the date line', () => {
    // A degree of the equator is 6 378 137 m × π/180.
    expect(offsetM(at(0, 179.999), at(0, -179.999))).toEqual({
      eastM: expect.closeTo(222.639, 3),
      northM: expect.closeTo(0, 6),
    });
    expect(lookAt(at(0, -179.999), at(0, 179.999)).bearingDeg).toBe(270);
    expect(movedBy(at(0, 179.999), 90, 222.639).longitudeDeg).toBeCloseTo(-179.999, 7);
  });

  it('looks over a pole', () => {
    // The radius of curvature there is 6 399 593.6 m.
    expect(offsetM(at(89.999, 10), at(89.999, -170))).toEqual({
      eastM: expect.closeTo(0, 6),
      northM: expect.closeTo(223.388, 3),
    });
    expect(lookAt(at(-89.999, 0), at(-89.999, 90)).bearingDeg).toBeCloseTo(135, 5);
  });

  it('gives no offset from a place to itself', () => {
    const { eastM, northM } = offsetM(at(38, -9), at(38, -9));
    expect(Math.hypot(eastM, northM)).toBe(0);
  });

  it('looks back along any move', () => {
    const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const moves = fc.tuple(
      within(-89.9, 89.9),
      within(-180, 180),
      within(-720, 720),
      within(1, 1e5),
    );
    fc.assert(
      fc.property(moves, ([latitudeDeg, longitudeDeg, bearingDeg, rangeM]) => {
        const from = at(latitudeDeg, longitudeDeg);
        const look = lookAt(from, movedBy(from, bearingDeg, rangeM));
        expect(look.bearingDeg >= 0 && look.bearingDeg < 360).toBe(true);
        expect(turnDeg(look.bearingDeg, bearingDeg)).toBeCloseTo(0, 5);
        expect(look.rangeM).toBeCloseTo(rangeM, 6);
      }),
    );
  });
});

describe('declination', () => {
  it.each([
    ['2025-01-01', -50, -103, 27.96],
    ['2027-07-02', -13, -59, -17.49],
    ['2028-01-01', -76, -75, 29.87],
  ])("matches WMM2025's test value for %s at %d, %d", (day, latitude, longitude, valueDeg) => {
    expect(declinationDeg(at(latitude, longitude), new Date(day))).toEqual({
      valueDeg: expect.closeTo(valueDeg, 1),
    });
  });

  it.each([
    [new Date(0), '2024-11-14', /1970.*2024-11-14.*Set the clock/],
    [new Date(NaN), '2024-11-14', /Set the clock/],
    [new Date('2041-05-05'), '2029-11-13', /2041.*2029-11-13.*update/],
  ])('takes the nearest valid day for %s, and says so', (date, day, words) => {
    expect(declinationDeg(at(38, -9), date)).toEqual({
      ...declinationDeg(at(38, -9), new Date(day)),
      warning: expect.stringMatching(words),
    });
  });

  it.each([90, -90])('is a number at latitude %d', (latitudeDeg) => {
    expect(declinationDeg(at(latitudeDeg, 0), new Date('2026-01-01')).valueDeg).not.toBeNaN();
  });

  it('wraps a true heading', () => {
    expect([trueHeadingDeg(10, -15), trueHeadingDeg(350, 10)]).toEqual([355, 0]);
  });
});
