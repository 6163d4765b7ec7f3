import { expect, it, onTestFinished } from 'vitest';
import { indices } from '../../common/numbers.js';
import { calibrationIds, rodsDigest, storeCalibration } from '../../src/home/calibration-store.js';
import { fieldPattern } from '../../src/simulation/channel.js';
import { SimulatedLink } from '../../src/simulation/link.js';
import { pointAt, randomPlace } from '../../src/simulation/place.js';
import { Commands } from '../../src/station/commands.js';
import { stateOf } from '../../src/station/state.js';
import { Station } from '../../src/station/station.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { IDEAL, nominalCurves } from '../support/antennas.js';
import { brokenPoint } from '../support/damage.js';
import { idealHome } from '../support/homes.js';
import { SITE } from '../support/places.js';
import { inlineWorker } from '../support/workers.js';

it('shows a dead element in the state, leaves the calibration alone, and starts afresh with a new one', async () => {
  const { home } = idealHome({ site: { ...SITE, headingDeg: 0 }, calibration: 1 });
  const rods = indices(8).map(() => ({ heightMm: 0, frontMm: 0, rightMm: 0 }));
  const calibrate = (series: number) =>
    storeCalibration(
      home,
      {
        curves: nominalCurves(),
        corrections: { rods, match: { series, shunt: 1 } },
        date: '2026-01-01',
        method: 'feed',
        source: 'test',
        readingCount: 0,
        residual: 0,
        rods: rodsDigest(IDEAL),
      },
      '',
    );
  calibrate(1);
  const clock = new ManualClock();
  const station = await clock.finished(Station.start(home, { clock, newWorker: inlineWorker }));
  onTestFinished(() => clock.finished(station.close()));
  await clock.finished(new Commands(station).setMode('auto'));
  const { antenna } = station.pilot.rig;
  const link = new SimulatedLink({ place: randomPlace('field', 1), frequencyMhz: 2412 });
  const alert = () => stateOf(station).alerts.find(({ code }) => code === 'ELEMENT_FAILED');

  for (let n = 0; n < 12_000 && (n % 10 > 0 || !alert()); n++) {
    const bearingDeg = n / 5;
    await clock.advance(100);
    if (n % 10 === 0) await clock.finished(station.senses.postFix(movedBy(SITE, bearingDeg, 80)));
    await clock.advance(5);
    const point = brokenPoint(antenna, station.keeper.held!.volts, { kind: 'open', element: 3 });
    const rssiDbm = link.read(fieldPattern(point), { timeMs: 100 * n, ...pointAt(bearingDeg, 80) });
    await clock.finished(station.senses.postReading(rssiDbm));
  }
  const message = alert()?.message;
  expect(message).toMatch(/element 4 is dead.*espar calibrate run drive/);
  expect(stateOf(station).warnings).toContain(message);
  expect(stateOf(station).calibration).toBe(1);
  expect(calibrationIds(home)).toEqual([1]);

  await clock.finished(station.configure({ calibration: calibrate(1.01).id }));
  expect(stateOf(station).calibration).toBe(2);
  expect(alert()).toBeUndefined();
});
