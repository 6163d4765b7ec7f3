import { airtimeUs, subframeAirtimeUs } from './airtime.js';
import { radiotapLength, readRadiotap, type Reception } from './radiotap.js';

const TYPE = { control: 1, extension: 3 };
/** Acknowledgements, CTS and wrappers name only their receiver. */
const CONTROL_WITH_TRANSMITTER = new Set([2, 3, 4, 5, 8, 9, 10, 11, 14, 15]);
const [TRANSMITTER_OFFSET, ADDRESS_BYTES] = [10, 6];
const CHECKSUM_BYTES = 4;
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** A captured 802.11 frame. */
export interface Frame extends Reception {
  /** Since 1970, by the clock of the computer that captured it. NaN if the capture gives no time. */
  readonly stampMs: number;
  /** In lower case. Undefined for a frame that names none. */
  readonly transmitter?: string;
  /** How long it was on the air, with its preamble. */
  readonly airtimeS: number;
  /** The number that the frames of one A-MPDU share. */
  readonly aggregate?: number;
}

/**
 * @param originalBytes the packet's length before the capture cut it short
 * @param previous the frame before it in the capture, whose preamble it may share
 * @returns undefined if the packet has no whole radiotap header
 */
export function readFrame(
  packet: Buffer,
  stampMs: number,
  originalBytes: number,
  previous?: Frame,
): Frame | undefined {
  const length = radiotapLength(packet, 0, packet.length);
  if (length === undefined) return undefined;
  const { levelDbm, noiseDbm, chainsDbm, isCorrupt, modulation, hasChecksum, aggregate } =
    readRadiotap(packet, length);
  const transmitter = transmitterOf(packet, length);
  const bytes =
    Math.max(originalBytes, packet.length) - length + (hasChecksum ? 0 : CHECKSUM_BYTES);
  const isSubframe =
    aggregate !== undefined &&
    aggregate === previous?.aggregate &&
    transmitter === previous.transmitter;
  const airtimeS = (isSubframe ? subframeAirtimeUs : airtimeUs)(modulation, bytes) / 1e6;
  return { stampMs, transmitter, levelDbm, noiseDbm, chainsDbm, isCorrupt, airtimeS, aggregate };
}

/** The level on one receive chain, or with none named, over all. */
export const levelOf = (frame: Frame, chain?: number): number | undefined =>
  chain === undefined ? frame.levelDbm : frame.chainsDbm.get(chain);

function transmitterOf(packet: Buffer, headerOffset: number): string | undefined {
  const offset = headerOffset + TRANSMITTER_OFFSET;
  if (offset + ADDRESS_BYTES > packet.length) return undefined;
  const control = packet[headerOffset];
  const [version, type, subtype] = [control & 3, (control >> 2) & 3, control >> 4];
  if (version !== 0 || type === TYPE.extension) return undefined;
  if (type === TYPE.control && !CONTROL_WITH_TRANSMITTER.has(subtype)) return undefined;
  // A control frame may signal its bandwidth by the group bit of this address.
  let address = HEX[type === TYPE.control ? packet[offset] & ~1 : packet[offset]];
  for (let n = 1; n < ADDRESS_BYTES; n++) address += `:${HEX[packet[offset + n]]}`;
  return address;
}
