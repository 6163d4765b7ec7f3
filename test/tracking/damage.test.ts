import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { BeamTable } from '../../src/beams/beam-table.js';
import { fieldPattern } from '../../src/simulation/channel.js';
import { BeamBook } from '../../src/tracking/beam-book.js';
import { DamageWatch } from '../../src/tracking/damage/damage-watch.js';
import { Evidence } from '../../src/tracking/damage/evidence.js';
import type { Fault } from '../../src/tracking/damage/faults.js';
import { FrameSpread } from '../../src/tracking/damage/frame-spread.js';
import { SlowFades } from '../../src/tracking/damage/slow-fades.js';
import { IDEAL } from '../support/antennas.js';
import { alertsOnDrive, brokenPoint, withErrors, type Break } from '../support/damage.js';
import { circling } from '../support/places.js';
import { book, fixAt, sited, table } from './tracker-rig.js';

interface Stretch {
  readonly broken?: Break;
  readonly antenna?: typeof table.antenna;
  readonly rateDegPerS?: number;
  readonly headingDeg?: number;
  readonly hasFix?: boolean;
}

/** Two minutes on one ray with 3 dB of noise, and a probe each second. @returns the fault after each reading */
function listen(watch: DamageWatch, stretch: Stretch = {}): (Fault | undefined)[] {
  const {
    broken,
    antenna = table.antenna,
    rateDegPerS = 3,
    headingDeg = 0,
    hasFix = true,
  } = stretch;
  const random = new Random(1);
  return indices(1200).map((n) => {
    const fixDeg = (rateDegPerS * n) / 10;
    const azimuthDeg = fixDeg - headingDeg;
    const { volts } = book.beam(fixDeg + (n % 10 === 0 ? random.between(60, 300) : 0));
    const { re, im } = fieldPattern(brokenPoint(antenna, volts, broken))(azimuthDeg);
    const rssiDbm = Math.round(-60 + 10 * Math.log10(re * re + im * im + 0.03) + random.normal(3));
    const heard = { azimuthDeg, rateDegPerS, isShaded: false };
    watch.add({ volts, rssiDbm, stepS: 0.1, fixDeg: hasFix ? fixDeg : undefined, heard });
    return watch.fault;
  });
}

const newWatch = (isCalibrated = true) => new DamageWatch(table.antenna, isCalibrated);

describe('the watch for damage', () => {
  it.each([
    ['open', 0, 'open'],
    ['open', 4, 'open'],
    ['shorted', 2, 'shorted'],
    ['at 0 V', 6, 'shorted'],
    ['at 20 V', 3, 'stuck-high'],
  ] as const)('finds an element %s, number %i from 0', (kind, element, named) => {
    const watch = newWatch();
    expect(listen(watch).filter(Boolean)).toEqual([]);
    expect(listen(watch, { broken: { kind, element } }).at(-1)).toEqual({ kind: named, element });
  });

  it.each([{ hasFix: false }, { headingDeg: 16 }])('finds one with %j', (stretch) => {
    const broken = { kind: 'open', element: 1 } as const;
    expect(listen(newWatch(), { ...stretch, broken }).at(-1)).toEqual(broken);
  });

  it('holds its finding while the fault lasts, and drops it after a repair', () => {
    const [watch, broken] = [newWatch(), { kind: 'open', element: 5 } as const];
    listen(watch, { broken });
    expect(new Set(listen(watch, { broken }))).toEqual(new Set([broken]));
    const repaired = listen(watch).map(Boolean);
    expect(repaired.at(-1)).toBe(false);
    expect(repaired.lastIndexOf(true)).toBe(repaired.indexOf(false) - 1);
  });

  it.each([20, -45, 120])(
    'does not take a mast turned by %i° for a failed element',
    (headingDeg) => {
      const watch = newWatch();
      expect([...listen(watch), ...listen(watch, { headingDeg })].filter(Boolean)).toEqual([]);
    },
  );

  it('concludes nothing from one bearing, where a reflection could do the same', () => {
    const stretch = { broken: { kind: 'open', element: 3 }, rateDegPerS: 0 } as const;
    expect(listen(newWatch(), stretch).filter(Boolean)).toEqual([]);
  });

  it('passes the errors of an uncalibrated build, and finds a dead element in most', () => {
    const found = [1, 2, 3].map((seed) => {
      const [watch, antenna] = [newWatch(false), withErrors(IDEAL, seed, 1)];
      expect(listen(watch, { antenna }).filter(Boolean)).toEqual([]);
      const broken = { kind: 'open', element: seed } as const;
      listen(watch, { antenna, broken });
      return listen(watch, { antenna, broken }).at(-1)?.element === seed;
    });
    expect(found.filter(Boolean).length).toBeGreaterThanOrEqual(2);
  });
});

it('renames a fault only for one that leads clearly', () => {
  const evidence = new Evidence(2);
  const found = [
    [3, 2.5],
    [3, 2.5],
    [0, 2],
    [0, 2],
  ].map((logRatios, n) => {
    evidence.add(logRatios, 60 * n, { allowance: 0, maxOfArc: 7, threshold: 5 });
    return evidence.found;
  });
  expect(found).toEqual([undefined, 0, 0, 1]);
});

it('learns the wander of a level, and takes white noise for next to none', () => {
  const [random, white, wandering] = [new Random(1), new SlowFades(), new SlowFades()];
  for (let n = 0, levelDbm = -60; n < 3000; n++) {
    white.add(-60 + random.normal(3), false);
    wandering.add((levelDbm += random.normal(2)), false);
  }
  expect(white.variance).toBeLessThan(0.5);
  expect(Math.abs(wandering.variance - 3.5)).toBeLessThan(1);
});

it("learns a level's spread from beams that recur, whatever lies between, and sees it rise at once", () => {
  const [random, spread] = [new Random(1), new FrameSpread()];
  const beams = indices(2).map(() => ({
    meansDb: new Float32Array(),
    shapesDb: new Float32Array(),
  }));
  const listenAt = (noiseDb: number, count: number) => {
    for (let n = 0; n < count; n++)
      spread.add(beams[n % 2], -60 - 12 * (n % 2) + random.normal(noiseDb));
    return spread.variance;
  };
  expect(Math.abs(listenAt(1, 2000) - 1)).toBeLessThan(0.5);
  expect(listenAt(4, 40)).toBeGreaterThan(8);
});

describe('in the tracker', () => {
  const codesOf = (run: { code: string }[][]) => new Set(run.flat().map(({ code }) => code));

  it('chooses the same beams whether or not it is given the volts', () => {
    const [without, given] = [false, true].map((hasVolts) => {
      const [tracker, random] = [sited('auto'), new Random(1)];
      return indices(300).map((n) => {
        tracker.addFix(fixAt(n / 5), 100 * n);
        const { gainsDb, volts, azimuthDeg } = tracker.next(100 * n);
        const rssiDbm = Math.round(-60 + gainsDb[Math.round(n / 5)] + random.normal(3));
        tracker.addReading(
          gainsDb,
          rssiDbm,
          100 * n,
          'posted',
          undefined,
          hasVolts ? volts : undefined,
        );
        return azimuthDeg;
      });
    });
    expect(given).toEqual(without);
  });

  it.each([{ weight: 1 / 8 }, { delayMs: 300 }])(
    'finds a dead element through a radio that lags: %j',
    (radio) => {
      const run = alertsOnDrive(book, table.antenna, {
        seed: 1,
        durationS: 900,
        kind: 'field',
        mode: 'signal',
        route: circling(1, 2, 60),
        radio,
        brokenAt: (timeS) => (timeS < 30 ? undefined : { kind: 'open', element: 2 }),
        until: (alerts) => codesOf([alerts]).has('ELEMENT_FAILED'),
      });
      expect(run.length).toBeGreaterThan(30);
      expect(run.at(-1)?.[0].message).toContain('element 3 is');
    },
  );

  it('raises nothing for a sound antenna whose readings are posted faster than life', () => {
    const [tracker, random] = [sited('signal'), new Random(1)];
    tracker.setCalibrated(true);
    const codes = indices(3000).flatMap((n) => {
      const { gainsDb, volts } = tracker.next(4 * n);
      const rssiDbm = Math.round(-65 + gainsDb[Math.round(n / 3) % 360] + random.normal(2));
      tracker.addReading(gainsDb, rssiDbm, 4 * n + 4, 'posted', undefined, volts);
      return tracker.alerts(4 * n + 4).map(({ code }) => code);
    });
    expect(codes).not.toContain('ELEMENT_FAILED');
  });

  it('raises nothing for a calibrated antenna past a building', () => {
    const calibrated = new BeamBook(new BeamTable(withErrors(IDEAL, 1, 0.75)));
    const run = alertsOnDrive(calibrated, withErrors(IDEAL, 1, 1), {
      seed: 1,
      durationS: 300,
      kind: 'building',
    });
    expect(codesOf(run)).toContain('PATH_BLOCKED');
    expect(codesOf(run)).not.toContain('ELEMENT_FAILED');
  });

  it('reports a mast that turns, names it, and blames no element', () => {
    const run = alertsOnDrive(book, table.antenna, {
      seed: 1,
      durationS: 360,
      kind: 'field',
      headingDegAt: (timeS) => (timeS < 60 ? 0 : 50),
      until: (alerts) => codesOf([alerts]).has('HEADING_WRONG'),
    });
    const [last] = run.slice(-1);
    expect(last.map(({ code }) => code)).toEqual(['HEADING_WRONG']);
    expect(last[0].message).toContain('the mast has been knocked or turned');
  });
});
