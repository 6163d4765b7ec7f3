// The two file formats of captures, pcap and pcapng, each as a sequence of records.

import { MIN_RADIOTAP_BYTES, radiotapLength } from './radiotap.js';

export const RADIOTAP_LINK_TYPE = 127;
export const FILE_HEADER_BYTES = 24;

/** Over the longest 802.11 frame. A false start that claimed more would hide seconds of frames. */
const MAX_FRAME_BYTES = 16_384;
const MIN_BLOCK_BYTES = 12;
const MAX_BLOCK_BYTES = 2 ** 20;
const MAX_INTERFACES = 256;

const PCAP_MAGIC = { microseconds: 0xa1b2c3d4, nanoseconds: 0xa1b23c4d };
const PCAP_RECORD_HEADER_BYTES = 16;
const PCAPNG_BYTE_ORDER = 0x1a2b3c4d;
const BLOCK = { section: 0x0a0d0d0a, interface: 1, simplePacket: 3, enhancedPacket: 6 };
const OPTION = { resolution: 9, offset: 14 };

/** A block's type with this bit is for one program's own use, as in the captures of macOS. */
const LOCAL_USE = 2 ** 31;

/** The standard blocks and the local ones have low numbers. The last two are those for custom data. */
const isOtherBlock = (type: number): boolean =>
  (type > 0 && type % LOCAL_USE < 16) || [BLOCK.section, 0xbad, 0x40000bad].includes(type);

/** @param originalBytes the packet's length before the capture cut it short */
export type OnPacket = (packet: Buffer, stampMs: number, originalBytes: number) => void;

export interface Format {
  /** The bytes of the file's header that are no record. */
  readonly headerBytes: number;
  /** Of the interfaces that have been described so far. */
  readonly linkTypes: readonly number[];
  readonly mayAddInterfaces: boolean;
  /**
   * The length of the record at this offset, which may lie beyond the bytes at hand.
   * @param isSearching after damage, when only a packet is believed
   * @returns undefined if no record starts there
   */
  lengthAt(bytes: Buffer, offset: number, isSearching: boolean): number | undefined;
  /** Passes on the record's packet, if it has one of radiotap. */
  read(record: Buffer, onPacket: OnPacket): void;
}

class ByteOrder {
  constructor(readonly isLittle: boolean) {}

  u16(bytes: Buffer, offset: number): number {
    return this.isLittle ? bytes.readUInt16LE(offset) : bytes.readUInt16BE(offset);
  }

  u32(bytes: Buffer, offset: number): number {
    return this.isLittle ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
  }

  i64(bytes: Buffer, offset: number): number {
    return Number(this.isLittle ? bytes.readBigInt64LE(offset) : bytes.readBigInt64BE(offset));
  }
}

const BYTE_ORDERS = [new ByteOrder(true), new ByteOrder(false)];

/** The format of a file that starts at this offset, with {@link FILE_HEADER_BYTES} at hand. */
export function formatAt(bytes: Buffer, offset: number): Format | undefined {
  for (const order of BYTE_ORDERS) {
    const magic = order.u32(bytes, offset);
    if (magic === BLOCK.section && order.u32(bytes, offset + 8) === PCAPNG_BYTE_ORDER)
      return new Pcapng(order);
    const isPcap = magic === PCAP_MAGIC.microseconds || magic === PCAP_MAGIC.nanoseconds;
    if (isPcap && order.u16(bytes, offset + 4) === 2) {
      // The upper half says how long the checksums are.
      const linkType = order.u32(bytes, offset + 20) & 0xffff;
      return new Pcap(order, magic === PCAP_MAGIC.nanoseconds ? 1e6 : 1e3, linkType);
    }
  }
  return undefined;
}

class Pcap implements Format {
  readonly headerBytes = FILE_HEADER_BYTES;
  readonly mayAddInterfaces = false;
  readonly linkTypes: readonly number[];

  constructor(
    private readonly order: ByteOrder,
    private readonly ticksPerMs: number,
    linkType: number,
  ) {
    this.linkTypes = [linkType];
  }

  /** A record has no mark of its own, so it is known by the radiotap header that it starts with. */
  lengthAt(bytes: Buffer, offset: number): number | undefined {
    const packetOffset = offset + PCAP_RECORD_HEADER_BYTES;
    if (packetOffset + MIN_RADIOTAP_BYTES > bytes.length) return Infinity;
    const captured = this.order.u32(bytes, offset + 8);
    const original = this.order.u32(bytes, offset + 12);
    const isSound =
      this.order.u32(bytes, offset + 4) <= 1000 * this.ticksPerMs &&
      captured <= original &&
      original <= MAX_FRAME_BYTES &&
      radiotapLength(bytes, packetOffset, captured) !== undefined;
    return isSound ? PCAP_RECORD_HEADER_BYTES + captured : undefined;
  }

  read(record: Buffer, onPacket: OnPacket): void {
    if (this.linkTypes[0] !== RADIOTAP_LINK_TYPE) return;
    const stampMs = 1000 * this.order.u32(record, 0) + this.order.u32(record, 4) / this.ticksPerMs;
    onPacket(record.subarray(PCAP_RECORD_HEADER_BYTES), stampMs, this.order.u32(record, 12));
  }
}

/** A block is its type, its length, a body, and its length again. */
class Pcapng implements Format {
  readonly headerBytes = 0;
  readonly mayAddInterfaces = true;
  readonly linkTypes: number[] = [];
  readonly #clocks: { ticksPerMs: number; offsetMs: number }[] = [];

  constructor(private readonly order: ByteOrder) {}

  lengthAt(bytes: Buffer, offset: number, isSearching: boolean): number | undefined {
    if (offset + MIN_BLOCK_BYTES > bytes.length) return Infinity;
    const word = (n: number): number => this.order.u32(bytes, offset + 4 * n);
    const [type, length] = [word(0), word(1)];
    const isKnown =
      type === BLOCK.enhancedPacket
        ? word(2) < this.linkTypes.length
        : !isSearching && isOtherBlock(type);
    const isFrame = type === BLOCK.enhancedPacket && this.linkTypes[word(2)] === RADIOTAP_LINK_TYPE;
    const isSound =
      isKnown &&
      length >= MIN_BLOCK_BYTES &&
      length % 4 === 0 &&
      length <= (isSearching || isFrame ? MAX_FRAME_BYTES : MAX_BLOCK_BYTES) &&
      (offset + length > bytes.length || word(length / 4 - 1) === length);
    return isSound ? length : undefined;
  }

  read(block: Buffer, onPacket: OnPacket): void {
    const type = this.order.u32(block, 0);
    const body = block.subarray(8, -4);
    const word = (n: number): number => this.order.u32(body, 4 * n);
    if (type === BLOCK.interface && body.length >= 8) this.#describe(body);
    else if (type === BLOCK.enhancedPacket && body.length >= 20) {
      if (this.linkTypes.at(word(0)) !== RADIOTAP_LINK_TYPE) return;
      const { ticksPerMs, offsetMs } = this.#clocks[word(0)];
      const stampMs = offsetMs + (word(1) * 2 ** 32 + word(2)) / ticksPerMs;
      onPacket(body.subarray(20, 20 + word(3)), stampMs, Math.min(word(4), MAX_FRAME_BYTES));
    } else if (type === BLOCK.simplePacket && body.length >= 4) {
      if (this.linkTypes[0] === RADIOTAP_LINK_TYPE)
        onPacket(body.subarray(4, 4 + word(0)), NaN, Math.min(word(0), MAX_FRAME_BYTES));
    }
  }

  #describe(body: Buffer): void {
    if (this.linkTypes.length === MAX_INTERFACES) return;
    const { order } = this;
    const clock = { ticksPerMs: 1e3, offsetMs: 0 };
    for (let offset = 8; offset + 8 <= body.length;) {
      const code = order.u16(body, offset);
      if (code === OPTION.resolution) {
        const power = body[offset + 4];
        clock.ticksPerMs = (power & 0x80 ? 2 ** (power & 0x7f) : 10 ** power) / 1000;
      } else if (code === OPTION.offset && offset + 12 <= body.length) {
        clock.offsetMs = 1000 * order.i64(body, offset + 4);
      }
      offset += 4 + 4 * Math.ceil(order.u16(body, offset + 2) / 4);
    }
    this.linkTypes.push(order.u16(body, 0));
    this.#clocks.push(clock);
  }
}
