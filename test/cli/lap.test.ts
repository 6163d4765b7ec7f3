import { expect, it } from 'vitest';
import { Built, byOwnSolver } from '../support/built.js';
import { Drive, postLap } from '../support/laps.js';
import { SITE } from '../support/places.js';
import { Espar } from '../support/program.js';

it('rehearses a lap, says what becomes of its heading, and keeps that off a real board', async () => {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal --heading 40');
  const { headingDeg, ...outcome } = await espar.json('calibrate run drive --set-heading');
  expect(outcome).toMatchObject({
    method: 'drive',
    simulated: true,
    activated: true,
    isHeadingSet: true,
  });
  expect(headingDeg).not.toBe(40);
  expect(await espar.json('site')).toMatchObject({ headingDeg });

  const again = await espar.run('calibrate fit home/calibrations/0001.csv');
  expect([again.status, again.stdout]).toEqual([1, expect.stringContaining('is still good')]);
  expect((await espar.run('calibrate rollback')).stdout).toMatch(
    /heading stays at .* that calibration 1 found.*espar heading 40/,
  );

  await espar.json('init --channel 6');
  const stored = espar.read('home/config.json');
  expect((await espar.run('init --board dac7678')).stderr).toMatch(/found in a rehearsal/);
  expect(await espar.json('site')).toMatchObject({ headingDeg: 40 });
  // The same holds for a board that is written into the file by hand.
  const { board } = JSON.parse(espar.read('home/config.json'));
  espar.write('home/config.json', { ...JSON.parse(stored), board });
  expect(await espar.json('site')).toMatchObject({ headingDeg: 40 });
  expect((await espar.run('calibrate run drive')).stderr).toMatch(/--robot and --signal/);
  expect((await espar.run('calibrate fit home/calibrations/0001.csv')).stderr).toMatch(
    /readings of a rehearsal/,
  );
});

it('knows the readings of a parked rehearsal in another home folder', async () => {
  const [espar, other] = [new Espar(), new Espar()];
  await espar.json('init --antenna rovim-ideal');
  await espar.json('calibrate run link --yes');
  await other.json('init --antenna rovim-ideal --board dac7678');
  other.write('in.csv', espar.read('home/calibrations/0001.csv'));
  expect((await other.run('calibrate fit in.csv')).stderr).toMatch(/readings of a rehearsal/);
});

it('keeps the heading of a rehearsed sweep off a real board too', async () => {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal --heading 40');
  expect((await espar.json('heading --sweep --robot-bearing 135')).headingDeg).not.toBe(40);
  await espar.json('init --board dac7678');
  expect(await espar.json('site')).toMatchObject({ headingDeg: 40 });
});

it("calibrates by a running station's posted lap, and activates the result", async () => {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal');
  const station = await espar.serve();
  expect(await espar.run('calibrate run drive')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("antenna's own position"),
  });
  await station.api.put('site', SITE);
  const running = espar.json('calibrate run drive --set-heading');
  await expect.poll(async () => (await station.state()).busy, { timeout: 30_000 }).not.toBeNull();
  await postLap(station.api, new Built(3, byOwnSolver), new Drive(2, { headingDeg: 250 }));
  expect(await running).toMatchObject({ activated: true, headingDeg: expect.closeTo(250, -1) });
  expect(await station.state()).toMatchObject({
    calibration: 1,
    site: { headingDeg: expect.closeTo(250, -1) },
  });
});
