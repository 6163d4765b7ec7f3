import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Home } from '../../src/home/home.js';
import { apiAt } from '../support/calls.js';
import { writeDrive } from '../support/logs.js';
import { eventually, SCREEN_NAMES, usePage, type Operator } from '../support/operator.js';

const { installed, open } = usePage();

async function scrubTo(operator: Operator, share: number) {
  const slider = operator.page.getByRole('slider', { name: 'Time in the outing' });
  const { width, height } = (await slider.boundingBox())!;
  await operator.touch(slider, { x: 14 + share * (width - 28), y: height / 2 });
}

it.each(SCREEN_NAMES)(
  'finds a dead spot in a past outing, and saves it, on a %s',
  async (screen) => {
    const espar = await installed();
    await writeDrive(new Home(espar.home), { lengthS: 1200, deadS: [300, 360], blockS: 100 });
    const station = await espar.serve();
    const operator = await open(station.url, screen);
    const { page } = operator;
    await operator.go('Log');
    await page.getByLabel('Outing', { exact: true }).selectOption('1');
    const [playback, moment] = [operator.region('Playback'), operator.region('At that moment')];
    const map = page.getByRole('img', { name: /coloured by level/ });
    await eventually(() => map.locator('.band').count()).toBe(6);

    await scrubTo(operator, 0.275);
    await operator.sees(/Time 0:05:\d\d Level none Beam (09|10)\d°/, playback);
    await operator.sees('It has <b>gone</b>.', moment);
    await scrubTo(operator, 0.625);
    await operator.sees(/Level −8\d dBm Beam 22\d°/, playback);
    expect(await moment.innerText()).not.toContain('gone');

    const [crosses, box] = [
      (await map.locator('.unheard').boundingBox())!,
      (await map.boundingBox())!,
    ];
    const [x, y] = [crosses.x + crosses.width / 2 - box.x, crosses.y + crosses.height / 2 - box.y];
    await operator.touch(map, { x, y });
    await operator.sees(/Level none .* Alert: robot lost/, playback);
    await operator.press('Weakest');
    await operator.sees('Time 0:05:00', playback);
    await operator.press('Earlier');
    await operator.sees(/Time 0:04:5\d Level −6\d/, playback);
    await operator.press('Zoom');
    const spanS = () =>
      page.getByRole('slider').evaluate((one: HTMLInputElement) => +one.max - +one.min);
    await eventually(spanS).toBeCloseTo(300);
    await operator.press('All');
    await eventually(spanS).toBe(1200);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(
      true,
    );

    const [saved] = await Promise.all([page.waitForEvent('download'), operator.press('Save CSV')]);
    expect(saved.suggestedFilename()).toBe('espar-log-1.csv');
    expect(
      readFileSync(await saved.path(), 'utf8')
        .trimEnd()
        .split('\n'),
    ).toHaveLength(6001);
  },
);

it('shows the level and beam of a running outing with no fixes, behind the token', async () => {
  const espar = await installed();
  const { token } = await espar.json('token');
  const station = await espar.serve('--require-token');
  await espar.json('steer 40');
  const operator = await open(station.url, 'phone', /401/);
  await operator.fill('Token', token);
  await operator.press('Sign in');
  await operator.go('Log');
  await operator.sees(/simulated No level was read.*The robot gave no position/);
  await apiAt(station.port, { authorization: `Bearer ${token}` }).post('signal', { rssiDbm: -71 });
  await operator.press('Refresh');
  await operator.sees('Level −71 dBm Beam 040°');
  const { page } = operator;
  const [saved] = await Promise.all([page.waitForEvent('download'), operator.press('Save MCAP')]);
  expect(readFileSync(await saved.path(), 'latin1')).toContain('"rssi_dbm":-71');
});
