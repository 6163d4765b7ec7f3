import type { Clock } from '../../common/clock.js';
import type { Adc } from './adc.js';
import type { I2cDevice } from './i2c-device.js';

const AGAINST_COMMON = 0x80;
const OWN_REFERENCE_ON = 0x08;
const CONVERTER_ON = 0x04;

const OWN_REFERENCE_V = 2.5;
/** Time for the reference to charge its capacitor. */
const REFERENCE_START_MS = 2;

export function ads7830(device: I2cDevice, referenceV: number, clock: Clock): Adc {
  const stepV = referenceV / 2 ** 8;
  const power = CONVERTER_ON | (referenceV === OWN_REFERENCE_V ? OWN_REFERENCE_ON : 0);

  async function convert(input: number): Promise<number> {
    // The selector counts through the even inputs, then the odd ones.
    const command = AGAINST_COMMON | ((input & 1) << 6) | ((input >> 1) << 4) | power;
    // The chip cannot say whether it has reset, so its reference is always given time to start.
    await device.write([command]);
    await clock.sleep(REFERENCE_START_MS);
    const [count] = await device.read(1, command);
    return count * stepV;
  }
  return { label: device.label, stepV, convert };
}
