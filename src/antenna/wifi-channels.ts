import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';

/** Channel 14 is left out: only Japan allows it, and only for 802.11b. */
export const WIFI_CHANNELS: readonly number[] = indices(13).map((i) => i + 1);

export function channelFrequencyMhz(channel: number): number {
  if (channel === 14) return 2484;
  if (WIFI_CHANNELS.includes(channel)) return 2407 + 5 * channel;
  throw new InputError('CHANNEL', `There is no 2.4 GHz Wi-Fi channel ${channel}. Use 1 to 14.`);
}

export const channelAt = (frequencyMhz: number): number | undefined =>
  [...WIFI_CHANNELS, 14].find((channel) => channelFrequencyMhz(channel) === frequencyMhz);

/** Channel 1, unless the antenna was designed for another band. */
export const defaultFrequencyMhz = (designMhz: number): number =>
  designMhz >= 2200 && designMhz <= 2700 ? channelFrequencyMhz(1) : designMhz;
