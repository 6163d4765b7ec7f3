import { expect, it } from 'vitest';
import { turnDeg } from '../../common/angles.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { Built, byOwnSolver } from '../support/built.js';
import { idealHome } from '../support/homes.js';
import { Drive, postLap } from '../support/laps.js';
import { SITE } from '../support/places.js';
import { serving } from '../support/serving.js';

const PATIENT = { timeout: 60_000 };

it('takes a posted lap, goes on after an interruption, and ends by itself', async () => {
  const { api } = await serving(idealHome({ site: { ...SITE, headingDeg: 0 } }).home);
  const [antenna, drive] = [new Built(3, byOwnSolver), new Drive(2, { headingDeg: 250 })];
  await api.put('beam', { bearingDeg: 77 });
  await api.post('calibration/run', { method: 'drive' });
  await postLap(api, antenna, drive, { untilS: 70 });
  expect(await api.delete('calibration')).toMatchObject({ phase: 'cancelled' });
  expect(await api.get('state')).toMatchObject({ bearingDeg: 77, busy: null });

  await api.post('calibration/run', { method: 'drive' });
  await expect.poll(async () => (await api.get('calibration')).done, PATIENT).toBeGreaterThan(10);
  expect(await postLap(api, antenna, drive, { fromS: 68 })).toBeLessThan(195);
  await expect.poll(async () => (await api.get('calibration')).phase, PATIENT).toBe('done');
  const { outcome } = await api.get('calibration');
  expect(outcome).toMatchObject({
    method: 'drive',
    calibration: 1,
    activated: false,
    simulated: true,
  });
  expect(Math.abs(turnDeg(250, outcome.headingDeg))).toBeLessThan(4);
  expect((await api.post('calibration/heading')).outcome.isHeadingSet).toBe(true);
  expect((await api.get('state')).site.headingDeg).toBe(outcome.headingDeg);
});

it('tracks between the stops of a link calibration, and offers the live bearing', async () => {
  const { home } = idealHome({ site: { ...SITE, headingDeg: 0 } });
  let patternDbi = () => [0];
  const radio = {
    label: 'a radio',
    isSimulated: false,
    isPrompt: true,
    read: async () => patternDbi()[200] - 60,
    close: async () => {},
  };
  const { api, station } = await serving(
    home,
    {},
    {
      sources: { position: () => undefined, signal: () => radio },
      flags: ({ server, sources }) => ({
        server: { ...server, port: 0 },
        sources: { ...sources, signal: { kind: 'proc', interface: 'wlan0' } },
      }),
    },
  );
  patternDbi = () => [...station.senses.beamView!.gainsDb];
  await api.put('beam', { bearingDeg: 20 });
  await api.post('calibration/run', { method: 'link' });
  await api.post('target', movedBy(SITE, 140, 40));
  await expect
    .poll(async () => (await api.get('calibration')).prompt, PATIENT)
    .toMatchObject({ bearingDeg: 10, liveBearingDeg: 140 });
  let goodCount = 0;
  await expect
    .poll(() => (goodCount = patternDbi()[200] > 9 ? goodCount + 1 : 0), PATIENT)
    .toBeGreaterThan(10);
  await api.delete('calibration');
  expect(await api.get('state')).toMatchObject({ bearingDeg: 20, busy: null });
});
