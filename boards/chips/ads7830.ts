import type { Clock } from '../../common/clock.js';
import type { Adc } from './adc.js';
import { I2cDevice, type I2cLink } from './i2c-device.js';

const AGAINST_COMMON = 0x80;
const OWN_REFERENCE_ON = 0x08;
const CONVERTER_ON = 0x04;

const OWN_REFERENCE_V = 2.5;
/** Time for the reference to charge its capacitor. */
const REFERENCE_START_MS = 2;

export class Ads7830 implements Adc {
  readonly label: string;
  readonly stepV: number;
  readonly #device: I2cDevice;
  readonly #mode: number;

  constructor(
    link: I2cLink,
    address: number,
    referenceV: number,
    private readonly clock: Clock,
  ) {
    this.#device = new I2cDevice(link, 'ADS7830', address, 'board.adc.addresses');
    this.label = this.#device.label;
    this.stepV = referenceV / 2 ** 8;
    this.#mode =
      AGAINST_COMMON | CONVERTER_ON | (referenceV === OWN_REFERENCE_V ? OWN_REFERENCE_ON : 0);
  }

  async convert(input: number): Promise<number> {
    // The selector counts through the even inputs, then the odd ones.
    const command = this.#mode | ((input & 1) << 6) | ((input >> 1) << 4);
    // The chip cannot say whether it has reset, so its reference is always given time to start.
    await this.#device.write([command]);
    await this.clock.sleep(REFERENCE_START_MS);
    const [count] = await this.#device.read(1, command);
    return count * this.stepV;
  }
}
