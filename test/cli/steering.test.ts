import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { IDEAL, randomDiode, REFERENCE_REACTANCES_OHM } from '../support/antennas.js';
import { benchCsvOf } from '../support/measurements.js';
import { Espar, snapshot } from '../support/program.js';

const BENCH = benchCsvOf(indices(7).map((k) => randomDiode(new Random(k))));

async function onIdealGround(flags = '') {
  const espar = new Espar();
  await espar.json(`init --antenna rovim-ideal${flags}`);
  return espar;
}

it('steers with no configuration, and says that the board is simulated', async () => {
  const espar = new Espar();
  const { status, stdout } = await espar.run('steer -10');
  expect(status).toBe(0);
  expect(stdout).toMatch(/toward 350°[^]*predicted[^]*simulated/);
  expect(await espar.json('status')).toMatchObject({
    simulated: true,
    mode: 'manual',
    bearingDeg: 350,
  });
  await espar.json('steer 5 --dry-run');
  expect((await espar.json('status')).bearingDeg).toBe(350);
  await espar.json('omni');
  expect((await espar.json('status')).mode).toBe('omni');
});

it('applies the heading to a command, and the other way to what is read back', async () => {
  const espar = await onIdealGround(' --heading 150');
  const beam = await espar.json('steer 140 --null -130');
  expect(beam).toMatchObject({
    bearingDeg: 140,
    azimuthDeg: 350,
    nulls: [{ bearingDeg: 230, azimuthDeg: 80 }],
  });
  expect(await espar.json('status')).toMatchObject({
    bearingDeg: 140,
    beam: { volts: beam.volts },
  });
});

it('solves any loads on an antenna file', async () => {
  const espar = new Espar();
  const file = espar.write('antenna.json', IDEAL);
  const result = await espar.json(
    `solve --antenna ${file} --frequency 2400 --reactances=${REFERENCE_REACTANCES_OHM}`,
  );
  expect(result.horizonGainDbi).toHaveLength(360);
  expect(result.peak).toMatchObject({
    azimuthDeg: 0,
    elevationDeg: 0,
    gainDbi: result.horizonGainDbi[0],
  });
  expect(result.peak.gainDbi).toBeCloseTo(13.59, 1);
  expect(result.swr).toBeCloseTo(1.18, 1);
});

it('exports the same table as JSON and CSV, and a new one after an import', async () => {
  const espar = await onIdealGround();
  const { beams } = await espar.json('table export');
  expect(beams.map((beam) => beam.azimuthDeg)).toEqual(indices(360));
  const rows = (await espar.run('table export')).stdout.trim().split('\n');
  expect(rows[136].split(',').slice(3, 10).map(Number)).toEqual(beams[135].volts);

  const saved = Buffer.from(
    `\uFEFFBench\r\n${BENCH.replaceAll(',', ';').replaceAll('.', ',')}`,
    'utf16le',
  );
  const { elements } = await espar.json(`calibrate import ${espar.write('bench.csv', saved)}`);
  expect(elements).toHaveLength(7);
  const after = await espar.json('steer 135');
  expect(after.calibration).toBe(1);
  expect(after.volts).not.toEqual(beams[135].volts);
});

it('draws a pattern, and ranks the low channels first', async () => {
  const espar = await onIdealGround();
  expect((await espar.run('pattern 90 --svg beam.svg')).stdout).toMatch(/Horizon[^]*[⠁-⣿]/);
  expect(espar.read('beam.svg')).toMatch(/^<svg[^]*Beam toward 90°/);
  const { channels } = await espar.json('channels');
  expect([channels[0].channel, channels.at(-1).channel]).toEqual([1, 13]);
});

it('exits 2 on bad input, names the cause, and changes nothing', async () => {
  const espar = await onIdealGround();
  await espar.json('steer 10');
  const before = snapshot(espar.home);
  const cases: [string, RegExp][] = [
    ['steer north', /north.*plain number/],
    ['steer 1 --channel 15', /1 to 14/],
    ['steer 1 --channel 1 --frequency 2400', /cannot be used with/],
    ['steer 1 --frequency 2.4', /frequency in MHz/],
    ['solve --reactances=1,2', /7 elements, but 2/],
    ['bias 20.5', /0 to 20 V/],
    ['bias -1', /0 to 20 V/],
    ['init --board dac9999', /dac9999.*dac7678/],
    ['init --board dac7678 --address 0x20', /address/],
    [
      `init --antenna ${espar.write('a.json', { ...IDEAL, rodRadiusMM: 1 })}`,
      /a.json.*"rodRadiusMM" are the same key/,
    ],
    [
      `calibrate import ${espar.write('b.csv', BENCH.replace('1,3,2412', '1,three,2412'))}`,
      /b.csv, line 5: volts/,
    ],
    ['calibrate import absent.csv', /absent.csv.*Check the path/],
    ['calibrate import /dev/zero', /larger than the limit/],
  ];
  for (const [command, message] of cases) {
    const { status, stdout, stderr } = await espar.run(`${command} --json`);
    expect([command, status]).toEqual([command, 2]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(JSON.parse(stdout).error.code).toBeTruthy();
  }
  expect(snapshot(espar.home)).toEqual(before);
});

it('takes --home over the environment', async () => {
  const espar = new Espar();
  await espar.json('init --home elsewhere');
  expect([existsSync(`${espar.folder}/elsewhere/config.json`), existsSync(espar.home)]).toEqual([
    true,
    false,
  ]);
});
