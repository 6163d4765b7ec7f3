import { readFileSync } from 'node:fs';
import { HardwareError } from '../common/errors.js';
import { BUS_FORBIDDEN, BUS_MISSING } from './host-faults.js';

export interface HostFacts {
  /** From the device tree: "Raspberry Pi 4 Model B Rev 1.4". Most other computers have none. */
  readonly model: string | undefined;
  readonly isRoot: boolean;
}

export const USE_A_CHIP = 'use a DAC or a PCA9685: "espar init --board dac7678"';

export function readHostFacts(): HostFacts {
  const isRoot = process.geteuid?.() === 0;
  try {
    return { model: readFileSync('/proc/device-tree/model', 'utf8').replace(/\0/g, ''), isRoot };
  } catch {
    return { model: undefined, isRoot };
  }
}

/** Says why pigpio cannot run here, which pigpio itself would put as "error -1". */
export function checkPigpioHost({ model, isRoot }: HostFacts): void {
  if (!model?.startsWith('Raspberry Pi')) {
    throw new HardwareError(
      BUS_MISSING,
      'pigpio drives the pins of a Raspberry Pi, and this computer is not one. ' +
        'Use a board behind an Arduino: "espar init --board arduino-dac7678".',
    );
  }
  if (/^Raspberry Pi (Compute Module )?5/.test(model)) {
    throw new HardwareError(
      BUS_MISSING,
      `pigpio cannot reach the pins of a ${model}, which are behind its RP1 chip, and that chip ` +
        `has only four PWM channels. Instead, ${USE_A_CHIP}.`,
    );
  }
  if (!isRoot) {
    throw new HardwareError(
      BUS_FORBIDDEN,
      `pigpio needs root to time its pulses by DMA. Run espar with sudo, or ${USE_A_CHIP}.`,
    );
  }
}
