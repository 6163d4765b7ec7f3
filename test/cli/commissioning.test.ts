import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { parseSignalSource } from '../../src/sources/settings.js';
import { eventually } from '../support/eventually.js';
import { Espar } from '../support/program.js';

it('lists the boards, and writes a configuration for any of them without hardware', async () => {
  const espar = new Espar();
  const { boards } = await espar.json('boards');
  expect(boards.map((board) => board.name)).toEqual(
    expect.arrayContaining(['dac7678', 'mcp4728', 'pca9685', 'pigpio']),
  );
  const { board } = await espar.json('init --board mcp4728 --bus 3 --address 0x61 --address 0x62');
  expect(board).toMatchObject({ bus: { device: '/dev/i2c-3' }, addresses: ['0x61', '0x62'] });
  expect((await espar.json('init --channel 6')).board).toEqual(board);
});

it('refuses a one-shot command on a board whose outputs would not outlive it', async () => {
  const espar = new Espar();
  await espar.json('init --board pigpio');
  expect(await espar.run('bias 5')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Nothing was set.*--hold/),
  });
});

it('lets one process own the board, and frees it when that one is killed', async () => {
  const espar = new Espar();
  const owner = espar.start('bias 5 --hold');
  await owner.says(/Holding/);
  const refused = await espar.run('bias 6');
  expect(refused.status).toBe(3);
  expect(refused.stderr).toContain(`process ${owner.child.pid}`);
  owner.child.kill('SIGKILL');
  await owner.ended;
  expect((await espar.json('bias 6 --element 2')).volts.map(Math.round)).toEqual([
    0, 6, 0, 0, 0, 0, 0,
  ]);
});

it("stores each channel's gain and offset from a guided trim, and nothing from a bad one", async () => {
  const espar = new Espar();
  await espar.json('init');
  const answers = indices(7).flatMap((k) =>
    [2, 10, 18].map((volts) => volts * (1 + 0.01 * k) + 0.05),
  );
  const slip = await espar.run('trim', answers.with(4, 1).join('\n'));
  expect(slip).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Element 2 has a reading'),
  });
  expect(JSON.parse(espar.read('home/config.json')).board.gain).toBe(4.3);

  const { gain, offsetV } = await espar.json('trim', answers.join('\n'));
  expect(gain[6]).toBeCloseTo(4.3 * 1.06, 2);
  expect(offsetV[6]).toBeCloseTo(0.05, 2);
  expect(Math.max(...(await espar.json('bias 20')).volts)).toBeLessThanOrEqual(20);
});

it('has the doctor name a fault in the configuration', async () => {
  const espar = new Espar();
  await espar.json('init');
  expect((await espar.json('doctor')).ok).toBe(true);
  espar.configure({ bord: {} });
  expect(await espar.run('doctor')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/FAIL.*"bord"/),
  });
});

describe.each([
  ['by itself', false],
  ['through a station', true],
])('on a level that never changes, %s', (_, isServed) => {
  async function withFixedLevel() {
    const espar = new Espar();
    await espar.json('init --antenna rovim-ideal');
    espar.configure({
      sources: { signal: parseSignalSource('command:echo -60') },
      tracking: { radioLag: {} },
    });
    const station = isServed ? await espar.serve() : undefined;
    if (station) await eventually(async () => expect((await station.state()).rssiDbm).toBe(-60));
    return { espar, station };
  }

  it('the doctor says what it is doing, except with --json, and can be stopped', async () => {
    const { espar, station } = await withFixedLevel();
    const doctor = espar.start('doctor');
    await doctor.says(/three minutes.*Ctrl-C.*\nStep 1 of 3/);
    doctor.child.kill('SIGINT');
    expect(await doctor.ended).toMatchObject({
      stdout: '',
      stderr: expect.stringMatching(/Stopped/),
    });
    if (station) expect(await station.api.get('doctor')).toEqual({ progress: null });
    else expect(await espar.run('doctor --json')).toMatchObject({ status: 0, stderr: '' });
  });

  it('a sweep says so, and gives no bearing and no heading', async () => {
    const { espar } = await withFixedLevel();
    const words = /did not follow the beam: it stayed at -60 dBm.*espar doctor/;
    const { status, stdout } = await espar.run('scan');
    expect([status, stdout]).toEqual([0, expect.stringMatching(words)]);
    expect(stdout).not.toContain('±');
    expect((await espar.run('scan --json')).stderr).toMatch(words);
    const heading = await espar.run('heading --sweep --robot-bearing 10 --json');
    expect(JSON.parse(heading.stdout).error).toEqual({
      code: 'SCAN_UNSURE',
      message: expect.stringMatching(words),
    });
  });
});
