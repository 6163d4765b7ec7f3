import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium, SCREENS, type Screen } from './chromium.js';
import { Espar } from './program.js';

/** Only a failure waits this long. */
const PATIENCE_MS = 60_000;

export const SCREEN_NAMES = Object.keys(SCREENS) as Screen[];

export const eventually = <T>(read: () => T) =>
  expect.poll(read, { timeout: PATIENCE_MS, interval: 40 });

/** A person at the page, who finds things by their names. */
export class Operator {
  constructor(
    readonly page: Page,
    readonly screen: Screen,
  ) {}

  /** By finger on a phone, and by mouse on a desktop. */
  touch(target: Locator, position?: { x: number; y: number }) {
    return this.screen === 'phone' ? target.tap({ position }) : target.click({ position });
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true }).first();
  }

  press(name: string | RegExp) {
    return this.touch(this.button(name));
  }

  go(view: string) {
    return this.touch(this.page.getByRole('link', { name: view }));
  }

  fill(label: string, text: string) {
    return this.page.getByLabel(label).and(this.page.locator('input')).fill(text);
  }

  region(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  get flags() {
    return this.page.getByRole('status', { name: 'Station' });
  }

  get rose() {
    return this.page.getByRole('slider', { name: 'Beam bearing' });
  }

  /** Waits until these words are in sight. */
  sees(words: string | RegExp, within = this.page.locator('body')) {
    const read = async () => (await within.allInnerTexts()).join(' ').replace(/\s+/g, ' ');
    return eventually(read).toMatch(words);
  }

  async tapRose(bearingDeg: number) {
    await this.touch(this.rose, await this.#onRose(bearingDeg));
  }

  async dragRose(bearingsDeg: number[]) {
    await this.rose.scrollIntoViewIfNeeded();
    const box = (await this.rose.boundingBox())!;
    const places = await Promise.all(bearingsDeg.map((deg) => this.#onRose(deg)));
    const points = places.map(({ x, y }) => ({ x: box.x + x, y: box.y + y }));
    if (this.screen === 'desktop') {
      for (const [i, { x, y }] of points.entries()) {
        await this.page.mouse.move(x, y);
        if (i === 0) await this.page.mouse.down();
      }
      return this.page.mouse.up();
    }
    await this.#moveFinger(points);
  }

  /** As one does to scroll down the page. */
  async swipeUpRose() {
    const { x, y, width, height } = (await this.rose.boundingBox())!;
    const shares = [0.8, 0.75, 0.7, 0.6, 0.5, 0.4, 0.3];
    await this.#moveFinger(shares.map((share) => ({ x: x + 0.4 * width, y: y + share * height })));
  }

  /** Playwright has taps, but no moving finger. */
  async #moveFinger(points: { x: number; y: number }[]) {
    const devTools = await this.page.context().newCDPSession(this.page);
    for (const [i, point] of points.entries()) {
      const type = i === 0 ? 'touchStart' : 'touchMove';
      await devTools.send('Input.dispatchTouchEvent', { type, touchPoints: [point] });
    }
    await devTools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }

  async #onRose(bearingDeg: number) {
    const radius = (await this.rose.boundingBox())!.width / 2;
    const rad = (bearingDeg * Math.PI) / 180;
    return { x: radius * (1 + 0.85 * Math.sin(rad)), y: radius * (1 - 0.85 * Math.cos(rad)) };
  }
}

/** Chromium for a file of tests, and homes whose table is built only once. */
export function usePage() {
  let browser: Browser;
  let template: string | undefined;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(async () => {
    await browser?.close();
    if (template) rmSync(template, { recursive: true });
  });

  async function installed(env?: NodeJS.ProcessEnv) {
    const espar = new Espar(env);
    if (template) cpSync(template, espar.home, { recursive: true });
    else {
      await espar.json('init --board simulated --antenna rovim-ideal');
      await espar.json('table build');
      cpSync(espar.home, (template = mkdtempSync(join(tmpdir(), 'espar-page-'))), {
        recursive: true,
      });
    }
    return espar;
  }

  /**
   * Fails the test on any error in the console, any dialog, and any request to another origin.
   * @param provoked what Chromium itself logs of a request that the test makes fail
   */
  async function open(url: string, screen: Screen, provoked?: RegExp) {
    const context = await browser.newContext(SCREENS[screen]);
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('dialog', (dialog) => faults.push(`A dialog: ${dialog.message()}`));
    page.on('console', (message) => {
      const text = message.text();
      const isProvoked = text.startsWith('Failed to load resource') && provoked?.test(text);
      if (message.type() === 'error' && !isProvoked) faults.push(text);
    });
    context.on('request', (request) => {
      if (!request.url().startsWith(`${url}/`)) faults.push(`A request to ${request.url()}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return new Operator(page, screen);
  }

  return { installed, open };
}
