import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import type { Check } from '../../boards/diagnosis.js';
import { BEAM, expectVolts, OTHER_BEAM } from '../boards/contract.js';
import { ADS1115, edited } from '../boards/rig.js';
import { I2cIntercept, type Errno } from '../support/i2c-intercept.js';

const CHILD = fileURLToPath(new URL('../support/i2c-intercept-child.ts', import.meta.url));
const REFERENCE_BOARD = edited('dac7678');

let bus: I2cIntercept;
beforeAll(async () => {
  bus = await I2cIntercept.start(REFERENCE_BOARD);
});
beforeEach(() => bus.wire(REFERENCE_BOARD));
afterAll(() => bus?.close());

async function run(job: 'set' | 'read' | 'diagnose', volts = BEAM) {
  const request = JSON.stringify({ job, volts, profile: bus.circuit.profile });
  const { status, stdout, stderr } = await bus.node(['--import', 'tsx', CHILD, request]);
  expect(stderr).toBe('');
  return { status, ...JSON.parse(stdout) };
}

it.each(['dac7678', 'dac7578', 'mcp4728', 'pca9685'] as const)(
  'steers a %s, which the next process reads and steers on without a glitch',
  async (name) => {
    bus.wire(edited(name));
    const first = await run('set');
    expectVolts(first.result, BEAM, 0.006);
    expect((await run('read')).result).toEqual(first.result);
    const second = await run('set', OTHER_BEAM);
    expectVolts(bus.circuit.history.flat(), [...first.result, ...second.result]);
  },
);

it.each([true, false])('reads registers with a repeated START if it can: %s', async (can) => {
  bus.hasRepeatedStart = can;
  expectVolts((await run('set')).result, BEAM, 0.006);
  const selections = bus.circuit.frames.filter(({ bytes }) => bytes.length === 1);
  expect(selections.length).toBeGreaterThan(0);
  expect(bus.repeatedStarts).toBe(can ? selections.length : 0);
});

it('mends a missing acknowledge with a loss of power in the middle of an update', async () => {
  bus.faultAt = () => {
    if (bus.circuit.frames.at(-1)?.bytes.join() !== '3,148,208') return undefined;
    bus.faultAt = () => undefined;
    bus.circuit.reset();
    return 'EREMOTEIO';
  };
  const { result, faults } = await run('set');
  expect(faults).toEqual([expect.stringContaining('No answer from the DAC7678')]);
  expectVolts(bus.circuit.diodeVolts(), result);
});

it('opens the device again when it comes back', async () => {
  bus.faultAt = (transfer) => (transfer === 20 ? 'ENODEV' : undefined);
  const { result, faults } = await run('set');
  expect(faults).toEqual([expect.stringContaining('does not exist')]);
  expectVolts(bus.circuit.diodeVolts(), result);
});

it.each<['openError' | 'addressError' | 'transfer', Errno, RegExp, string]>([
  ['openError', 'ENOENT', /does not exist.*raspi-config.*board.bus.device/, 'Bus present'],
  ['openError', 'EACCES', /no permission.*usermod/, 'Permissions'],
  ['addressError', 'EBUSY', /kernel driver has claimed/, 'Bus present'],
  ['transfer', 'ETIMEDOUT', /SDA and SCL.*board.bus.device/, 'Bus present'],
  ['transfer', 'EREMOTEIO', /^No answer.*board.address/, 'Chip answers'],
  ['transfer', 'ENXIO', /^No answer.*board.address/, 'Chip answers'],
])('tells a lasting %s of %s from the rest', async (where, errno, advice, check) => {
  if (where === 'transfer') bus.faultAt = () => errno;
  else bus[where] = errno;
  const { status, message } = await run('set');
  expect(status).toBe(3);
  expect(message).toContain('DAC7678 at 0x48 on /dev/i2c-1');
  expect(message).toMatch(advice);
  const checks: Check[] = (await run('diagnose')).result;
  expect(checks.filter(({ status }) => status === 'fail')).toMatchObject([{ name: check }]);
});

it('finds a stuck output through an ADC on the same bus, and restores the beam', async () => {
  bus.wire(edited('dac7678', { adc: ADS1115 }));
  bus.circuit.distort = (volts) => volts.with(5, 0);
  const { result: volts } = await run('set');
  const checks: Check[] = (await run('diagnose')).result;
  expect(checks.filter(({ status }) => status !== 'pass')).toMatchObject([
    { name: 'Element 6 output' },
  ]);
  expectVolts(bus.circuit.diodeVolts(), volts.with(5, 0));
});
