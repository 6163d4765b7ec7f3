import type { AdcProfile, I2cProfile } from '../../../boards/profile.js';
import { Ads1115Model, Ads7830Model } from './adc-models.js';
import type { ChipModel, OutputChipModel } from './chip-model.js';
import { Dac7678Model } from './dac7678-model.js';
import { Mcp4728Model } from './mcp4728-model.js';
import { Pca9685Model } from './pca9685-model.js';

export interface Frame {
  readonly kind: 'write' | 'read';
  readonly address: number;
  readonly bytes: readonly number[];
}

interface Amplifiers {
  readonly gain: number | readonly number[];
  readonly offsetV: number | readonly number[];
}

/** The diode volts that a profile's amplifiers make of each element's pin. */
export function amplified({ gain, offsetV }: Amplifiers, pinsV: readonly number[]) {
  const pick = (setting: Amplifiers['gain'], k: number) =>
    typeof setting === 'number' ? setting : setting[k];
  return pinsV.map((volts, k) => pick(offsetV, k) + pick(gain, k) * volts);
}

/** A board as built: the chips of a profile on one pair of wires, and the amplifiers behind them. */
export class Circuit {
  readonly outputChips: OutputChipModel[];
  readonly chips: ChipModel[];
  /** Addresses whose chip does not answer. */
  readonly absent = new Set<number>();
  /** Every transfer that was acknowledged. */
  readonly frames: Frame[] = [];
  /** The diode volts after each write that changed them. */
  readonly history: number[][] = [];
  /** A fault in the amplifiers or the wiring: from the volts intended to the volts that arrive. */
  distort = (volts: number[]) => volts;

  constructor(
    readonly profile: I2cProfile,
    readonly elementCount = 7,
  ) {
    this.outputChips = outputChipsOf(profile);
    this.chips = [...this.outputChips, ...(profile.adc ? this.#adcsOf(profile.adc) : [])];
  }

  diodeVolts() {
    const pinsV = this.outputChips.flatMap((chip) => chip.outputsV);
    const wired = this.profile.channels.slice(0, this.elementCount).map((pin) => pinsV[pin]);
    return this.distort(amplified(this.profile, wired));
  }

  /** A dip in the supply. */
  reset() {
    for (const chip of this.chips) chip.reset();
  }

  /** @returns whether any chip acknowledged */
  write(address: number, bytes: readonly number[]) {
    const listeners = this.#listeners(address);
    if (listeners.length === 0) return false;
    const before = this.diodeVolts();
    for (const chip of listeners) chip.write(bytes, address === 0);
    const after = this.diodeVolts();
    if (after.some((volts, k) => volts !== before[k])) this.history.push(after);
    this.frames.push({ kind: 'write', address, bytes });
    return true;
  }

  read(address: number, length: number) {
    const bytes = this.#listeners(address).at(0)?.read(length);
    if (bytes) this.frames.push({ kind: 'read', address, bytes });
    return bytes;
  }

  #listeners(address: number) {
    return this.chips
      .filter((chip) => (address === 0 ? chip.hearsGeneralCall : chip.address === address))
      .filter((chip) => !this.absent.has(chip.address));
  }

  #adcsOf({ chip, addresses, channels, divider, referenceV }: AdcProfile) {
    return addresses.map((address, i) => {
      const pinV = (pin: number) => {
        const element = channels.indexOf(i * (chip === 'ads1115' ? 4 : 8) + pin);
        return (this.diodeVolts()[element] ?? 0) / divider;
      };
      return chip === 'ads1115'
        ? new Ads1115Model(Number(address), pinV)
        : new Ads7830Model(Number(address), pinV, referenceV === 2.5 ? undefined : referenceV);
    });
  }
}

function outputChipsOf(profile: I2cProfile): OutputChipModel[] {
  switch (profile.chip) {
    case 'dac7678':
      return [new Dac7678Model(Number(profile.address))];
    case 'dac7578':
      return [new Dac7678Model(Number(profile.address), profile.referenceV)];
    case 'mcp4728':
      return profile.addresses.map((address) => new Mcp4728Model(Number(address)));
    case 'pca9685':
      return [new Pca9685Model(Number(profile.address), profile.referenceV)];
  }
}
