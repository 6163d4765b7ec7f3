import { filled, type OutputChipModel } from './chip-model.js';

const SUPPLY_V = 5;

/** Microchip DS22187, with LDAC high. A register is VREF, PD1, PD0, G and twelve bits of code. */
export class Mcp4728Model implements OutputChipModel {
  readonly hearsGeneralCall = true;
  /** As shipped: its own reference, a gain of one, and code 0. */
  eeprom = filled(4, 0x8000);
  input = [...this.eeprom];
  output = [...this.eeprom];
  eepromWrites = 0;

  constructor(readonly address = 0x60) {}

  get outputsV() {
    return this.output.map((register) => {
      const [vref, pd1, pd0, gain] = register.toString(2).padStart(16, '0');
      if (pd1 === '1' || pd0 === '1') return 0;
      const fullScaleV = vref === '0' ? SUPPLY_V : gain === '1' ? 4.096 : 2.048;
      return ((register % 4096) * fullScaleV) / 4096;
    });
  }

  reset() {
    this.input = [...this.eeprom];
    this.output = [...this.eeprom];
  }

  write(bytes: readonly number[], isGeneralCall: boolean) {
    if (isGeneralCall) {
      if (bytes[0] === 0x06) this.reset();
      if (bytes[0] === 0x08) this.output = [...this.input];
      return;
    }
    const command = bytes[0].toString(2).padStart(8, '0');
    if (/^(0101|011)/.test(command)) this.eepromWrites++;
    else if (command.startsWith('01000')) this.#multiWrite(bytes);
    else throw new Error(`The model has no command ${command}.`);
  }

  read(length: number) {
    const records = [0, 1, 2, 3].flatMap((n) =>
      [this.input[n], this.eeprom[n]].flatMap((register) => [
        0b1100_0000 + n * 16 + (this.address % 8),
        Math.floor(register / 256),
        register % 256,
      ]),
    );
    return records.slice(0, length);
  }

  #multiWrite(bytes: readonly number[]) {
    for (let i = 0; i + 2 < bytes.length; i += 3) {
      const n = Math.floor(bytes[i] / 2) % 4;
      this.input[n] = bytes[i + 1] * 256 + bytes[i + 2];
      if (bytes[i] % 2 === 0) this.output[n] = this.input[n];
    }
  }
}
