import { expect, it } from 'vitest';
import { turnDeg } from '../../common/angles.js';
import { Built, byOwnSolver } from '../support/built.js';
import { eventually, usePage } from '../support/operator.js';
import { Espar } from '../support/program.js';

const { installed, open } = usePage();

it('sets the heading from a compass and by the robot in the beam, and trades gain for a low rear', async () => {
  const espar = await installed();
  espar.configure({ site: { declinationDeg: -15 } });
  const station = await espar.serve();
  await station.api.put('beam', { bearingDeg: 100 });
  const operator = await open(station.url, 'phone');
  await operator.touch(operator.page.getByText('Low rear'));
  await eventually(station.state).toMatchObject({ bearingDeg: 100, beam: { lowRear: true } });

  await operator.go('Set up');
  await operator.fill('Heading, °', '10');
  await operator.touch(operator.page.getByText('Magnetic', { exact: true }));
  await operator.press('Save the heading');
  await operator.sees('faces 355.0° from true north');

  await operator.fill("Robot's true bearing", '135');
  await operator.press('It is in the beam');
  await operator.sees('faces 30.0° from true north');
  expect(await station.state()).toMatchObject({ bearingDeg: 135, beam: { azimuthDeg: 105 } });
});

it('takes the site from the robot, and fixes and clears a target', async () => {
  const station = await (await installed()).serve();
  const operator = await open(station.url, 'phone', /400/);
  await operator.go('Set up');
  await operator.press('Take it from the robot');
  await operator.sees('no fresh fix', operator.region('Site'));
  await station.api.post('target', { latitudeDeg: 40, longitudeDeg: -8 });
  await operator.press('Take it from the robot');
  await eventually(station.state).toMatchObject({ site: { latitudeDeg: 40, longitudeDeg: -8 } });

  await operator.fill('North, °', '39.999');
  await operator.fill('East, °', '-8');
  await operator.press('Steer at this target');
  await operator.sees('180°, 111 m', operator.region('Fixed target'));
  expect(await station.state()).toMatchObject({ beam: { bearingDeg: 180 } });
  await operator.press('Clear the target');
  await eventually(station.state).toMatchObject({ target: null, beam: { widthDeg: 360 } });
});

it('takes the heading from an uploaded fit, compares and uses it, and says when there is nothing to change', async () => {
  const station = await (await installed()).serve();
  const operator = await open(station.url, 'desktop');
  const { name, text } = new Built(1, byOwnSolver).linkFile({ headingDeg: 200 });
  const upload = async () => {
    await operator.press('From a file');
    const file = { name, mimeType: 'text/csv', buffer: Buffer.from(text) };
    await operator.page.getByLabel('File of readings').setInputFiles(file);
    await operator.press('Upload and fit');
  };
  await operator.go('Calibrate');
  await upload();
  await operator.press(/^Set the heading to/);
  await eventually(async () =>
    Math.abs(turnDeg(200, (await station.state()).site.headingDeg)),
  ).toBeLessThan(2.5);
  await operator.press('Close');

  await operator.press('Compare Calibration 1');
  await operator.sees('From the nominal diode to calibration 1', operator.region('History'));
  await operator.press('Use Calibration 1');
  await eventually(station.state).toMatchObject({ calibration: 1 });

  await upload();
  await operator.sees('The present calibration is still good. There is nothing to change.');
});

it('marks the robot while the heading is wrong, and no longer once it is set', async () => {
  const station = await new Espar().serve('--demo');
  await station.api.put('site', { headingDeg: 70 });
  const operator = await open(station.url, 'phone');
  const unsure = operator.page.locator('[data-mark=robot] .unsure');
  await operator.sees('heading wrong', operator.region('Compass'));
  expect(await unsure.count()).toBe(1);
  await operator.go('Link');
  await operator.sees('does not point where it is drawn', operator.region('Robot'));

  await station.api.put('site', { headingDeg: 0 });
  await operator.go('Steer');
  await operator.sees(/±\d+°/, operator.region('Compass'));
  expect(await unsure.count()).toBe(0);
});
