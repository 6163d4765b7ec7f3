// How long a frame is on the air, by the transmit times of IEEE 802.11. A neighbour interferes in
// proportion to that, and not to its number of frames. Times here are in microseconds.

/** How a frame was sent. */
export type Modulation =
  | { readonly kind: 'dsss'; readonly rateMbps: number; readonly preambleUs: number }
  | {
      readonly kind: 'ofdm';
      readonly preambleUs: number;
      readonly symbolUs: number;
      readonly bitsPerSymbol: number;
    };

const DSSS_RATES_MBPS = [1, 2, 5.5, 11];
const OFDM_SYMBOL_US = 4;
const SHORT_GUARD_SYMBOL_US = 3.6;
/** The service field and the tail. */
const OFDM_EXTRA_BITS = 22;
/** The data bits on one subcarrier of one stream, by MCS. */
const BITS_BY_MCS = [0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20 / 3, 7.5, 25 / 3];
/** Data subcarriers at 20, 40, 80 and 160 MHz. HT has the first two. */
const VHT_SUBCARRIERS = [52, 108, 234, 468];
/** The same for HE, and then for its resource units from 26 tones up. */
const HE_SUBCARRIERS = [234, 468, 980, 1960, 24, 48, 102, 234, 468, 980, 1960];
/** Radiotap's VHT bandwidth codes name a channel and a part of it. This is the part's width, as an index. */
const VHT_WIDTHS = [0, 1, 0, 0, 2, 1, 1, 0, 0, 0, 0, 3, 2, 2, 1, 1, 1, 1];
const HE_GUARDS_US = [0.8, 1.6, 3.2];

/** One training field for each stream, in even numbers beyond the first. */
const trainingFields = (streams: number): number => (streams > 1 ? streams + (streams % 2) : 1);

function ofdm(
  preambleUs: number,
  symbolUs: number,
  mcs: number,
  subcarriers: number,
): Modulation | undefined {
  const bitsPerSymbol = BITS_BY_MCS[mcs] * subcarriers;
  return bitsPerSymbol > 0 ? { kind: 'ofdm', preambleUs, symbolUs, bitsPerSymbol } : undefined;
}

/** 802.11b, a and g. */
export const legacyModulation = (rateMbps: number, isShortPreamble = false): Modulation =>
  DSSS_RATES_MBPS.includes(rateMbps)
    ? { kind: 'dsss', rateMbps, preambleUs: isShortPreamble ? 96 : 192 }
    : {
        kind: 'ofdm',
        preambleUs: 20,
        symbolUs: OFDM_SYMBOL_US,
        bitsPerSymbol: rateMbps * OFDM_SYMBOL_US,
      };

/** For a frame that gives no rate. */
export const USUAL_MODULATION = legacyModulation(6);

/** From radiotap's MCS field at this offset. Undefined, like the next two, if it gives no rate. */
export function htModulation(packet: Buffer, offset: number): Modulation | undefined {
  const [known, flags, index] = [packet[offset], packet[offset + 1], packet[offset + 2]];
  if (!(known & 0x02) || index > 31) return undefined;
  const streams = 1 + (index >> 3);
  const isWide = known & 0x01 && (flags & 0x03) === 1;
  const isGreenfield = known & flags & 0x08;
  const stbcStreams = known & 0x20 ? (flags >> 5) & 3 : 0;
  return ofdm(
    (isGreenfield ? 20 : 32) + 4 * trainingFields(streams + stbcStreams),
    known & flags & 0x04 ? SHORT_GUARD_SYMBOL_US : OFDM_SYMBOL_US,
    index & 7,
    streams * VHT_SUBCARRIERS[isWide ? 1 : 0],
  );
}

/** Of the first user. */
export function vhtModulation(packet: Buffer, offset: number): Modulation | undefined {
  const [known, flags, user] = [packet[offset], packet[offset + 2], packet[offset + 4]];
  const streams = user & 0x0f;
  const width = known & 0x40 ? (VHT_WIDTHS.at(packet[offset + 3] & 0x1f) ?? 0) : 0;
  return ofdm(
    36 + 4 * trainingFields(known & flags & 0x01 ? 2 * streams : streams),
    known & flags & 0x04 ? SHORT_GUARD_SYMBOL_US : OFDM_SYMBOL_US,
    user >> 4,
    streams * VHT_SUBCARRIERS[width],
  );
}

/** The preamble is taken as a single user's, with training fields of 8 µs. */
export function heModulation(packet: Buffer, offset: number): Modulation | undefined {
  const data = (n: number): number => packet.readUInt16LE(offset + 2 * (n - 1));
  if (!(data(1) & 0x0020)) return undefined;
  const spaceTimeStreams = data(6) & 0x0f || 1;
  const isStbc = data(1) & 0x0200 && data(3) & 0x8000;
  const isDualCarrier = data(1) & 0x0040 && data(3) & 0x1000;
  const guardUs = HE_GUARDS_US.at(data(2) & 0x0002 ? (data(5) >> 4) & 3 : 0) ?? HE_GUARDS_US[0];
  const subcarriers = HE_SUBCARRIERS[data(1) & 0x4000 ? data(5) & 0x0f : 0];
  return ofdm(
    36 + 8 * trainingFields(spaceTimeStreams),
    12.8 + guardUs,
    (data(3) >> 8) & 0x0f,
    (spaceTimeStreams * subcarriers) / (isStbc ? 2 : 1) / (isDualCarrier ? 2 : 1),
  );
}

/** @param bytes of the 802.11 frame, with its checksum */
export function airtimeUs(modulation: Modulation, bytes: number): number {
  const { preambleUs } = modulation;
  if (modulation.kind === 'dsss') return preambleUs + Math.ceil((8 * bytes) / modulation.rateMbps);
  const symbols = Math.ceil((8 * bytes + OFDM_EXTRA_BITS) / modulation.bitsPerSymbol);
  return preambleUs + symbols * modulation.symbolUs;
}

/** A later frame of an A-MPDU has a delimiter of 4 bytes, and no preamble or last symbol of its own. */
export const subframeAirtimeUs = (modulation: Modulation, bytes: number): number =>
  modulation.kind === 'dsss'
    ? airtimeUs(modulation, bytes)
    : (8 * (bytes + 4) * modulation.symbolUs) / modulation.bitsPerSymbol;
