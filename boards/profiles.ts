import { indices } from '../common/numbers.js';
import type { BoardProfile, I2cBusProfile } from './profile.js';

export interface NamedProfile {
  /** One line, for a list to choose from. */
  readonly description: string;
  readonly profile: BoardProfile;
}

const PI: I2cBusProfile = { kind: 'i2c', device: '/dev/i2c-1' };
const ARDUINO = { kind: 'firmata' } as const;

// Each gain is 1 + Rf/10 kΩ with a stock Rf, and takes full scale a little past 20 V.
const UNTRIMMED = { offsetV: 0, limits: { minV: 0, maxV: 20 } } as const;
const FROM_5_V = { referenceV: 5, gain: 4.3, ...UNTRIMMED } as const;
const FROM_4_V = { referenceV: 4.096, gain: 5.3, ...UNTRIMMED } as const;
const FROM_3_V = { referenceV: 3.3, gain: 6.6, ...UNTRIMMED } as const;

const DAC_SETTLING_MS = 1;

const octalDac = (name: string, chip: 'dac7678' | 'dac7578', bus: I2cBusProfile): BoardProfile => ({
  name,
  chip,
  bus,
  address: '0x48',
  channels: indices(8),
  ...FROM_5_V,
  settlingMs: DAC_SETTLING_MS,
});

const quadDacs = (name: string, bus: I2cBusProfile): BoardProfile => ({
  name,
  chip: 'mcp4728',
  bus,
  addresses: ['0x60', '0x64'],
  channels: indices(8),
  ...FROM_4_V,
  settlingMs: DAC_SETTLING_MS,
});

const pwmChip = (name: string, bus: I2cBusProfile): BoardProfile => ({
  name,
  chip: 'pca9685',
  bus,
  address: '0x40',
  channels: indices(16),
  frequencyHz: 1526,
  ...(bus.kind === 'firmata' ? FROM_5_V : FROM_3_V),
  settlingMs: 25,
});

const PROFILES = {
  simulated: {
    description: 'No hardware: volts are quantised as a DAC7678 would, and go nowhere',
    profile: { name: 'simulated', chip: 'simulated', ...FROM_5_V, settlingMs: DAC_SETTLING_MS },
  },
  dac7678: {
    description: "One DAC7678 on the Pi's I²C bus: the reference board",
    profile: octalDac('dac7678', 'dac7678', PI),
  },
  dac7578: {
    description: "One DAC7578 with an outside 5 V reference, on the Pi's I²C bus",
    profile: octalDac('dac7578', 'dac7578', PI),
  },
  mcp4728: {
    description: "Two MCP4728 that move together, on the Pi's I²C bus",
    profile: quadDacs('mcp4728', PI),
  },
  pca9685: {
    description: "Filtered 12-bit PWM from a PCA9685 at 3.3 V, on the Pi's I²C bus",
    profile: pwmChip('pca9685', PI),
  },
  pigpio: {
    description: "Filtered PWM from the Pi's own pins; needs root, and a Pi 4 or older",
    profile: {
      name: 'pigpio',
      chip: 'pwm',
      bus: { kind: 'pigpio' },
      // These are all pulled low from power-up, which GPIO 0 to 8 are not.
      pins: [17, 18, 27, 22, 23, 24, 25],
      frequencyHz: 1000,
      steps: 1000,
      ...FROM_3_V,
      settlingMs: 35,
    },
  },
  'arduino-dac7678': {
    description: 'One DAC7678 behind an Arduino on USB',
    profile: octalDac('arduino-dac7678', 'dac7678', ARDUINO),
  },
  'arduino-mcp4728': {
    description: 'Two MCP4728 behind an Arduino on USB',
    profile: quadDacs('arduino-mcp4728', ARDUINO),
  },
  'arduino-pca9685': {
    description: 'Filtered 12-bit PWM from a PCA9685 at 5 V, behind an Arduino on USB',
    profile: pwmChip('arduino-pca9685', ARDUINO),
  },
  'arduino-mega-pwm': {
    description: 'Filtered 8-bit PWM from the pins of an Arduino Mega on USB',
    profile: {
      name: 'arduino-mega-pwm',
      chip: 'pwm',
      bus: ARDUINO,
      // Pin 4 is on the timer that runs at twice the frequency.
      pins: [2, 3, 5, 6, 7, 8, 9],
      frequencyHz: 490,
      steps: 255,
      ...FROM_5_V,
      settlingMs: 70,
    },
  },
} satisfies Record<string, NamedProfile>;

export type BoardName = keyof typeof PROFILES;

export const BOARD_PROFILES: Readonly<Record<BoardName, NamedProfile>> = PROFILES;

export const isBoardName = (name: string): name is BoardName => Object.hasOwn(PROFILES, name);

/** Whether a beam outlives the command that set it. A chip keeps its registers; a host's pins do not. */
export const holdsAfterExit = (profile: BoardProfile): boolean => profile.chip !== 'pwm';

export interface OutputBehaviour {
  readonly onExit: string;
  readonly onPowerLoss: string;
}

/** What becomes of the volts, in sentences for the operator. */
export function describeOutputs(profile: BoardProfile): OutputBehaviour {
  if (profile.chip === 'simulated') {
    const nothing = 'The board is simulated, so there are no outputs.';
    return { onExit: nothing, onPowerLoss: nothing };
  }
  const isOnArduino = profile.bus.kind === 'firmata';
  if (profile.chip === 'pwm') {
    return {
      onExit: isOnArduino
        ? 'The beam cannot be counted on: the Arduino resets, to 0 V, when its port is next opened.'
        : 'The beam is lost: the pulses stop with the program, and the outputs fall to 0 V.',
      onPowerLoss: 'The outputs fall to 0 V, and stay there until a beam is set.',
    };
  }
  return {
    onExit: isOnArduino
      ? 'The outputs hold the last beam for as long as the chip has power, which may come from USB.'
      : 'The outputs hold the last beam.',
    onPowerLoss:
      profile.chip === 'mcp4728'
        ? 'The outputs come back as stored in EEPROM, 0 V on new chips, until a beam is set.'
        : 'The outputs fall to 0 V, and stay there until a beam is set.',
  };
}
