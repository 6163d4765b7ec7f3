import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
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
