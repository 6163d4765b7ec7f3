import { expect, it } from 'vitest';
import { Espar } from '../support/program.js';

it('takes places, bearings, volts and frequencies as people write them', async () => {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal');
  for (const words of [['38,72', '-9,19'], ['38.72, -9.19'], ['38.72', 'N', '9.19', 'W']]) {
    const { stdout } = await espar.run(['site', ...words]);
    expect(stdout).toContain('38.72°, -9.19°');
  }
  for (const words of ['site 38,72', 'target 38.72 -9.19W'])
    expect(await espar.run(words)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is not a place'),
    });
  expect(await espar.json('steer SW --null 90,300 --frequency 2.4GHz --dry-run')).toMatchObject({
    bearingDeg: 225,
    frequencyMhz: 2400,
    nulls: [{ bearingDeg: 90 }, { bearingDeg: 300 }],
  });
  expect(await espar.json('heading -10,5deg')).toMatchObject({ headingDeg: 349.5 });
  expect((await espar.json('bias 10V')).volts[0]).toBeCloseTo(10, 1);
});
