import { FILE_HEADER_BYTES, formatAt, RADIOTAP_LINK_TYPE, type Format } from './formats.js';
import { readFrame, type Frame } from './frame.js';

/** Those of an interface in its usual mode: Ethernet, and Linux's two cooked forms. */
const NOT_MONITOR_LINK_TYPES = [1, 113, 276];
/** The first bytes that a file can have. Fewer than a header's worth may yet become one. */
const FIRST_WORDS = [0xa1b2c3d4, 0xd4c3b2a1, 0xa1b23c4d, 0x4d3cb2a1, 0x0a0d0d0a];

/** Why no frames can be read. The text follows the capture's name. */
export interface Refusal {
  readonly code: 'CAPTURE_FORMAT' | 'CAPTURE_LINK_TYPE';
  readonly text: string;
}

const NOT_A_CAPTURE: Refusal = {
  code: 'CAPTURE_FORMAT',
  text:
    'does not start as pcap or pcapng does. Write it from its start with "tcpdump -w" or ' +
    'dumpcap, and unpack it if it is compressed.',
};

/**
 * Turns a stream of bytes into frames, and keeps no more than one record of it. It never throws:
 * after damage it searches for the next record, and a new file may start at any point.
 */
export class CaptureReader {
  /** Stretches that were no record, and packets with no radiotap header. */
  damageCount = 0;
  #format?: Format;
  #previous?: Frame;
  #rest: Buffer = Buffer.alloc(0);
  #isSearching = false;

  get hasHeader(): boolean {
    return this.#format !== undefined;
  }

  /** A radiotap interface may yet follow the others. */
  get mayAddInterfaces(): boolean {
    return this.#format?.mayAddInterfaces ?? false;
  }

  /** The bytes so far end within a record. */
  get isCut(): boolean {
    return this.#rest.length > 0 && !this.#isSearching;
  }

  get refusal(): Refusal | undefined {
    if (!this.#format) return this.#isSearching ? NOT_A_CAPTURE : undefined;
    const { linkTypes } = this.#format;
    if (linkTypes.length === 0 || linkTypes.includes(RADIOTAP_LINK_TYPE)) return undefined;
    const fix = NOT_MONITOR_LINK_TYPES.includes(linkTypes[0])
      ? 'Capture on an interface that is in monitor mode.'
      : 'Capture in monitor mode, with "tcpdump -y IEEE802_11_RADIO".';
    return {
      code: 'CAPTURE_LINK_TYPE',
      text: `has link type ${linkTypes[0]}, not radiotap (${RADIOTAP_LINK_TYPE}), so it gives no levels. ${fix}`,
    };
  }

  /** The next bytes do not follow on from the last. */
  skip(): void {
    this.#rest = Buffer.alloc(0);
    this.#isSearching = true;
  }

  /**
   * No more bytes will come. A record that is still open was cut, unless whole ones lie within it:
   * then its length was damaged.
   */
  end(): { frames: Frame[]; isCut: boolean } {
    const wasOpen = this.isCut;
    const frames: Frame[] = [];
    while (this.#rest.length > 0) {
      const rest = this.#rest.subarray(1);
      this.skip();
      for (const frame of this.read(rest)) frames.push(frame);
    }
    if (wasOpen && frames.length > 0) this.damageCount++;
    return { frames, isCut: wasOpen && frames.length === 0 };
  }

  /** @returns the frames that these bytes complete. The caller may use its buffer again. */
  read(chunk: Buffer): Frame[] {
    const bytes = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    const frames: Frame[] = [];
    const onPacket = (packet: Buffer, stampMs: number, originalBytes: number): void => {
      const frame = readFrame(packet, stampMs, originalBytes, this.#previous);
      if (frame) frames.push((this.#previous = frame));
      else this.damageCount++;
    };
    let offset = 0;
    while (offset + 4 <= bytes.length) {
      const mayStartFile = FIRST_WORDS.includes(bytes.readUInt32BE(offset));
      if (mayStartFile && offset + FILE_HEADER_BYTES > bytes.length) break;
      const format = mayStartFile ? formatAt(bytes, offset) : undefined;
      if (format) {
        this.#format = format;
        this.#isSearching = false;
        offset += format.headerBytes;
        if (format.headerBytes > 0) continue;
      }
      const length = this.#format?.lengthAt(bytes, offset, this.#isSearching);
      if (length === undefined) {
        if (!this.#isSearching) this.damageCount++;
        this.#isSearching = true;
        offset++;
        continue;
      }
      if (offset + length > bytes.length) break;
      this.#isSearching = false;
      this.#format?.read(bytes.subarray(offset, offset + length), onPacket);
      offset += length;
    }
    this.#rest = Buffer.from(bytes.subarray(offset));
    return frames;
  }
}
