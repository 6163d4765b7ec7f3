import type { Clock } from '../common/clock.js';
import { addressOf } from './addresses.js';
import { Ads1115 } from './chips/ads1115.js';
import { Ads7830 } from './chips/ads7830.js';
import type { I2cLink } from './chips/i2c-device.js';
import { CHANNELS_PER_CHIP } from './profile-faults.js';
import type { AdcProfile } from './profile.js';

/** Reads the amplifiers' outputs, and so sees faults that a chip's own registers cannot. */
export interface BiasMeter {
  readonly label: string;
  /** One count of the ADC, in volts at the diode. */
  readonly stepV: number;
  /** The volts at each diode now. It does not wait for the board to settle. */
  measure(): Promise<number[]>;
}

export function createMeter(
  link: I2cLink,
  { chip, addresses, channels, divider, referenceV }: AdcProfile,
  elementCount: number,
  clock: Clock,
): BiasMeter {
  const Converter = chip === 'ads1115' ? Ads1115 : Ads7830;
  const adcs = addresses.map((at) => new Converter(link, addressOf(at), referenceV, clock));
  const taps = channels.slice(0, elementCount).map((channel) => ({
    adc: adcs[Math.floor(channel / CHANNELS_PER_CHIP[chip])],
    input: channel % CHANNELS_PER_CHIP[chip],
  }));
  return {
    label: [...new Set(taps.map(({ adc }) => adc.label))].join(' and '),
    stepV: adcs[0].stepV * divider,
    async measure() {
      const volts: number[] = [];
      for (const { adc, input } of taps) volts.push((await adc.convert(input)) * divider);
      return volts;
    },
  };
}
