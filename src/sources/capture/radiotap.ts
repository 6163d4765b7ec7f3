// A radiotap header (radiotap.org) is a chain of presence words and then the fields that they name,
// little-endian, each aligned from the header's start. Linux puts the combined level in the first
// namespace, and adds one namespace for each receive chain.

import { isLevelDbm, isNoiseDbm } from '../signal/signal-host.js';
import {
  heModulation,
  htModulation,
  legacyModulation,
  USUAL_MODULATION,
  vhtModulation,
  type Modulation,
} from './airtime.js';

/** The sizes and alignments in bytes of the fields, by their bit. */
const SIZES = [
  8, 1, 1, 4, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 8, 3, 8, 12, 12, 12, 12, 6, 1, 4,
];
const ALIGNMENTS = [
  8, 1, 1, 2, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 4, 1, 4, 2, 8, 2, 2, 2, 1, 2,
];
const FIELD = {
  flags: 1,
  rate: 2,
  signal: 5,
  noise: 6,
  antenna: 11,
  rxFlags: 14,
  ht: 19,
  aggregate: 20,
  vht: 21,
  he: 23,
};
const FIELD_BITS = 2 ** 29 - 1;
const [RADIOTAP_NEXT, VENDOR_NEXT, ANOTHER_WORD] = [1 << 29, 1 << 30, 1 << 31];
const [SHORT_PREAMBLE, HAS_FCS, BAD_FCS] = [0x02, 0x10, 0x40];
const BAD_PLCP = 0x02;
const VENDOR_HEADER_BYTES = 6;

export const MIN_RADIOTAP_BYTES = 8;
/** Far over any real header, and under 256 times the least, which a read that is a byte out would give. */
const MAX_RADIOTAP_BYTES = 2000;

/** What the radio says of one frame. */
export interface Reception {
  /** Over all chains. */
  readonly levelDbm?: number;
  readonly noiseDbm?: number;
  /** The level on each receive chain, by its number. */
  readonly chainsDbm: ReadonlyMap<number, number>;
  /** A checksum failed, so even the frame's addresses may be wrong. */
  readonly isCorrupt: boolean;
}

/** That, and how the frame was sent. */
export interface Radiotap extends Reception {
  readonly modulation: Modulation;
  /** The packet ends with the frame's checksum. */
  readonly hasChecksum: boolean;
  /** The number that the frames of one A-MPDU share. */
  readonly aggregate?: number;
}

interface Namespace extends Partial<
  Record<Exclude<keyof typeof FIELD, 'ht' | 'vht' | 'he'>, number>
> {
  modulation?: Modulation;
}

const aligned = (offset: number, alignment: number): number =>
  (offset + alignment - 1) & -alignment;

const asLevel = (value?: number): number | undefined =>
  value !== undefined && isLevelDbm(value) ? value : undefined;

/** The length of the radiotap header at this offset, if one can start there and end within `maxBytes`. */
export function radiotapLength(
  bytes: Buffer,
  offset: number,
  maxBytes: number,
): number | undefined {
  if (maxBytes < MIN_RADIOTAP_BYTES || bytes[offset] !== 0) return undefined;
  const length = bytes.readUInt16LE(offset + 2);
  const fits = length >= MIN_RADIOTAP_BYTES && length <= Math.min(maxBytes, MAX_RADIOTAP_BYTES);
  return fits ? length : undefined;
}

/** @param length of the header that the packet starts with, from {@link radiotapLength} */
export function readRadiotap(packet: Buffer, length: number): Radiotap {
  const [first, ...others] = namespacesOf(packet, length);
  const chainsDbm = new Map<number, number>();
  for (const { signal, antenna = chainsDbm.size } of others) {
    const levelDbm = asLevel(signal);
    if (levelDbm !== undefined) chainsDbm.set(antenna, levelDbm);
  }
  const { signal, noise, rate, aggregate, flags = 0, rxFlags = 0 } = first;
  return {
    levelDbm: asLevel(signal) ?? asLevel(Math.max(...chainsDbm.values())),
    noiseDbm: noise !== undefined && isNoiseDbm(noise) ? noise : undefined,
    chainsDbm,
    isCorrupt: (flags & BAD_FCS) !== 0 || (rxFlags & BAD_PLCP) !== 0,
    modulation:
      first.modulation ??
      (rate ? legacyModulation(rate / 2, (flags & SHORT_PREAMBLE) !== 0) : USUAL_MODULATION),
    hasChecksum: (flags & HAS_FCS) !== 0,
    aggregate,
  };
}

/** Reads as far as the first field of unknown size, since that hides where the later ones are. */
function namespacesOf(packet: Buffer, length: number): Namespace[] {
  let namespace: Namespace = {};
  const namespaces = [namespace];
  let dataStart = MIN_RADIOTAP_BYTES;
  while (packet.readInt32LE(dataStart - 4) & ANOTHER_WORD) {
    dataStart += 4;
    if (dataStart > length) return namespaces;
  }

  let offset = dataStart;
  let kind: 'radiotap' | 'continued' | 'vendor' = 'radiotap';
  for (let wordOffset = 4; wordOffset < dataStart; wordOffset += 4) {
    const word = packet.readInt32LE(wordOffset);
    const fields: number = kind === 'vendor' ? 0 : word & FIELD_BITS;
    for (let bit = 0; fields >> bit !== 0; bit++) {
      if (!((fields >> bit) & 1)) continue;
      if (kind === 'continued' || bit >= SIZES.length) return namespaces;
      offset = aligned(offset, ALIGNMENTS[bit]);
      if (offset + SIZES[bit] > length) return namespaces;
      if (bit === FIELD.flags) namespace.flags = packet[offset];
      else if (bit === FIELD.signal) namespace.signal = packet.readInt8(offset);
      else if (bit === FIELD.noise) namespace.noise = packet.readInt8(offset);
      else if (bit === FIELD.antenna) namespace.antenna = packet[offset];
      else if (bit === FIELD.rxFlags) namespace.rxFlags = packet[offset];
      else if (bit === FIELD.rate) namespace.rate = packet[offset];
      else if (bit === FIELD.aggregate) namespace.aggregate = packet.readInt32LE(offset);
      else if (bit === FIELD.ht) namespace.modulation = htModulation(packet, offset);
      else if (bit === FIELD.vht) namespace.modulation ??= vhtModulation(packet, offset);
      else if (bit === FIELD.he) namespace.modulation ??= heModulation(packet, offset);
      offset += SIZES[bit];
    }
    if (word & VENDOR_NEXT) {
      offset = aligned(offset, 2) + VENDOR_HEADER_BYTES;
      if (offset > length) return namespaces;
      offset += packet.readUInt16LE(offset - 2);
      kind = 'vendor';
    } else if (word & RADIOTAP_NEXT) {
      namespaces.push((namespace = {}));
      kind = 'radiotap';
    } else if (kind === 'radiotap') kind = 'continued';
  }
  return namespaces;
}
