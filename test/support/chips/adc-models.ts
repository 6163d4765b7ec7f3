import type { ChipModel } from './chip-model.js';

type PinVolts = (pin: number) => number;

const within = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);

/** TI SBAS444. A conversion is still running when it is first polled. */
export class Ads1115Model implements ChipModel {
  #pointer = 0;
  #config = 0x8583;
  #result = 0;
  #pending: number | undefined;

  constructor(
    readonly address: number,
    private readonly pinV: PinVolts,
  ) {}

  reset() {
    [this.#pointer, this.#config, this.#result, this.#pending] = [0, 0x8583, 0, undefined];
  }

  write([pointer, ...data]: readonly number[]) {
    this.#pointer = pointer % 4;
    if (this.#pointer !== 1 || data.length < 2) return;
    this.#config = data[0] * 256 + data[1];
    const bits = data[0].toString(2).padStart(8, '0');
    if (bits[0] === '0') return;
    if (bits[1] === '0') throw new Error('The model has no differential inputs.');
    const rangeV = [6.144, 4.096, 2.048, 1.024, 0.512][parseInt(bits.slice(4, 7), 2)];
    const volts = this.pinV(parseInt(bits.slice(2, 4), 2));
    this.#pending = within(Math.round((volts / rangeV) * 32768), -32768, 32767);
  }

  read() {
    let word = (this.#result + 65536) % 65536;
    if (this.#pointer === 1) {
      word = (this.#config % 32768) + (this.#pending === undefined ? 32768 : 0);
      this.#result = this.#pending ?? this.#result;
      this.#pending = undefined;
    }
    return [Math.floor(word / 256), word % 256];
  }
}

/** TI SBAS302: the pin that each value of C2, C1 and C0 selects. */
const ADS7830_PINS = [0, 2, 4, 6, 1, 3, 5, 7];

export class Ads7830Model implements ChipModel {
  #command = 0;

  constructor(
    readonly address: number,
    private readonly pinV: PinVolts,
    private readonly outsideReferenceV?: number,
  ) {}

  reset() {
    this.#command = 0;
  }

  write([command]: readonly number[]) {
    this.#command = command;
  }

  read() {
    const bits = this.#command.toString(2).padStart(8, '0');
    const referenceV = bits[4] === '1' ? 2.5 : this.outsideReferenceV;
    if (bits[0] === '0' || referenceV === undefined) return [255];
    const volts = this.pinV(ADS7830_PINS[parseInt(bits.slice(1, 4), 2)]);
    return [within(Math.round((volts / referenceV) * 256), 0, 255)];
  }
}
