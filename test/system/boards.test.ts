import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import type { I2cProfile } from '../../boards/profile.js';
import type { BoardName } from '../../boards/profiles.js';
import { expectVolts } from '../boards/contract.js';
import { ADS1115, edited } from '../boards/rig.js';
import { wireOf } from '../support/arduino-twi.js';
import { EmulatedArduino } from '../support/arduino.js';
import { Circuit } from '../support/chips/circuit.js';
import { I2cIntercept } from '../support/i2c-intercept.js';
import { Espar } from '../support/program.js';

let bus: I2cIntercept;
beforeAll(async () => {
  bus = await I2cIntercept.start(edited('dac7678'));
});
afterAll(() => bus?.close());

async function mounted(name: BoardName, changes = {}) {
  const profile = edited(name, changes);
  bus.wire(profile);
  const espar = new Espar(bus.env);
  await espar.json(`init --board ${espar.write('board.json', profile)}`);
  expect(bus.transfers).toBe(0);
  return espar;
}

it('writes the frames of the DAC7678 datasheet for "espar steer"', async () => {
  const espar = await mounted('dac7678');
  const { volts, simulated } = await espar.json('steer 135');
  const written = bus.circuit.frames
    .filter(({ kind, bytes }) => kind === 'write' && bytes.length === 3)
    .map(({ bytes }) => [...bytes]);
  const staged = volts.map((bias, k) => {
    const code = Math.round((bias / 21.5) * 4096);
    return [k < 6 ? k : 0x26, code >> 4, (code & 15) << 4];
  });
  expect(simulated).toBe(false);
  expect(written.filter(([command]) => command < 0x30)).toEqual(staged);
  expect(written).toEqual(
    expect.arrayContaining([
      [0x60, 0xff, 0],
      [0x80, 0, 0x10],
    ]),
  );
  expect(bus.circuit.history).toHaveLength(1);
  expectVolts(bus.circuit.diodeVolts(), volts, 1e-3);
});

it.each(['dac7678', 'mcp4728', 'pca9685'] as const)(
  'reports the beam on a %s only while it is there',
  async (name) => {
    const espar = await mounted(name);
    const { volts } = await espar.json('steer 200');
    expectVolts(bus.circuit.diodeVolts(), volts, 1e-3);
    expect((await espar.json('status')).bearingDeg).toBe(200);
    bus.circuit.reset();
    expect((await espar.json('status')).beam).toBeNull();
  },
);

it('exits 3 on a lasting fault, naming the bus, the address and the setting', async () => {
  const espar = await mounted('dac7678');
  bus.faultAt = (transfer) => (transfer > 12 ? 'EREMOTEIO' : undefined);
  for (const command of ['steer 10', 'status', 'doctor']) {
    const { status, stderr } = await espar.run(command);
    expect(status).toBe(3);
    expect(stderr).toMatch(/0x48 on \/dev\/i2c-1.*board\.address/);
  }
});

it('has the doctor find crossed wires, and put the beam back', async () => {
  const espar = await mounted('dac7678', { adc: ADS1115 });
  const { volts } = await espar.json('steer 77');
  expect((await espar.json('doctor')).ok).toBe(true);
  expectVolts(bus.circuit.diodeVolts(), volts, 1e-3);
  bus.circuit.distort = (v) => v.with(1, v[4]).with(4, v[1]);
  expect(await espar.run('doctor')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/FAIL.*Element 2.*5/),
  });
});

it('keeps two home folders off one chip', async () => {
  const [first, second] = [await mounted('dac7678'), await mounted('dac7678')];
  await first.start('bias 3 --hold').says(/Holding/);
  expect(await second.run('bias 9')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining(first.home),
  });
  expect(Math.max(...bus.circuit.diodeVolts())).toBeLessThan(3.1);
});

it('steers a DAC behind an Arduino, with stdin closed', async () => {
  const circuit = new Circuit(edited('arduino-dac7678') as I2cProfile);
  const arduino = await EmulatedArduino.start('uno', wireOf(circuit));
  onTestFinished(() => arduino.stop());
  const espar = new Espar();
  await espar.json(`init --board arduino-dac7678 --port ${arduino.path}`);
  const { volts } = await espar.json('steer 300');
  expectVolts(circuit.diodeVolts(), volts, 1e-3);
});
