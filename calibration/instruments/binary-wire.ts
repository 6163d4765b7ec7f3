import { complex, divide, type Complex } from '../../common/complex.js';
import { indices } from '../../common/numbers.js';
import { garbled } from './retry.js';

export const REGISTER = {
  startHz: 0x00,
  stepHz: 0x10,
  points: 0x20,
  valuesPerPoint: 0x22,
  dataMode: 0x26,
  fifo: 0x30,
  deviceVariant: 0xf0,
  boardRevision: 0xf2,
  firmwareMajor: 0xf3,
} as const;

export const DATA_MODE = { reflection: 0, screen: 2 } as const;

/** No-operations enough to finish a command that was cut short. */
export const FLUSH: readonly number[] = Array<number>(10).fill(0);
/** The command that is always answered with {@link INDICATION}, an ASCII `2`. */
export const INDICATE = 0x0d;
export const INDICATION = 0x32;

export const RECORD_BYTES = 32;
const INT32_MAX = 2 ** 31 - 1;

export function littleEndian(value: number, width: number): number[] {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return [...bytes.subarray(0, width)];
}

export const readCommand = (register: number, width: 1 | 2 | 4): number[] => [
  0x10 + Math.log2(width),
  register,
];

export const writeCommand = (register: number, width: 1 | 2 | 4 | 8, value: number): number[] => [
  0x20 + Math.log2(width),
  register,
  ...littleEndian(value, width),
];

export const readFifoCommand = (records: number): number[] => [0x18, REGISTER.fifo, records];

export interface FifoRecord {
  /** The point's place in the sweep. */
  readonly index: number;
  /** Reflected over forward wave; infinite if either overflowed. */
  readonly s11: Complex;
}

/** The last byte is reserved in the published protocol. The open firmware puts a checksum there. */
export function parseRecords(bytes: Buffer): FifoRecord[] {
  const records = indices(bytes.length / RECORD_BYTES).map((k) =>
    bytes.subarray(k * RECORD_BYTES, (k + 1) * RECORD_BYTES),
  );
  const hasChecksums = records.some((record) => record.at(-1) !== 0);
  if (hasChecksums && records.some((record) => checksumOf(record) !== record.at(-1))) {
    throw garbled('a record with a wrong checksum');
  }
  return records.map(parseRecord);
}

const checksumOf = (record: Buffer): number =>
  record.subarray(0, -1).reduce((sum, byte) => (sum ^ ((sum << 1) | 1) ^ byte) & 0xff, 0x46);

function parseRecord(bytes: Buffer): FifoRecord {
  const parts = [0, 4, 8, 12].map((offset) => bytes.readInt32LE(offset));
  const s11 = parts.some((part) => Math.abs(part) >= INT32_MAX)
    ? complex(Infinity)
    : divide(complex(parts[2], parts[3]), complex(parts[0], parts[1]));
  return { index: bytes.readUInt16LE(24), s11 };
}
