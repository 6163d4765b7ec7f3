import { filled, type OutputChipModel } from './chip-model.js';

/** TI SBAS493, tables 17 and 18. */
export class Dac7678Model implements OutputChipModel {
  input = filled(8, 0);
  dac = filled(8, 0);
  isReferenceOn = false;
  ldacMask = 0;
  /** Tied low, as on many boards, the pin lets each write straight through unless it is masked. */
  isLdacPinLow = true;
  /** 2048 on a QFN part whose RSTSEL pin is high. */
  resetCode = 0;
  #command = 0;

  /** @param outsideReferenceV makes it a DAC7578 */
  constructor(
    readonly address = 0x48,
    private readonly outsideReferenceV?: number,
  ) {}

  get outputsV() {
    const fullScaleV = this.outsideReferenceV ?? (this.isReferenceOn ? 5 : 0);
    return this.dac.map((code) => (code * fullScaleV) / 4096);
  }

  reset() {
    this.input = filled(8, this.resetCode);
    this.dac = filled(8, this.resetCode);
    this.isReferenceOn = false;
    this.ldacMask = 0;
    this.#command = 0;
  }

  write([command, ...data]: readonly number[]) {
    this.#command = command;
    for (let i = 0; i + 1 < data.length; i += 2) this.#execute(data[i] * 256 + data[i + 1]);
  }

  read(length: number) {
    const word = this.#selectedRegister();
    return [Math.floor(word / 256), word % 256].slice(0, length);
  }

  #execute(word: number) {
    const operation = Math.floor(this.#command / 16);
    const access = this.#command % 16;
    if (operation <= 3) {
      for (let n = 0; n < 8; n++) {
        if (access !== n && access !== 15) continue;
        if (operation !== 1) this.input[n] = Math.floor(word / 16);
        const followsPin = this.isLdacPinLow && !(this.ldacMask & (2 ** n));
        if (operation !== 0 || followsPin) this.dac[n] = this.input[n];
      }
      if (operation === 2) this.dac = [...this.input];
    } else if (operation === 6) this.ldacMask = Math.floor(word / 256);
    else if (operation === 7) this.reset();
    else if (operation === 8 && !this.outsideReferenceV) this.isReferenceOn = (word & 16) > 0;
    else throw new Error(`The model has no write command ${operation}.`);
  }

  #selectedRegister() {
    const operation = Math.floor(this.#command / 16);
    if (operation === 0) return this.input[this.#command % 16] * 16;
    if (operation === 1) return this.dac[this.#command % 16] * 16;
    if (operation === 6) return this.ldacMask;
    if (operation === 8 && !this.outsideReferenceV) return Number(this.isReferenceOn);
    throw new Error(`The model has no read command ${operation}.`);
  }
}
