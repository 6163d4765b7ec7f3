import { describe, expect, it } from 'vitest';
import { NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { startAt } from '../../calibration/field/descent.js';
import { driveInstrument } from '../../calibration/field/drive-instrument.js';
import { Expansion } from '../../calibration/field/expansion.js';
import { Predictor } from '../../calibration/field/predictor.js';
import { builtNearDrawing, varicapNear } from '../../calibration/field/priors.js';
import { readFieldReadings, type DriveReading } from '../../calibration/field/readings.js';
import { seriesOf, stretchesOf } from '../../calibration/field/stretches.js';
import { turnDeg } from '../../common/angles.js';
import { indices, mean, quantile } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { Rig } from '../../src/model/rig.js';
import { stuckWarnings } from '../../src/model/stuck-elements.js';
import { TrialModels } from '../../src/model/trial-models.js';
import { Coverage } from '../../src/tasks/calibrate/lap/coverage.js';
import { Lap } from '../../src/tasks/calibrate/lap/lap.js';
import { fitReadings } from '../../src/tasks/calibrate/outcome.js';
import { unsureArcs } from '../../src/tasks/calibrate/unsure-arcs.js';
import { BeamBook } from '../../src/tracking/beam-book.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { Built, byOwnSolver } from '../support/built.js';
import { idealHome } from '../support/homes.js';
import { driveLap, type DriveOptions } from '../support/laps.js';
import { SITE } from '../support/places.js';

const HEADING_DEG = 200;

// These antennas share the fit's solver. The benchmark judges the lap by nec2c.
function lapped(options: DriveOptions = {}, fault?: Built['fault']) {
  const { setup } = idealHome();
  const antenna = new Built(3, byOwnSolver);
  if (fault) antenna.fault = fault;
  const driven = driveLap(new Rig(setup()), antenna, 2, { headingDeg: HEADING_DEG, ...options });
  return { ...driven, setup, shortfall: () => antenna.shortfallDb(new Rig(setup()).antenna) };
}

describe('a lap', () => {
  it('keeps the link, ends by itself, finds the antenna and the heading, and then has nothing to change', () => {
    const { lap, file, lossesDb, setup, shortfall } = lapped();
    expect(lap.isComplete).toBe(true);
    expect(lossesDb.length / 20).toBeLessThan(190);
    expect(quantile(lossesDb, 0.99)).toBeLessThan(14);
    const outcome = fitReadings(setup(), file);
    expect(outcome).toMatchObject({ method: 'drive', calibration: 1, faults: [], unsureArcs: [] });
    expect(Math.abs(turnDeg(HEADING_DEG, outcome.headingDeg!))).toBeLessThan(3);
    expect(shortfall().meanDb).toBeLessThan(0.2);
    expect(shortfall().worstDb).toBeLessThan(0.6);
    expect(fitReadings(setup(), file).refusal?.code).toBe('FIT_NO_BETTER');
  });

  it('finds the lag of a radio that averages and is late, from a file with no times', () => {
    const { file, setup, shortfall } = lapped({ radio: { weight: 0.4, delayMs: 200 } });
    const text = file.text.replace(/,[^,\n]*,[^,\n]*$/gm, '');
    const outcome = fitReadings(setup(), { ...file, text });
    expect(outcome.refusal).toBeNull();
    expect(Math.abs(turnDeg(HEADING_DEG, outcome.headingDeg!))).toBeLessThan(4);
    expect(shortfall().meanDb).toBeLessThan(0.2);
  });

  it('names a dead element', () => {
    const { file, setup } = lapped({}, (volts, loadsFor) =>
      loadsFor(volts).with(4, { re: 1, im: -1e5 }),
    );
    expect(fitReadings(setup(), file).faults).toMatchObject([{ kind: 'dead', elements: [5] }]);
    expect(stuckWarnings(new Rig(setup()).calibration)).toEqual([
      expect.stringContaining('element 5 '),
    ]);
  });

  it('refuses levels that only fade', () => {
    const { file, setup } = lapped({ share: 0.5 }, (volts, loadsFor) =>
      loadsFor(volts.map(() => 7)),
    );
    expect(fitReadings(setup(), file).refusal?.code).toBe('FIT_IGNORES_BIAS');
  });

  it('tells a bad model from fading', () => {
    // Each state has an error of its own, which no antenna could explain.
    const { file, setup } = lapped();
    const text = file.text.replace(
      /^(2412(?:,[^,]*){7})(,[^,]*),([^,]*)/gm,
      (_, state, bearing, dbm) => {
        const seed = [...state].reduce((hash, digit) => (31 * hash + digit.charCodeAt(0)) | 0, 0);
        return `${state}${bearing},${Number(dbm) + new Random(seed).normal(2)}`;
      },
    );
    expect(fitReadings(setup(), { ...file, text }).refusal).toMatchObject({
      code: 'FIT_POOR',
      message: expect.stringContaining('fading is not the cause'),
    });
  });

  it('keeps nearer the best beam on a thin margin', () => {
    const [strong, thin] = [-68, -102].map((levelDbm) => {
      const { lossesDb } = lapped({ levelDbm, share: 0.25, recorded: () => 0 });
      return mean(lossesDb.slice(400));
    });
    expect(thin).toBeLessThan(strong - 1.5);
  });

  it('tracks from the first reading that is lost, and says what is missing', () => {
    const { setup } = idealHome();
    const book = new BeamBook(new Rig(setup()).table());
    const lap = new Lap({
      book,
      tracking: setup().config.tracking,
      site: SITE,
      seed: 1,
      minCount: 0,
    });
    expect(lap.view(0).advice).toMatch(/No fix/);
    const step = (nowMs: number, isHeard: boolean, rangeM = 30) => {
      if (nowMs % 1000 === 0)
        lap.addFix({ kind: 'fix', ...movedBy(SITE, 100, rangeM) }, nowMs, true);
      const beam = lap.next(nowMs);
      const rssiDbm = isHeard ? Math.round(beam.gainsDb[40] - 60) : undefined;
      lap.addReading({ beam, rssiDbm, origin: 'polled' }, nowMs);
      return lap.next(nowMs);
    };
    for (const n of indices(100)) step(100 * n, true);
    expect(lap.view(10_000).isTracking).toBe(false);
    expect(Math.abs(turnDeg(40, step(10_000, false).azimuthDeg))).toBeLessThan(25);
    expect(lap.view(10_000).isTracking).toBe(true);
    step(10_100, true);
    expect(lap.view(10_100).isTracking).toBe(false);
    step(11_000, true, 4);
    expect(lap.view(11_000).advice).toMatch(/too near/);
  });
});

it("has the slopes that differences give in a drive's own unknowns", () => {
  const { file, setup } = lapped({ share: 0.02 });
  const instrument = driveInstrument(
    { response: { weight: 0.3, delay: 2 }, whitening: [1, -0.6, -0.4] },
    HEADING_DEG,
  );
  const readings = readFieldReadings(file, 7).readings as DriveReading[];
  const sites = stretchesOf(seriesOf(readings), instrument.leadCount!);
  const expansion = new Expansion(new TrialModels(setup()).response, builtNearDrawing(7, 2412));
  const elements = { priors: indices(7).map(() => varicapNear(NOMINAL_DIODE)), lines: indices(7) };
  const { predictor } = startAt(new Predictor(instrument, expansion, elements), sites);
  const random = new Random(1);
  const at = new Float64Array(predictor.count).map(() => random.normal(0.3));
  const slopes = predictor.jacobian(sites, at);
  for (let j = predictor.antennaCount; j < predictor.count; j++) {
    const [up, down] = [1e-6, -1e-6].map((step) =>
      predictor.residuals(sites, at.with(j, at[j] + step)),
    );
    const errors = [...up].map((_, n) =>
      Math.abs(slopes[n * predictor.count + j] - (up[n] - down[n]) / 2e-6),
    );
    expect(mean(errors)).toBeLessThan(1e-3);
  }
});

it("puts a drive's rows back in the order of their times", () => {
  const { file } = lapped({ share: 0.02 });
  const [header, ...rows] = file.text.trim().split('\n');
  const text = [header, ...new Random(1).shuffled(rows)].join('\n');
  expect(readFieldReadings({ ...file, text }, 7)).toEqual(readFieldReadings(file, 7));
});

it('sends the robot on its way round, and ends after a lap with a gap in it', () => {
  const coverage = new Coverage(0);
  const drive = (fromDeg: number, toDeg: number, isHeard = true) => {
    for (let deg = fromDeg; deg > toDeg; deg -= 0.5) {
      coverage.pass(deg);
      if (isHeard) coverage.add(deg);
    }
  };
  drive(49.9, -50);
  expect(coverage.nextTurnDeg(315)).toBe(-10);
  drive(-50, -100, false);
  drive(-100, -300);
  expect(coverage.isComplete).toBe(false);
  drive(-300, -312);
  expect(coverage.isComplete).toBe(true);
});

it('joins unsure directions into arcs, across north too', () => {
  expect(unsureArcs([0.9, 0.1, 0.5, 0.1, 0.1, 0.6], 0)).toEqual([
    { fromDeg: 90, toDeg: 150, shortfallDb: 0.5 },
    { fromDeg: 270, toDeg: 30, shortfallDb: 0.9 },
  ]);
});
