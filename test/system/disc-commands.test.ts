import { expect, it } from 'vitest';
import { ROVIM } from '../support/antennas.js';
import { discOf } from '../support/discs.js';
import { Espar } from '../support/program.js';

it('shows the real ground unless told otherwise, with the elevation of the lobe', async () => {
  const espar = new Espar();
  const beam = await espar.json('steer 0');
  expect(beam.antenna).toBe('rovim');
  expect(Math.abs(beam.realizedGainDbi - 7.8)).toBeLessThan(0.7);
  expect(Math.abs(beam.lobeElevationDeg)).toBeLessThanOrEqual(10);
  await espar.json('init --heading 32');
  expect(JSON.parse(espar.read('home/config.json')).antenna).toBe('rovim');

  const pattern = await espar.json('pattern 45 --svg beam.svg --csv sphere.csv');
  expect(pattern.azimuthCutDbi[45]).toBeCloseTo(pattern.beam.realizedGainDbi, 1);
  expect(espar.read('beam.svg')).toMatch(/All directions[^]*front mark/);
  const [header, ...lines] = espar.read('sphere.csv').trim().split('\n');
  expect(header).toBe('bearing_deg,elevation_deg,realized_gain_dbi,vertical_realized_gain_dbi');
  expect(lines).toHaveLength(37 * 72);
  const horizon = lines.map((line) => line.split(',').map(Number)).filter((row) => row[1] === 0);
  for (const [bearingDeg, , bothDbi, verticalDbi] of horizon) {
    expect(verticalDbi).toBeCloseTo(pattern.azimuthCutDbi[bearingDeg], 1);
    expect(bothDbi).toBeGreaterThanOrEqual(verticalDbi);
  }
});

it('refuses at init a disc that the solver would', async () => {
  const espar = new Espar();
  const ring = { count: 7, radiusMm: 590, heightMm: 180 };
  const file = espar.write('a.json', { ...ROVIM, ring, ground: discOf(610) });
  const { status, stderr } = await espar.run(`init --antenna ${file}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Move the rods inward')]);
});
