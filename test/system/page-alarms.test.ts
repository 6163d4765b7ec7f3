import { expect, it, onTestFinished } from 'vitest';
import { movedBy } from '../../src/tracking/geodesy.js';
import { Broadcaster } from '../support/loopback.js';
import { nmeaReceiver } from '../support/nmea.js';
import { eventually, usePage, type Operator } from '../support/operator.js';

const { installed, open } = usePage();

const SITE = { latitudeDeg: 38.72, longitudeDeg: -9.19 };
const ROBOT = movedBy(SITE, 120, 80);

/** Runs in the page: counts the alarms that are sounding, and notes each pitch of the tone. */
const LISTEN = `(() => {
  Object.assign(window, { soundingCount: 0, pitchesHz: [] });
  const spy = (type, name, note) => {
    const real = type.prototype[name];
    type.prototype[name] = function (...given) { note(...given); return real.apply(this, given); };
  };
  spy(AudioBufferSourceNode, 'start', () => soundingCount++);
  spy(AudioBufferSourceNode, 'stop', () => soundingCount--);
  spy(AudioParam, 'setTargetAtTime', (value) => value > 1 && pitchesHz.push(value));
  document.addEventListener('paste', (event) => (window.pasted = event.clipboardData.getData('text')));
})()`;

/** A station that tracks a parked robot, whose receiver is on loopback. */
async function tracking(provoked?: RegExp) {
  const [receiver, epoch] = [await new Broadcaster().start(), nmeaReceiver()];
  const robot = { isOn: true };
  const timer = setInterval(() => robot.isOn && receiver.send(epoch(ROBOT)), 500);
  onTestFinished(() => (clearInterval(timer), receiver.stop()));
  const espar = await installed();
  espar.configure({ site: SITE });
  const station = await espar.serve('--robot', `nmea+tcp://127.0.0.1:${receiver.port}`);
  await station.api.put('mode', { mode: 'auto' });
  const operator = await open(station.url, 'phone', provoked);
  await operator.page.evaluate(LISTEN);
  await operator.sees('Following the robot by position.');
  return { espar, station, operator, robot };
}

const placesOf = async ({ page }: Operator) =>
  Promise.all(
    (await page.locator('main :is(button, .dial)').all()).map((one) => one.boundingBox()),
  );

it('sounds for a lost robot on every view, moves no control, and keeps where it was', async () => {
  const { station, operator, robot } = await tracking();
  const { page } = operator;
  const sounding = () => eventually(() => page.evaluate('soundingCount'));
  const alarm = page.getByRole('alert');
  await operator.press('Sound the alarms');
  await operator.button('Mute the alarms').waitFor();
  const places = await placesOf(operator);

  robot.isOn = false;
  await operator.sees('Robot lost', alarm);
  await sounding().toBe(1);
  expect(await page.title()).toBe('⚠ Robot lost · Steer · espar');
  expect(await placesOf(operator)).toEqual(places);
  await operator.sees('last bearing Robot 120° lost', operator.region('Compass'));
  expect(await page.locator('body').innerText()).not.toMatch(/following|searching|\bLive/i);

  await operator.press('Mute the alarms');
  await sounding().toBe(0);
  await operator.press('Sound the alarms');
  await sounding().toBe(1);
  for (const view of ['Link', 'Log', 'Calibrate', 'Set up', 'Steer']) {
    await operator.go(view);
    await eventually(() => page.title()).toBe(`⚠ Robot lost · ${view} · espar`);
    await operator.sees('Robot lost', alarm);
  }

  await operator.touch(alarm);
  await sounding().toBe(0);
  await operator.press('Copy');
  await operator.button('Copied').waitFor();
  await page.getByLabel('Bearing, °').press('Control+v');
  const place = `${ROBOT.latitudeDeg.toFixed(6)}, ${ROBOT.longitudeDeg.toFixed(6)}`;
  expect(await page.evaluate('pasted')).toMatch(
    new RegExp(`^${place}\n120°, 80 m, at \\d\\d:\\d\\d:\\d\\d$`),
  );

  robot.isOn = true;
  await operator.sees('Following the robot');
  expect([await alarm.count(), await page.title()]).toEqual([0, 'Steer · espar']);

  // A hidden tab hears the next one too, which sounds though the last was silenced.
  await page.evaluate(`Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'))`);
  await station.api.put('settings', { radio: { transmitPowerDbm: 20 } });
  await eventually(() => page.title()).toBe('⚠ EIRP over the limit · Steer · espar');
  await sounding().toBe(1);
});

it("keeps the robot's last position while the station is gone, and after it has restarted", async () => {
  const { espar, station, operator } = await tracking(/ERR_(CONNECTION|INCOMPLETE|EMPTY)/);
  await station.stop();
  await operator.touch(operator.page.getByRole('alert'));
  await operator.press('Copy');
  await operator.button('Copied').waitFor();
  await espar.serve(`--port=${station.port}`);
  await operator.sees(/Live$/, operator.flags);
  await operator.sees(ROBOT.latitudeDeg.toFixed(6), operator.region('Last seen'));
});

it('scrolls over the rose, asks before it leaves tracking, and undoes that with a tap', async () => {
  const { station, operator } = await tracking();
  const { page } = operator;
  const mode = async () => (await station.state()).mode;
  await operator.swipeUpRose();
  await eventually(() => page.evaluate('scrollY')).toBeGreaterThan(50);
  expect(await operator.button(/^Hold/).count()).toBe(0);

  await operator.tapRose(270);
  await operator.press('Turn 5° clockwise');
  await operator.button(/^Hold 27[456]°$/).waitFor();
  await operator.press('Dismiss');
  await operator.button(/^Hold/).waitFor({ state: 'detached' });
  expect(await mode()).toBe('auto');

  await operator.tapRose(270);
  const { x, y } = (await operator.button(/^Hold/).boundingBox())!;
  await Promise.all([1, 2].map(() => page.touchscreen.tap(x + 10, y + 20)));
  await operator.sees(/Tracking in auto mode has stopped.*2(69|70|71)° held/);
  await operator.press('Undo');
  await operator.sees('120° following');
  await operator.press('Signal');
  await operator.sees("Waiting for the robot's signal");
  await operator.press('Undo');
  await operator.sees('120° following');
  await operator.press('Omni');
  await eventually(mode).toBe('omni');
  await operator.go('Link');
  await operator.press('Undo');
  await eventually(mode).toBe('auto');
});

it('shows the level and its margin under the rose, and plays it as a pitch', async () => {
  const { station, operator } = await tracking();
  const { page } = operator;
  await operator.press('Manual');
  await operator.press('Tone');
  for (const [rssiDbm, words, pitchHz] of [
    [-76, 'Level −76 dBm Margin 16 dB', 440],
    [-60, 'Level −60 dBm Margin 32 dB', 880],
  ] as const) {
    const timer = setInterval(() => void station.api.post('signal', { rssiDbm }), 100);
    await operator
      .sees(words, page.getByRole('group', { name: 'Link' }))
      .then(() => eventually(() => page.evaluate('pitchesHz.at(-1)')).toBe(pitchHz))
      .finally(() => clearInterval(timer));
  }
});
