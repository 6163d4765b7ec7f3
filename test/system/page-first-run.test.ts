import { expect, it, onTestFinished } from 'vitest';
import { edited } from '../boards/rig.js';
import { I2cIntercept } from '../support/i2c-intercept.js';
import { EAST, mockRobot, SITE } from '../support/mock-robot.js';
import { eventually, usePage, type Operator } from '../support/operator.js';
import { Espar } from '../support/program.js';
import { scanTerminal } from '../support/qr.js';
import { OWN_BUS } from '../support/systemd.js';

const { installed, open } = usePage();

const choose = (operator: Operator, label: string, value: string) =>
  operator.page.getByLabel(label, { exact: true }).selectOption(value);

/** Nothing is wider than the screen, and every control is large enough for a glove. */
async function expectUsable({ page }: Operator, name: string) {
  const faults = await page.evaluate(`[
    ...[...document.querySelectorAll('main :is(button, select, input:not([type=checkbox]), .tick)')]
      .map((one) => [one.outerHTML, one.getBoundingClientRect()])
      .filter(([, { width, height }]) => width > 0 && Math.min(width, height) < 47.5),
    ...(document.documentElement.scrollWidth > 360 ? ['too wide'] : []),
  ]`);
  expect(faults, name).toEqual([]);
}

it('leads by touch from an empty home to tracking a robot', async () => {
  const robot = await mockRobot('mavlink', SITE);
  const station = await new Espar().serve();
  const operator = await open(station.url, 'phone', /status of 400/);
  await operator.sees('Next step Board');
  const rose = (await operator.rose.boundingBox())!;
  expect(rose.y + rose.height).toBeLessThan(
    (await operator.page.getByRole('navigation').boundingBox())!.y,
  );
  // A new station is in auto mode, which would leave the last tap nothing to show.
  await station.api.put('mode', { mode: 'manual' });
  await expectUsable(operator, 'pointer');

  await operator.press(/Next step\s*Board/);
  await operator.press('Stay simulated');
  await operator.sees('Board. Simulated');
  await expectUsable(operator, 'board');
  await operator.press('Next step');
  await operator.sees('Step 3 of 7');
  await expectUsable(operator, 'site');
  await operator.press('Skip this step');

  await operator.press('Add: Signal level');
  await choose(operator, 'Kind', 'typed');
  await operator.page.getByRole('textbox', { name: 'Source' }).fill('iw:wlan1');
  await operator.press('Save');
  await operator.sees('run: espar sources --signal iw:wlan1');
  await expectUsable(operator, 'refused');
  await operator.press('Cancel');
  await operator.press("Add: Robot's position");
  await operator.fill('Listen on', '127.0.0.1');
  await operator.fill('Port', String(robot.port));
  await operator.press('Test');
  await operator.sees('The last position was 38.72°, -9.19°');
  await expectUsable(operator, 'tested');
  expect((await station.api.get('sources')).robot).toBeNull();
  await operator.press('Save');
  await operator.sees(/Receiving\. Live/, operator.region('Sources'));
  await expectUsable(operator, 'sources');
  await operator.press('Next step');
  await operator.press('Take it from the robot');
  await operator.sees('Site. 38.72°, -9.19°');
  await operator.press('Next step');

  await operator.fill('Heading, °', '30');
  await operator.press('Save the heading');
  await operator.sees('Heading. The front mark faces 30°');
  await expectUsable(operator, 'heading');
  await operator.press('Next step');
  await operator.sees('Step 6 of 7');
  await expectUsable(operator, 'calibration');
  await operator.press('Skip this step');
  robot.at = EAST;
  await operator.sees('Step 7 of 7');
  await expectUsable(operator, 'tracking');
  await operator.press('Start tracking');
  await operator.rose.waitFor();
  await eventually(station.state).toMatchObject({
    mode: 'auto',
    bearingDeg: expect.closeTo(90, 0),
    beam: { azimuthDeg: expect.closeTo(60, -1) },
  });
  expect(await operator.button(/Next step|First run/).count()).toBe(0);

  await operator.go('Set up');
  await operator.press("Remove: Robot's position");
  await expectUsable(operator, 'setup');
  await operator.press("Yes, remove: Robot's position");
  await eventually(async () => (await station.state()).sources).toEqual([]);
});

it('keeps the rose still when the steps change, and stays dismissed', async () => {
  const station = await (await installed()).serve();
  const operator = await open(station.url, 'phone');
  await operator.sees('Next step Site');
  const before = await operator.rose.boundingBox();
  await station.api.put('setup', { skip: ['sources', 'heading', 'calibration'] });
  await station.api.put('site', SITE);
  await operator.sees('All done');
  expect(await operator.rose.boundingBox()).toEqual(before);

  const other = await (await installed()).serve();
  const second = await open(other.url, 'phone');
  await second.press('Stop reminding me');
  await eventually(() => other.api.get('setup')).toMatchObject({ next: 'site', isDismissed: true });
  await second.page.reload();
  await second.rose.waitFor();
  expect(await second.button(/Next step/).count()).toBe(0);
});

it('chooses a real board and trims it, through a typo and a reload', async () => {
  const bus = await I2cIntercept.start(edited('dac7678', OWN_BUS));
  bus.circuit.distort = (volts) => volts.map((one, k) => one * (1 + 0.01 * k));
  const station = await (await installed(bus.env)).serve();
  onTestFinished(async () => {
    await station.stop();
    await bus.close();
  });
  const operator = await open(station.url, 'phone', /status of 400/);
  await operator.go('Set up');
  await operator.press(/^Board/);
  await choose(operator, 'Profile', 'dac7678');
  await operator.fill('I²C bus', OWN_BUS.bus.device.split('-')[1]);
  await operator.press('Use this board');
  await operator.sees('Disconnect the diodes');
  await operator.touch(operator.page.getByLabel('The diodes are disconnected'));
  await operator.press('Use this board');
  await operator.sees('The profile dac7678 is stored');
  await expectUsable(operator, 'real-board');
  expect(bus.circuit.diodeVolts()).toEqual([0, 0, 0, 0, 0, 0, 0]);

  await operator.press('Next step');
  await operator.press('Start metering');
  const enter = async (element: number, askedV: number, slipV = 0) => {
    await operator.sees(new RegExp(`Element ${element} is set to ${askedV}\\.00 V`));
    await operator.fill(
      'The meter reads',
      (bus.circuit.diodeVolts()[element - 1] + slipV).toFixed(2),
    );
    await operator.press('Enter');
  };
  await enter(1, 2, 18);
  await operator.sees('too far off to trim');
  await enter(1, 2);
  // This slip shows only against the third reading.
  await enter(1, 10, -1);
  await enter(1, 18);
  await operator.sees('off the line');
  await expectUsable(operator, 'trim');
  await operator.press(/Element 1, middle/);
  await enter(1, 10);
  await operator.sees('Element 1 is set to 18');
  await station.api.put('bias', { volts: [1, 1, 1, 1, 1, 1, 1] });
  await operator.sees('The outputs have moved');
  await operator.page.reload();
  await operator.press(/^Meter and trim/);
  await operator.press('Go on metering');
  await enter(1, 18);
  for (const element of [2, 3, 4, 5, 6, 7])
    for (const askedV of [2, 10, 18]) await enter(element, askedV);
  await operator.button('Store the trim').waitFor();
  await expectUsable(operator, 'metered');
  await operator.press('Store the trim');
  await operator.sees('The trim is stored');
  await expectUsable(operator, 'trimmed');
  await station.api.put('bias', { volts: [20, 20, 20, 20, 20, 20, 20] });
  for (const volts of bus.circuit.diodeVolts()) expect(Math.abs(volts - 20)).toBeLessThan(0.03);
  await operator.press('Next step');
  await operator.sees('Step 3 of 7');
});

it('signs a phone in by the printed QR code, which serves once', async () => {
  const espar = await installed();
  const station = await espar.serve('--require-token');
  const { token } = await espar.json('token');
  const scan = async () =>
    scanTerminal((await espar.run('token --address 127.0.0.1')).stdout, 'dark')!;
  const [first, second] = [
    await open(station.url, 'phone', /status of 40[01]/),
    await open(station.url, 'phone', /status of 40[01]/),
  ];
  const url = await scan();
  await first.page.goto('about:blank');
  await first.page.goto(url);
  await first.sees('Next step Site');
  expect(first.page.url()).toBe(`${station.url}/`);
  const devTools = await first.page.context().newCDPSession(first.page);
  const { entries } = await devTools.send('Page.getNavigationHistory');
  expect(entries.map((entry) => entry.url).join()).not.toContain('sign-in');
  expect(JSON.stringify(entries)).not.toContain(token);

  await second.sees('needs its token');
  await second.page.goto(url);
  await second.sees('That QR code has been used');
  await expectUsable(second, 'sign-in');
  await second.page.goto(await scan());
  await second.sees('Next step Site');
});
