import { describe, expect, it } from 'vitest';
import { NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { startAt } from '../../calibration/field/descent.js';
import { Expansion } from '../../calibration/field/expansion.js';
import { FEED_INSTRUMENT } from '../../calibration/field/feed-instrument.js';
import { sitesOf, type Instrument } from '../../calibration/field/instrument.js';
import { linkInstrument } from '../../calibration/field/link-instrument.js';
import { Predictor } from '../../calibration/field/predictor.js';
import { builtNearDrawing, stuckNear, varicapNear } from '../../calibration/field/priors.js';
import { readFieldReadings, type Reading } from '../../calibration/field/readings.js';
import { turnDeg } from '../../common/angles.js';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { calibrationIds } from '../../src/home/calibration-store.js';
import { Rig } from '../../src/model/rig.js';
import { TrialModels } from '../../src/model/trial-models.js';
import { randomPlace } from '../../src/simulation/place.js';
import { fitReadings } from '../../src/tasks/calibrate/outcome.js';
import { checkReadings } from '../../src/tasks/calibrate/run.js';
import { Built, byOwnSolver } from '../support/built.js';
import { idealHome } from '../support/homes.js';

// These antennas share the fit's solver. The system tests and the benchmark judge it by nec2c.
const built = (seed: number) => new Built(seed, byOwnSolver);

describe('the predictor', () => {
  it.each(['feed', 'link', 'reflections'])('has the slopes that differences give: %s', (method) => {
    const file =
      method === 'feed' ? built(1).feedFile({ count: 4 }) : built(1).linkFile({ count: 6 });
    const instrument = (
      method === 'feed' ? FEED_INSTRUMENT : linkInstrument(method === 'link' ? 0 : 0.01)
    ) as Instrument<Reading>;
    const sites = sitesOf<Reading>(readFieldReadings(file, 7).readings);
    const expansion = new Expansion(
      new TrialModels(idealHome().setup()).response,
      builtNearDrawing(7, 2412),
    );
    const priors = indices(7).map((k) =>
      k === 2 ? stuckNear(-30, 2412) : varicapNear(NOMINAL_DIODE),
    );
    const { predictor } = startAt(
      new Predictor(instrument, expansion, { priors, lines: [1, 0, 2, 3, 4, 5, 6] }),
      sites,
    );
    const random = new Random(1);
    const at = new Float64Array(predictor.count).map((_, j) =>
      j < expansion.build.count ? 0 : random.normal(0.3),
    );
    const slopes = predictor.jacobian(sites, at);
    at.forEach((unknown, j) => {
      // The antenna's slopes leave out the late echoes, so only the instrument's own are exact with them.
      if (method === 'reflections' && j < predictor.antennaCount) return;
      const [up, down] = [1e-5, -1e-5].map((step) =>
        predictor.residuals(sites, at.with(j, unknown + step)),
      );
      up.forEach((_, n) => {
        const difference = (up[n] - down[n]) / 2e-5;
        expect(Math.abs(slopes[n * predictor.count + j] - difference)).toBeLessThan(
          1e-3 * Math.abs(difference) + (method === 'feed' ? 1e-6 : 5e-3),
        );
      });
    });
  });
});

describe('a fit', () => {
  it('recovers an antenna from reflections of which 5% are wild, and is not redone for nothing', () => {
    const { setup } = idealHome();
    const antenna = built(2);
    const file = antenna.feedFile({ outlierShare: 0.05 });
    const before = antenna.shortfallDb(new Rig(setup()).antenna);
    expect(checkReadings(new Rig(setup()), antenna.feedFile({ count: 20 })).shouldRecalibrate).toBe(
      true,
    );

    const outcome = fitReadings(setup(), file);
    const after = antenna.shortfallDb(new Rig(setup()).antenna);
    expect(outcome).toMatchObject({ calibration: 1, activated: true, faults: [] });
    expect(outcome.warnings.join()).toMatch(/wild readings were set aside/);
    expect(after.meanDb).toBeLessThan(0.15);
    expect(after.worstDb).toBeLessThan(0.4);
    // The gain that it promises is the gain that it brings.
    expect(outcome.gain!.after.meanGainDbi - outcome.gain!.before.meanGainDbi).toBeCloseTo(
      before.meanDb - after.meanDb,
      0,
    );
    expect(checkReadings(new Rig(setup()), antenna.feedFile({ count: 20 })).shouldRecalibrate).toBe(
      false,
    );

    expect(fitReadings(setup(), file)).toMatchObject({
      calibration: null,
      refusal: { code: 'FIT_NO_BETTER' },
    });
    expect(setup().config.calibration).toBe(1);

    antenna.fault = (volts, loadsFor) => loadsFor(volts.with(3, 0.6 * volts[3]));
    expect(checkReadings(new Rig(setup()), antenna.feedFile({ count: 20 })).shouldRecalibrate).toBe(
      true,
    );
  });

  it('finds the heading from signal strength, and sets it only if asked', () => {
    const { setup } = idealHome();
    const antenna = built(3);
    const outcome = fitReadings(setup(), antenna.linkFile({ headingDeg: 150, count: 450 }), {
      setHeading: true,
    });
    expect(Math.abs(turnDeg(150, outcome.headingDeg!))).toBeLessThan(2.5);
    expect(setup().config.site.headingDeg).toBe(outcome.headingDeg);
    expect(antenna.shortfallDb(new Rig(setup()).antenna).meanDb).toBeLessThan(0.3);
  });

  it('allows for reflections at parked bearings, and says that a lap would do better', () => {
    const { setup } = idealHome();
    const antenna = built(3);
    const place = { ...randomPlace('yard', 3), ricianDb: 5 };
    const outcome = fitReadings(setup(), antenna.linkFileIn(place, { headingDeg: 150 }));
    expect(outcome.warnings.join()).toMatch(/Reflections here.*A lap would do better/);
    expect(Math.abs(turnDeg(150, outcome.headingDeg!))).toBeLessThan(
      3 * outcome.headingUncertaintyDeg!,
    );
    expect(antenna.shortfallDb(new Rig(setup()).antenna).meanDb).toBeLessThan(
      3 * outcome.gain!.doubtDb,
    );
  });

  it('names a dead element, and steers round it', () => {
    const { setup } = idealHome();
    const antenna = built(4);
    antenna.fault = (volts, loadsFor) => loadsFor(volts).with(4, { re: 1, im: -1e5 });
    const outcome = fitReadings(setup(), antenna.feedFile({ count: 100 }));
    expect(outcome).toMatchObject({ activated: true, faults: [{ kind: 'dead', elements: [5] }] });
    const beam = new Rig(setup()).table().beam(200);
    expect(antenna.realizedDbi(beam.volts, 200)).toBeCloseTo(beam.realizedGainDbi, 0);
  });

  it.each([
    [
      'swapped wires',
      (v: number[]) => v.with(1, v[5]).with(5, v[1]),
      'FIT_MISWIRED',
      /Elements 2 and 6 are swapped/,
    ],
    [
      'readings that ignore the bias',
      (v: number[]) => v.map(() => 7),
      'FIT_IGNORES_BIAS',
      /do not follow the bias/,
    ],
  ])('refuses %s, and stores nothing', (_, rewire, code, message) => {
    const { home, setup } = idealHome();
    const antenna = built(5);
    antenna.fault = (volts, loadsFor) => loadsFor(rewire(volts));
    const { refusal } = fitReadings(setup(), antenna.feedFile({ count: 100 }));
    expect(refusal).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(calibrationIds(home)).toEqual([]);
  });

  it('refuses at once readings that cannot tell', () => {
    const setup = idealHome().setup();
    const { name, text } = built(6).feedFile({ count: 60 });
    const refusal = (changed: string) => () => fitReadings(setup, { name, text: changed });
    expect(() => fitReadings(setup, built(6).feedFile({ count: 30 }))).toThrow(
      /Too few readings: 30/,
    );
    expect(() => fitReadings(setup, built(6).linkFile({ count: 90 }))).toThrow(/at least 140/);
    expect(refusal(text.replace(/^(2412,[^,]*,)[^,]*/gm, '$15'))).toThrow(
      /element 2 hardly varies/,
    );
    expect(refusal(text.replace('s11_re,s11_im', 're,im'))).toThrow(
      /line 1: .*needs either s11_re/,
    );
    expect(refusal(text.replace('v7,', 'v7,v8,'))).toThrow(/column v8, but this antenna has 7/);
    expect(refusal(text.replace(/\n2412,[^,]*/, '\n2412,25'))).toThrow(/line 2: v1 is 25/);
  });
});
