import { expect, it } from 'vitest';
import { eventually, usePage } from '../support/operator.js';
import { Espar } from '../support/program.js';

const { open } = usePage();

it("marks the demonstration's interferer, surveys it, and turns adapting off", async () => {
  const station = await new Espar().serve('--demo');
  const operator = await open(station.url, 'phone');
  await operator.sees('Strongest from');
  expect(await operator.page.locator('[data-mark=interferer]').count()).toBeGreaterThan(0);

  await operator.touch(operator.page.getByText('Null interference automatically'));
  await eventually(station.state).toMatchObject({ tracking: { adapt: false } });

  await operator.go('Link');
  await operator.press('Survey now');
  const surveyed = operator.page.getByRole('table', { name: 'Surveyed' });
  expect(await surveyed.getByRole('row').nth(1).innerText()).toMatch(/^Interference\s+2[3-6]\d°/);
});
