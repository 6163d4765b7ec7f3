import { filled, type OutputChipModel } from './chip-model.js';

const isSet = (byte: number, bit: number) => Math.floor(byte / 2 ** bit) % 2 === 1;

/** NXP PCA9685, section 7.3. */
export class Pca9685Model implements OutputChipModel {
  registers: number[] = [];
  #pointer = 0;

  constructor(
    readonly address = 0x40,
    private readonly supplyV = 3.3,
  ) {
    this.reset();
  }

  get isAsleep() {
    return isSet(this.registers[0], 4);
  }

  get frequencyHz() {
    return 25e6 / 4096 / (this.registers[254] + 1);
  }

  get outputsV() {
    return filled(16, 0).map((_, n) => {
      const duty = this.isAsleep ? 0 : this.#duty(n);
      return this.supplyV * (isSet(this.registers[1], 4) ? 1 - duty : duty);
    });
  }

  reset() {
    this.registers = filled(256, 0);
    this.registers[0] = 0b0001_0001;
    this.registers[1] = 0b0000_0100;
    for (let n = 0; n < 16; n++) this.registers[9 + 4 * n] = 0b0001_0000;
    this.registers[254] = 30;
    this.#pointer = 0;
  }

  write([pointer, ...data]: readonly number[]) {
    this.#pointer = pointer;
    for (const byte of data) {
      if (this.#pointer !== 254) this.registers[this.#pointer] = byte;
      else if (this.isAsleep) this.registers[254] = Math.max(byte, 3);
      this.#advance();
    }
  }

  read(length: number) {
    return filled(length, 0).map(() => {
      const byte = this.registers[this.#pointer];
      this.#advance();
      return byte;
    });
  }

  #advance() {
    if (!isSet(this.registers[0], 5)) return;
    this.#pointer = this.#pointer === 69 || this.#pointer === 254 ? 0 : this.#pointer + 1;
  }

  #duty(n: number) {
    const [onLow, onHigh, offLow, offHigh] = this.registers.slice(6 + 4 * n);
    if (isSet(offHigh, 4)) return 0;
    if (isSet(onHigh, 4)) return 1;
    const counts = (offHigh % 16) * 256 + offLow - ((onHigh % 16) * 256 + onLow);
    return ((counts + 4096) % 4096) / 4096;
  }
}
