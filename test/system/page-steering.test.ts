import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { BoardProfile } from '../../boards/profile.js';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { turnDeg } from '../../common/angles.js';
import { sum } from '../../common/numbers.js';
import { I2cIntercept } from '../support/i2c-intercept.js';
import { eventually, SCREEN_NAMES, usePage, type Operator } from '../support/operator.js';
import { PROGRAM } from '../support/launch.js';
import { Espar } from '../support/program.js';

const { installed, open } = usePage();

/** Runs in the page: what is too wide, too small for a glove, or has no name. */
const FLAWS = `(() => {
  const root = document.documentElement;
  const flaws = root.scrollWidth > root.clientWidth ? ['The page scrolls sideways.'] : [];
  for (const control of document.querySelectorAll('a, button, input, select, [role=slider]')) {
    const { width, height } = (control.closest('.tick') ?? control).getBoundingClientRect();
    const name = control.ariaLabel ?? (control.labels?.[0] ?? control).textContent;
    if (width > 0 && Math.min(width, height) < 47.5) flaws.push('Small: ' + control.outerHTML);
    if (!name.trim()) flaws.push('Nameless: ' + control.outerHTML);
  }
  return flaws;
})()`;

async function markDeg({ page }: Operator, mark: string) {
  const transform = await page.locator(`[data-mark=${mark}]`).getAttribute('transform');
  return Number(/rotate\((.+?)\)/.exec(transform ?? '')?.[1]);
}

it('weighs under 150 kB compressed', () => {
  const folder = join(dirname(PROGRAM), 'web');
  const names = readdirSync(folder).filter((name) => !/\.(gz|br)$/.test(name));
  expect(names).toContain('page.js');
  expect(sum(names.map((name) => statSync(join(folder, `${name}.gz`)).size))).toBeLessThan(150_000);
});

describe.each(SCREEN_NAMES)('on a %s', (screen) => {
  it('steers a DAC7678 by pointer and keyboard, and shows when it fails', async () => {
    // A bus of its own, since a board is locked across the whole computer.
    const device = `/dev/i2c-${1000 + (process.pid % 9000)}`;
    const board = {
      ...BOARD_PROFILES.dac7678.profile,
      bus: { kind: 'i2c', device },
    } as BoardProfile;
    const bus = await I2cIntercept.start(board);
    onTestFinished(() => bus.close());
    const espar = await installed(bus.env);
    espar.configure({ board });
    const station = await espar.serve();
    const operator = await open(station.url, screen);
    const { page, rose } = operator;
    const { beams } = await espar.json('table export');

    /** The diodes hold the table's volts for a bearing this near, and the page shows them. */
    const expectBeam = async (bearingDeg: number, slackDeg = 0, headingDeg = 0) => {
      await operator.sees('held', operator.region('Compass'));
      await eventually(async () =>
        Math.abs(turnDeg((await station.state()).beam!.bearingDeg, bearingDeg)),
      ).toBeLessThanOrEqual(slackDeg);
      await operator.sees('held', operator.region('Compass'));
      const shownDeg = Number(await rose.getAttribute('aria-valuenow'));
      expect(Math.abs(turnDeg(shownDeg, bearingDeg))).toBeLessThanOrEqual(slackDeg);
      const wantedV: number[] = beams[(shownDeg - headingDeg + 360) % 360].volts;
      expect(bus.circuit.diodeVolts()).toEqual(wantedV.map((volts) => expect.closeTo(volts, 1)));
      const shownV = await operator.region('Elements').locator('.live').allInnerTexts();
      expect(shownV.map((text, k) => Math.abs(Number(text) - wantedV[k]) < 0.06)).toEqual(
        Array(7).fill(true),
      );
    };

    await operator.sees(/^Uncalibrated Live$/, operator.flags);
    await operator.sees(/predicted.*Predicted for .*ground/, operator.region('Beam'));
    await operator.tapRose(135);
    await expectBeam(135, 1);
    await operator.dragRose([200, 220, 240, 260, 280, 300]);
    await expectBeam(300, 1);

    await rose.focus();
    for (const key of ['Home', 'ArrowLeft', 'ArrowLeft', 'Shift+ArrowRight', 'PageUp']) {
      await page.keyboard.press(key);
    }
    await expectBeam(18);
    await operator.fill('Bearing, °', '-90');
    await page.keyboard.press('Enter');
    await expectBeam(270);

    await operator.go('Set up');
    await operator.fill('Heading, °', '400');
    await operator.press('Save the heading');
    await operator.sees('faces 40.0°');
    await operator.fill('Power, dBm', '20');
    await operator.press("Save the radio's figures");
    await operator.sees('The figures are saved');
    await operator.go('Steer');
    await operator.press('Turn 5° clockwise');
    await expectBeam(275, 0, 40);
    expect(await markDeg(operator, 'front')).toBe(40);
    await operator.sees(/\d dB over the limit/, operator.region('Radiated power'));

    await operator.press('90°');
    await operator.press('Pick on rose');
    await operator.tapRose(90);
    await operator.sees(/0(89|90|91)° predicted \d+ dB deep/);
    await rose.press('ArrowRight');
    await eventually(async () => (await station.state()).beam).toMatchObject({
      bearingDeg: 276,
      widthDeg: 90,
      nulls: [{ bearingDeg: expect.closeTo(90, -0.5) }],
    });
    await operator.press(/Remove the null/);
    await operator.press('Narrow');
    await eventually(async () => (await station.state()).beam).toMatchObject({
      widthDeg: 0,
      nulls: [],
    });
    await page.getByLabel('Channel').selectOption('6');
    await eventually(async () => (await station.state()).frequencyMhz).toBe(2437);

    bus.faultAt = () => 'EREMOTEIO';
    await operator.sees(/Board fault.*DAC7678/, page.getByRole('alert'));
    await operator.sees('Realized gain — dBi');
    bus.faultAt = () => undefined;
    await operator.sees(/Realized gain \d/);
    await operator.sees(/^EIRP over the limit\. The predicted/, page.getByRole('alert'));
  });

  it("follows the demo's robot, in views that fit the screen and a glove", async () => {
    const station = await new Espar().serve('--demo', '--port=0');
    onTestFinished(station.stop);
    const operator = await open(station.url, screen);
    const { page } = operator;
    await operator.sees(/^Simulated Uncalibrated Live$/, operator.flags);
    await operator.sees(/following Robot \d{3}° ±\d+° · \d+ m/, operator.region('Compass'));

    const firstDeg = await markDeg(operator, 'robot');
    const apartDeg = async (fromDeg: number) =>
      Math.abs(turnDeg(fromDeg, await markDeg(operator, 'robot')));
    await eventually(() => apartDeg(firstDeg)).toBeGreaterThan(2);
    await eventually(async () => apartDeg((await station.state()).beam!.bearingDeg)).toBeLessThan(
      2,
    );
    await eventually(async () =>
      apartDeg(Number(await operator.rose.getAttribute('aria-valuenow'))),
    ).toBeLessThan(2);
    expect(await page.evaluate(FLAWS)).toEqual([]);

    await operator.press('Signal');
    await eventually(async () => (await station.state()).mode).toBe('signal');
    await page.locator('.rose .probe').waitFor();

    await operator.go('Link');
    await operator.sees(/Level −\d+ dBm/, operator.region('Signal'));
    await operator.sees(/Range \d+ m.*Squares are \d+ m/, operator.region('Robot'));
    await operator.sees(
      /Robot's position .* Live .*Signal level .* Live/,
      operator.region('Sources'),
    );
    await operator.press('Sweep now');
    await operator.sees(/The robot was at \d{3}° ±\d+°, heard through \d+ of 28/);
    expect(await page.evaluate(FLAWS)).toEqual([]);

    await operator.go('Calibrate');
    await operator.sees('a simulated rehearsal');
    expect(await page.evaluate(FLAWS)).toEqual([]);

    await operator.go('Set up');
    await operator.fill('Latitude', '38.7201');
    await operator.press('Save the position');
    await eventually(async () => (await station.state()).site).toMatchObject({
      latitudeDeg: 38.7201,
      longitudeDeg: -9.19,
    });
    await operator.press('Run the checks');
    await operator.sees(/Board It is simulated.* Skipped/, operator.region('Doctor'));
    expect(await page.evaluate(FLAWS)).toEqual([]);

    const paper = () => page.evaluate('getComputedStyle(document.documentElement).backgroundColor');
    const day = await paper();
    await operator.press('Switch to night colours');
    await page.reload();
    await operator.button('Switch to day colours').waitFor();
    expect(await paper()).not.toBe(day);
  });
});
