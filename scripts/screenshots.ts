// Remakes docs/page.png. Given a folder, it fills that with every view in both themes and sizes instead.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { launchChromium, SCREENS } from '../test/support/chromium.js';
import { Program } from '../test/support/launch.js';

const INTERFERER_DEG = 250;
/** For the robot to leave a track. */
const DRIVE_MS = 15_000;

const press = (page: Page, name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).first().click();

const go = (page: Page, name: string): Promise<void> => page.getByRole('link', { name }).click();

async function calibrate(page: Page, shoot?: (name: string) => Promise<void>): Promise<void> {
  await go(page, 'Calibrate');
  await shoot?.('calibrate');
  await press(page, 'Start');
  await page.getByText('Connect the analyser').waitFor();
  await shoot?.('calibrate-prompt');
  await press(page, 'Continue');
  await press(page, 'Accept');
  await page.getByText('is in use').waitFor();
  await shoot?.('calibrate-result');
}

async function addNull(page: Page): Promise<void> {
  await go(page, 'Steer');
  await page.getByLabel('Null toward').fill(String(INTERFERER_DEG));
  await press(page, 'Add null');
  await page.getByText('dB deep').waitFor();
  await page.getByText('following').waitFor();
}

async function forReadme(browser: Browser, url: string): Promise<void> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 704 },
    deviceScaleFactor: 1.125,
  });
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  await calibrate(page);
  await go(page, 'Steer');
  await sleep(DRIVE_MS);
  // Once the beam is adapted, whatever it has won.
  await page
    .getByRole('region', { name: 'Interference' })
    .getByText(/\d\.\d dB$/)
    .nth(1)
    .waitFor();
  await page.screenshot({ path: 'docs/page.png' });
}

async function everyView(
  browser: Browser,
  url: string,
  folder: string,
  stop: () => void,
): Promise<void> {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const shoot = async (name: string): Promise<void> => {
    for (const [screen, { viewport }] of Object.entries(SCREENS)) {
      await page.setViewportSize(viewport);
      // As tall as the page, so that the bar at a phone's foot covers nothing.
      const height = await page.evaluate<number>('document.documentElement.scrollHeight');
      await page.setViewportSize({ ...viewport, height });
      for (const colorScheme of ['light', 'dark'] as const) {
        await page.emulateMedia({ colorScheme });
        await sleep(200);
        const path = join(folder, `${name}-${screen}-${colorScheme}.png`);
        await page.screenshot({ path });
      }
    }
  };
  await page.goto(url);
  await calibrate(page, shoot);
  await addNull(page);
  await shoot('steer');
  await go(page, 'Set up');
  await press(page, 'Run the checks');
  await page.getByText('no faults').waitFor();
  await shoot('setup');
  await go(page, 'Link');
  await press(page, 'Sweep now');
  await press(page, 'Survey now');
  await sleep(DRIVE_MS);
  await shoot('link');
  await go(page, 'Log');
  await page.getByText('Playback').waitFor();
  await shoot('log');
  await go(page, 'Steer');
  stop();
  await page.getByText('Not live').waitFor();
  await shoot('offline');
}

const folder = process.argv.at(2);
const browser = await launchChromium();
// The demonstration has a home folder of its own.
const station = await new Program('unused').serve('--demo');
try {
  const { url } = station;
  const kill = (): boolean => station.child.kill();
  await (folder ? everyView(browser, url, folder, kill) : forReadme(browser, url));
} finally {
  await station.stop();
  await browser.close();
}
