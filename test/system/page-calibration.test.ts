import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { BUILT_IN_ANTENNAS } from '../../src/antenna/antenna.js';
import { randomDiode } from '../support/antennas.js';
import { Built, byOwnSolver } from '../support/built.js';
import { Drive, postLap } from '../support/laps.js';
import { benchCsvOf } from '../support/measurements.js';
import { eventually, SCREEN_NAMES, usePage, type Operator } from '../support/operator.js';
import { SITE } from '../support/places.js';

const { installed, open } = usePage();

const MARKUP = '<img src=x onerror=alert(1)><b>bold';

async function atCalibrate(screen: Operator['screen'], provoked?: RegExp) {
  const station = await (await installed()).serve();
  await station.api.put('beam', { bearingDeg: 100 });
  const operator = await open(station.url, screen, provoked);
  await operator.go('Calibrate');
  return { station, operator };
}

async function upload(operator: Operator, name: string, text: string) {
  const file = { name, mimeType: 'text/csv', buffer: Buffer.from(text) };
  await operator.page.getByLabel('File of readings').setInputFiles(file);
  await operator.press('Upload and fit');
}

it('guides a lap on a phone, ends with three quarters of one, and takes its heading', async () => {
  const { station, operator } = await atCalibrate('phone', /400/);
  await operator.press('One lap');
  await operator.press('Start');
  await operator.sees(/needs the antenna's own position/);
  await station.api.put('site', SITE);
  await operator.press('Start');
  await operator.sees('No fix is coming from the robot.');
  await operator.press('Finish with this arc');
  await operator.sees(/only 0 readings/);

  const antenna = new Built(3, byOwnSolver, BUILT_IN_ANTENNAS[(await station.state()).antenna]);
  await postLap(station.api, antenna, new Drive(2, { headingDeg: 70 }), { untilS: 135 });
  await operator.sees(/Drive (anti)?clockwise, to \d+°.* 2\d of 36 sectors/);
  const ring = operator.page.getByRole('img', { name: 'Bearings covered' });
  expect(await ring.locator('.covered').count()).toBeGreaterThan(18);
  await operator.press('Finish with this arc');
  await operator.page
    .getByRole('button', { name: /^Set the heading to/ })
    .click({ timeout: 90_000 });
  await eventually(async () => (await station.state()).site.headingDeg).toBeCloseTo(70, -1);
  await operator.press('Accept');
  await operator.sees(
    /stays if you roll back. The heading before it was 0.0°/,
    operator.region('History'),
  );
});

describe.each(SCREEN_NAMES)('on a %s', (screen) => {
  it('calibrates at the feed after a cancelled try, accepts, and rolls back', async () => {
    const { station, operator } = await atCalibrate(screen);
    const volts = async () => (await station.state()).beam?.volts;
    const nominalV = await volts();
    await operator.fill('Readings', '100');
    await operator.press('Start');
    await operator.sees('Connect the analyser');
    await operator.press('Cancel');
    await operator.sees('Cancelled.');

    await operator.press('Start');
    await operator.press('Continue');
    const result = operator.region('Result');
    await operator.sees(/simulated.*not in use until you accept it/, result);
    await operator.sees(/Average [\d.]+ [\d.]+ \+[\d.]+ dB.*Readings 100/, result);
    for (const name of [/^Load of each element/, /^Residuals/, /^Predicted gain/]) {
      expect(await result.getByRole('img', { name }).locator('.trace').count()).toBeGreaterThan(1);
    }
    await operator.sees(
      /What to trim for 2412 MHz.*would win.*For the whole band.*rehearsal, for an? .*ground.*--apply.*init --antenna/,
      result,
    );
    expect(await volts()).toEqual(nominalV);

    await operator.press('Accept');
    await operator.sees(/^Simulated Live$/, operator.flags);
    await eventually(volts).not.toEqual(nominalV);
    await operator.press('Roll back');
    await operator.sees('Uncalibrated', operator.flags);
    await eventually(volts).toEqual(nominalV);
    await operator.press('Close');
    await operator.sees(
      /Calibration 1 At the feed.*Nominal diodes.* In use/,
      operator.region('History'),
    );
  });

  it('says why a file is bad, and keeps markup in a name or a note as text', async () => {
    const { station, operator } = await atCalibrate(screen);
    const alert = operator.page.getByRole('alert');
    await operator.press('From a file');
    await upload(operator, 'huge.csv', ' '.repeat(3 * 2 ** 20 + 1));
    await operator.sees('huge.csv is over 3 MiB', alert);
    await upload(
      operator,
      `${MARKUP}.csv`,
      'element,volts,frequency_mhz,reactance_ohm\n1,many,2412,-4\n',
    );
    await operator.sees(/Nothing was calibrated.*line 2.*volts/, alert);
    await operator.sees(`${MARKUP}.csv`, alert);
    expect(await station.api.get('calibrations')).toEqual({ calibrations: [] });

    const random = new Random(1);
    await operator.fill('Note', `${MARKUP} note`);
    await upload(operator, `${MARKUP}.csv`, benchCsvOf(indices(7).map(() => randomDiode(random))));
    await operator.sees(`${MARKUP}.csv ${MARKUP} note`, operator.region('History'));
    await operator.sees(/Elements, as measured.*Predicted gain, dBi/, operator.region('Result'));
    expect(await operator.page.locator('main :is(img, b)').count()).toBe(0);
  });
});

it('guides a run over the air, a check, and a run on the bench', async () => {
  const { operator } = await atCalibrate('phone');
  await operator.press('Over the air');
  await operator.fill('Bearings', '20 140, 260');
  await operator.fill('Readings', '300');
  await operator.press('Start');
  for (const bearingDeg of [20, 140, 260]) {
    await operator.sees(`about ${bearingDeg}°`);
    await operator.fill('Parked at', String(bearingDeg + 3));
    await operator.press('Continue');
  }
  await operator.sees(/over the air, simulated.*Heading found/, operator.region('Result'));
  await operator.press('Close');

  await operator.press('At the feed');
  await operator.press('Quick check');
  await operator.press('Continue');
  await operator.sees(/Recalibrate\. The model misses 20 simulated readings/);

  await operator.press('On the bench');
  await operator.fill('Elements', '3');
  await operator.press('Start');
  await operator.sees('Short the fixture');
  await operator.press('Continue');
  await operator.sees('Unscrew rod 3');
  await operator.press('Continue');
  await operator.sees(/on the bench, simulated.*Elements, as measured/, operator.region('Result'));
});
