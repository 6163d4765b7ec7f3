import { describe, expect, it } from 'vitest';
import { openBoard } from '../../boards/open-board.js';
import { scaleOf } from '../../boards/profile.js';
import {
  BOARD_PROFILES,
  describeOutputs,
  holdsAfterExit,
  isBoardName,
  type BoardName,
} from '../../boards/profiles.js';
import { InputError } from '../../common/errors.js';
import { BEAM } from './contract.js';
import { ADS1115, ADS7830, edited, HARDWARE_NAMES, rigFor } from './rig.js';

describe.each(Object.keys(BOARD_PROFILES) as BoardName[])('the built-in %s', (name) => {
  const { profile } = BOARD_PROFILES[name];

  it('comes through its schema as it was written', () => {
    expect(edited(name)).toEqual(profile);
    expect(profile.name).toBe(name);
  });

  it('reaches 0 to 20 V, from a full scale of 20 to 25 V', () => {
    const { reach, paths, maxCode } = scaleOf(profile, 7);
    expect(reach[0].minV).toBe(0);
    expect(reach[0].maxV).toBeGreaterThan(20 - paths[0].stepV);
    expect(paths[0].stepV * maxCode).toBeGreaterThan(20);
    expect(paths[0].stepV * maxCode).toBeLessThan(25);
  });
});

it.each(HARDWARE_NAMES)('%s says the same of exit, open or not', async (name) => {
  const rig = rigFor(name);
  const holds = (await rig.open()).holdsAfterExit;
  expect(holdsAfterExit(rig.profile)).toBe(holds);
  expect(describeOutputs(rig.profile).onExit.includes('hold the last beam')).toBe(holds);
});

it('knows its own names and no others', () => {
  expect(['mcp4728', 'constructor', ''].map(isBoardName)).toEqual([true, false, false]);
});

it('fills in the offset and limits, and keeps an address as it was spelt', () => {
  const profile = edited('mcp4728', {
    offsetV: undefined,
    limits: undefined,
    addresses: [97, '0X62'],
  });
  expect(profile).toMatchObject({
    offsetV: 0,
    limits: { minV: 0, maxV: 20 },
    addresses: [97, '0X62'],
  });
});

it.each<[BoardName, object, string]>([
  ['dac7678', { gian: 4 }, 'unknown key "gian"'],
  ['dac7678', { chip: 'dac9999' }, 'chip must be one of'],
  ['dac7678', { formatVersion: 2 }, 'formatVersion is 2; make it 1'],
  ['dac7678', { name: 'a\nb' }, 'name has a control character'],
  ['dac7678', { address: '0x47' }, 'address is not an address that the DAC7678 can have'],
  ['dac7678', { address: '48' }, 'write it as "0x48" or as 72'],
  ['dac7678', { channels: [0, 1, 1] }, 'channels[2] repeats 1'],
  ['dac7678', { channels: [0, 8] }, 'channels[1] is 8, past the last channel'],
  ['dac7678', { channels: 'all' }, 'channels is "all"; make it an array'],
  ['dac7678', { referenceV: 3.3 }, 'referenceV is 3.3; make it 5'],
  ['dac7678', { gain: [4.3, 0] }, 'gain[1] is 0'],
  ['dac7678', { gain: NaN }, 'gain is'],
  ['dac7678', { offsetV: -1 }, 'offsetV is -1; make it at least -0.5'],
  ['dac7678', { offsetV: 6, limits: { maxV: 5 } }, 'offsetV leaves no room'],
  ['dac7678', { limits: { maxV: 21 } }, 'limits.maxV is 21; make it at most 20'],
  ['dac7678', { limits: { minV: -1 } }, 'limits.minV is -1'],
  ['dac7678', { limits: { minV: 9, maxV: 9 } }, 'make it below maxV'],
  ['dac7678', { bus: { kind: 'pigpio' } }, 'bus.kind must be one of: i2c, firmata'],
  ['dac7678', { bus: { kind: 'i2c', device: '/dev/sda' } }, 'bus.device is not an I²C device'],
  [
    'dac7678',
    { adc: { ...ADS7830, addresses: [72] } },
    'adc.addresses[0] is 0x48, which the output',
  ],
  ['dac7678', { adc: { ...ADS1115, addresses: [73] } }, 'adc.channels[4] is 4, past the last'],
  [
    'dac7678',
    { adc: { ...ADS7830, divider: 5 } },
    'see only 12.5 of 20 V; fit a divider of at least 8',
  ],
  ['mcp4728', { addresses: ['0x60', 96] }, 'addresses[1] repeats 0x60'],
  ['mcp4728', { addresses: ['0x60'] }, 'channels[4] is 4, past the last channel of 1 MCP4728'],
  ['pca9685', { address: '0x70' }, 'every PCA9685 answers'],
  ['pca9685', { frequencyHz: 2000 }, 'make it at most 1526'],
  ['pigpio', { pins: [17, 17] }, 'pins[1] repeats 17'],
  ['pigpio', { pins: [40] }, 'not a header position'],
  ['pigpio', { steps: 4096 }, 'pigpio cannot give at 1000 Hz'],
  ['arduino-mega-pwm', { steps: 1023 }, 'make it 255'],
])('refuses %s with %j', (name, changes, message) => {
  expect(() => edited(name, changes)).toThrow(message);
});

describe('the scale', () => {
  it("uses each element's own gain and offset", () => {
    const scale = scaleOf(edited('dac7678', { gain: [4, 4.096], offsetV: [0, 1] }), 2);
    expect(scale.codesFor([10, 11])).toEqual([2048, 2000]);
  });

  it('is the same on the simulated board as on the DAC7678, for up to 24 elements', () => {
    const simulated = (count: number) => scaleOf(edited('simulated'), count);
    expect(simulated(7).quantise(BEAM)).toEqual(scaleOf(edited('dac7678'), 7).quantise(BEAM));
    expect(simulated(24).elementCount).toBe(24);
    expect(() => simulated(25)).toThrow(InputError);
  });

  it.each<[BoardName, object, number, string]>([
    ['dac7678', {}, 9, 'board.channels of "dac7678" lists only 8'],
    ['pigpio', {}, 8, 'board.pins'],
    ['dac7678', { gain: [4.3, 4.3] }, 7, 'board.gain'],
    ['dac7678', { adc: ADS7830 }, 8, 'board.adc.channels'],
  ])(
    'refuses %s with %j for %d elements, before any bus is opened',
    async (name, changes, count, message) => {
      const opened = () => Promise.reject(new Error('A bus was opened.'));
      const options = { openers: { i2c: opened, pwm: opened } };
      await expect(openBoard(edited(name, changes), count, options)).rejects.toThrow(message);
    },
  );
});
