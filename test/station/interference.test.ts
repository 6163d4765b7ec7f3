import { expect, it, onTestFinished } from 'vitest';
import { turnDeg } from '../../common/angles.js';
import { fromDb, mean, toDb } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { Commands } from '../../src/station/commands.js';
import { DEMO_INTERFERER_DEG, demoWorld } from '../../src/station/demo.js';
import { stateOf } from '../../src/station/state.js';
import { Station, type StationOptions } from '../../src/station/station.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { SITE } from '../support/places.js';
import { idealHome } from '../support/homes.js';
import { inlineWorker } from '../support/workers.js';

async function started(site: object, options: StationOptions = {}) {
  const clock = new ManualClock();
  const finished = <T>(work: Promise<T>) => clock.finished(work);
  const { home } = idealHome({ site: { ...SITE, headingDeg: 0, ...site } });
  const station = await finished(
    Station.start(home, { clock, newWorker: inlineWorker, ...options }),
  );
  onTestFinished(() => finished(station.close()));
  return { clock, station, finished };
}

it('nulls a posted interferer at its true bearing, and takes an unknown noise for none', async () => {
  const { clock, station, finished } = await started({ headingDeg: 40 });
  const random = new Random(1);
  await finished(new Commands(station).setMode('signal'));
  for (const unknownDbm of [0, -127])
    await finished(station.senses.postReading(-60, undefined, unknownDbm));
  expect(stateOf(station).interference).toBeNull();
  const sinrsDb: number[] = [];
  for (let n = 0; n < 300; n++) {
    await clock.advance(5);
    const patternDbi = stateOf(station).patternDbi!;
    const [rssiDbm, otherDbm] = [
      -65 + patternDbi[10],
      toDb(fromDb(-95) + fromDb(-77 + patternDbi[130])),
    ];
    sinrsDb.push(rssiDbm - otherDbm);
    await finished(
      station.senses.postReading(
        rssiDbm + random.normal(1.5),
        undefined,
        otherDbm + random.normal(1.5),
      ),
    );
  }
  const { interferers, wonDb } = stateOf(station).interference!;
  expect(Math.abs(turnDeg(130, interferers[0].bearingDeg))).toBeLessThan(8);
  expect(wonDb).toBeGreaterThan(5);
  expect(mean(sinrsDb.slice(-100))).toBeGreaterThan(35);

  const { tracking } = station.config;
  await finished(station.configure({ tracking: { ...tracking, adapt: false } }));
  expect(stateOf(station)).toMatchObject({
    track: { basis: 'signal' },
    interference: { isAdapted: false, interferers },
  });
});

it("finds the demonstration's interferer with no help", async () => {
  const { clock, station } = await started(
    { latitudeDeg: 38.72, longitudeDeg: -9.19 },
    { world: demoWorld },
  );
  for (let n = 0; n < 400; n++) await clock.advance(50);
  const [strongest] = stateOf(station).interference!.interferers;
  expect(Math.abs(turnDeg(DEMO_INTERFERER_DEG, strongest.bearingDeg))).toBeLessThan(20);
});
