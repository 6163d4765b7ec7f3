import { ERROR_BOX, throughBox } from './instrument.js';
import type { Connected, ErrorBox, Instrument, Reflection } from './instrument.js';

export interface BinaryTraits {
  errorBox: ErrorBox;
  boardRevision: number;
  firmwareMajor: number;
  /** A higher start frequency is stored as this one. */
  clampHz: number;
  /** The published protocol leaves that byte reserved. */
  lacksChecksum?: boolean;
}

/** How many bytes follow each opcode. Any other opcode takes two, and does nothing. */
const OPERANDS: Record<number, number> = {
  ...{ 0x00: 0, 0x0d: 0, 0x10: 1, 0x11: 1, 0x12: 1, 0x18: 2 },
  ...{ 0x20: 2, 0x21: 3, 0x22: 5, 0x23: 9 },
};
const FIFO_RECORDS = 127;
/** Not real, so that a host which forgets to divide by it reads wrongly. */
const FORWARD = { re: 0.6 * 2 ** 30, im: -0.8 * 2 ** 30 };

/**
 * The register protocol; by default a NanoVNA V2 Plus4. It goes on sweeping after each read, so
 * its FIFO is then full of the last thing measured, and one more such point is under way.
 */
export class BinaryInstrument implements Instrument {
  readonly #traits: BinaryTraits;
  readonly #registers = Buffer.alloc(256 + 8);
  #command: number[] = [];
  #fifo: Buffer[] = [];
  #underWay: Buffer[] = [recordOf({ re: 0.9, im: 0.1 }, 57)];
  #point = 0;
  #isInUsbMode = false;

  constructor(
    private readonly connected: Connected,
    traits: Partial<BinaryTraits> = {},
  ) {
    this.#traits = {
      errorBox: ERROR_BOX,
      boardRevision: 4,
      firmwareMajor: 1,
      clampHz: Infinity,
      ...traits,
    };
    this.#registers.set([2, 1, this.#traits.boardRevision, this.#traits.firmwareMajor, 3], 0xf0);
  }

  get isUsable() {
    return !this.#isInUsbMode;
  }

  receive(bytes: Uint8Array) {
    const output: Buffer[] = [];
    for (const byte of bytes) {
      this.#command.push(byte);
      if (this.#command.length <= (OPERANDS[this.#command[0]] ?? 2)) continue;
      output.push(...this.#execute(this.#command.splice(0)));
    }
    return Buffer.concat(output);
  }

  #execute([opcode, address, ...data]: number[]): Buffer[] {
    if (opcode === 0x0d) return [Buffer.from('2')];
    if (opcode >= 0x10 && opcode <= 0x12) {
      return [Buffer.from(this.#registers.subarray(address, address + 2 ** (opcode - 0x10)))];
    }
    if (opcode === 0x18 && address === 0x30) return this.#readFifo(data[0]);
    if (opcode >= 0x20 && opcode <= 0x23) this.#write(address, data);
    return [];
  }

  #write(address: number, data: number[]) {
    this.#registers.set(data, address);
    this.#isInUsbMode = !(address === 0x26 && data[0] === 2);
    if (this.#hzAt(0x00) > this.#traits.clampHz) {
      this.#registers.writeBigUInt64LE(BigInt(this.#traits.clampHz));
    }
    if ([0x00, 0x10, 0x20, 0x22].includes(address)) this.#point = 0;
    if (address === 0x30) this.#fifo = [];
  }

  #readFifo(count: number) {
    this.#isInUsbMode = true;
    const records = [...this.#fifo, ...this.#underWay];
    while (records.length < count) records.push(this.#measure());
    this.#underWay = records.slice(-1);
    this.#fifo = Array(FIFO_RECORDS).fill(records.at(-1));
    return records.slice(0, count);
  }

  #measure() {
    const index = this.#point;
    this.#point = (index + 1) % (this.#registers.readUInt16LE(0x20) || 1);
    const truth = this.connected((this.#hzAt(0x00) + index * this.#hzAt(0x10)) / 1e6);
    const record = recordOf(throughBox(this.#traits.errorBox, truth), index);
    return this.#traits.lacksChecksum ? record.fill(0, 31) : record;
  }

  #hzAt(address: number) {
    return Number(this.#registers.readBigUInt64LE(address));
  }
}

function recordOf({ re, im }: Reflection, index: number) {
  const record = Buffer.alloc(32);
  const reflected = [re * FORWARD.re - im * FORWARD.im, re * FORWARD.im + im * FORWARD.re];
  [FORWARD.re, FORWARD.im, ...reflected].forEach((value, k) => {
    // The processor's conversion to an integer saturates.
    const saturated = value < 2 ** 31 ? Math.max(value, -(2 ** 31)) : 2 ** 31 - 1;
    record.writeInt32LE(Math.trunc(saturated), 4 * k);
  });
  record.writeUInt16LE(index, 24);
  record[31] = 70;
  for (let at = 0; at < 31; at++) record[31] ^= (2 * record[31] + 1) ^ record[at];
  return record;
}
