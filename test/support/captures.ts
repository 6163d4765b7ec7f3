// Writes radiotap captures, after radiotap.org and the drafts that define pcap and pcapng. It shares
// no code with the reader, and tshark judges both.

export const ROBOT = '02:00:00:ab:cd:ef';
export const NEIGHBOUR = '02:00:00:00:00:01';

/** The first byte of the frame control field. */
export const KINDS = {
  data: 0x08,
  qosData: 0x88,
  beacon: 0x80,
  probeRequest: 0x40,
  blockAck: 0x94,
  psPoll: 0xa4,
  rts: 0xb4,
  cts: 0xc4,
  ack: 0xd4,
};

/** Fields that the reader only steps over: the bit, the alignment and the size of each. */
export const OTHER_FIELDS = {
  tsft: [0, 8, 8],
  rate: [2, 1, 1],
  channel: [3, 2, 4],
  fhss: [4, 2, 2],
  lockQuality: [7, 2, 2],
  txAttenuation: [8, 2, 2],
  txAttenuationDb: [9, 2, 2],
  txPower: [10, 1, 1],
  signalDb: [12, 1, 1],
  noiseDb: [13, 1, 1],
  txFlags: [15, 2, 2],
  dataRetries: [17, 1, 1],
  extendedChannel: [18, 4, 8],
  mcs: [19, 1, 3],
  ampdu: [20, 4, 8],
  vht: [21, 2, 12],
  timestamp: [22, 8, 12],
  he: [23, 2, 12],
  heMu: [24, 2, 12],
  lSig: [27, 2, 4],
} as const;

export interface Sent {
  /** Since 1970. */
  stampMs: number;
  from?: string;
  kind?: keyof typeof KINDS;
  levelDbm?: number;
  noiseDbm?: number;
  chainsDbm?: readonly number[];
  hasBadFcs?: boolean;
  hasBadPlcp?: boolean;
  others?: readonly (keyof typeof OTHER_FIELDS)[];
  /** The data of a vendor's namespace, which comes before those of the chains. */
  vendorBytes?: number;
  bodyBytes?: number;
  /** The bytes of those other fields that are not to be zeros. */
  values?: Partial<Record<keyof typeof OTHER_FIELDS, readonly number[]>>;
  /** Radiotap's, such as 0x10 for a checksum at the end. */
  flags?: number;
  /** Sent, but beyond the capture's snap length. */
  cutBytes?: number;
}

type Field = readonly [bit: number, alignment: number, bytes: readonly number[]];

const zeros = (count: number) => Array<number>(count).fill(0);

function radiotapOf(sent: Sent) {
  const { levelDbm, noiseDbm, chainsDbm = [], others = [], values = {}, vendorBytes } = sent;
  const first: Field[] = [
    [1, 1, [(sent.hasBadFcs ? 0x40 : 0) | (sent.flags ?? 0)]],
    [14, 2, [sent.hasBadPlcp ? 2 : 0, 0]],
  ];
  if (levelDbm !== undefined) first.push([5, 1, [levelDbm]]);
  if (noiseDbm !== undefined) first.push([6, 1, [noiseDbm]]);
  for (const name of [...others, ...Object.keys(values)] as (keyof typeof OTHER_FIELDS)[]) {
    const [bit, alignment, size] = OTHER_FIELDS[name];
    first.push([bit, alignment, zeros(size).map((_, n) => values[name]?.[n] ?? 0)]);
  }
  const namespaces = [first.sort(([a], [b]) => a - b)];
  if (vendorBytes !== undefined) {
    first.push([30, 2, [0x02, 0x11, 0x22, 0, vendorBytes, 0]]);
    namespaces.push([[5, 1, zeros(vendorBytes).fill(-1)]]);
  }
  for (const [chain, chainDbm] of chainsDbm.entries())
    namespaces.push([
      [5, 1, [chainDbm]],
      [11, 1, [chain]],
    ]);

  const bytes = zeros(4 + 4 * namespaces.length);
  for (const [, alignment, data] of namespaces.flat())
    bytes.push(...zeros(-bytes.length & (alignment - 1)), ...data);
  const header = Buffer.from(bytes);
  header.writeUInt16LE(header.length, 2);
  namespaces.forEach((fields, n) => {
    let word = fields.reduce((bits, [bit]) => bits | (1 << bit), 0);
    if (n < namespaces.length - 1) word |= (1 << 31) | (word & (1 << 30) ? 0 : 1 << 29);
    header.writeInt32LE(word, 4 + 4 * n);
  });
  return header;
}

export function packetOf(sent: Sent) {
  const { from = ROBOT, kind = 'data', bodyBytes = 12 } = sent;
  const start = [KINDS[kind], 0, 0, 0, ...zeros(6).fill(0xff)];
  const transmitter = from.split(':').map((pair) => parseInt(pair, 16));
  // A checksum and padding can make these as long as a frame that does name its transmitter.
  const rest = kind === 'ack' || kind === 'cts' ? [] : [...transmitter, 2, 0, 0, 0, 0, 9, 0, 0];
  return Buffer.concat([
    radiotapOf(sent),
    Buffer.from([...start, ...rest]),
    Buffer.alloc(bodyBytes),
  ]);
}

export interface Form {
  readonly header: Buffer;
  record(sent: Sent): Buffer;
}

interface FormOptions {
  isBigEndian?: boolean;
  isNano?: boolean;
  linkType?: number;
}

/** Numbers of one width, in the file's byte order. */
const numbersIn =
  ({ isBigEndian }: FormOptions, width: number) =>
  (...values: number[]) => {
    const bytes = Buffer.alloc(width * values.length);
    values.forEach((value, n) =>
      bytes[isBigEndian ? 'writeUIntBE' : 'writeUIntLE'](value, width * n, width),
    );
    return bytes;
  };

export function pcap(options: FormOptions = {}): Form {
  const { isNano, linkType = 127 } = options;
  const [u16, u32] = [numbersIn(options, 2), numbersIn(options, 4)];
  const magic = u32(isNano ? 0xa1b23c4d : 0xa1b2c3d4);
  return {
    header: Buffer.concat([magic, u16(2, 4), u32(0, 0, 65_535, linkType)]),
    record(sent) {
      const packet = packetOf(sent);
      const micros = Math.round(1000 * sent.stampMs);
      const time = [Math.floor(micros / 1e6), (micros % 1e6) * (isNano ? 1000 : 1)];
      return Buffer.concat([
        u32(...time, packet.length, packet.length + (sent.cutBytes ?? 0)),
        packet,
      ]);
    },
  };
}

export function pcapng(options: FormOptions = {}): Form {
  const { isNano, linkType = 127 } = options;
  const [u16, u32] = [numbersIn(options, 2), numbersIn(options, 4)];
  const block = (type: number, ...parts: Buffer[]) => {
    const body = Buffer.concat(parts);
    const padding = Buffer.alloc(-body.length & 3);
    const length = 12 + body.length + padding.length;
    return Buffer.concat([u32(type, length), body, padding, u32(length)]);
  };
  const resolution = isNano ? [u16(9, 1), Buffer.from([9, 0, 0, 0]), u16(0, 0)] : [];
  return {
    header: Buffer.concat([
      block(0x0a0d0d0a, u32(0x1a2b3c4d), u16(1, 0), Buffer.alloc(8, 0xff)),
      block(1, u16(linkType, 0), u32(65_535), ...resolution),
    ]),
    record(sent) {
      const packet = packetOf(sent);
      const ticks = BigInt(Math.round(1000 * sent.stampMs)) * (isNano ? 1000n : 1n);
      const time = [Number(ticks >> 32n), Number(ticks & 0xffffffffn)];
      return block(6, u32(0, ...time, packet.length, packet.length + (sent.cutBytes ?? 0)), packet);
    },
  };
}

export const PCAP = pcap();

export const FORMS = {
  pcap: PCAP,
  'big-endian pcap in nanoseconds': pcap({ isBigEndian: true, isNano: true }),
  'pcapng in nanoseconds': pcapng({ isNano: true }),
  'big-endian pcapng': pcapng({ isBigEndian: true }),
};

export const recordsOf = (frames: readonly Sent[], form = PCAP) =>
  Buffer.concat(frames.map((sent) => form.record(sent)));

export const captureOf = (frames: readonly Sent[], form = PCAP) =>
  Buffer.concat([form.header, recordsOf(frames, form)]);
