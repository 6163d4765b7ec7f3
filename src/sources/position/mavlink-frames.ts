const LAYOUTS = {
  1: { startByte: 0xfe, headerBytes: 6, systemIdAt: 3, idAt: 5, idBytes: 1 },
  2: { startByte: 0xfd, headerBytes: 10, systemIdAt: 5, idAt: 7, idBytes: 3 },
};
const CRC_BYTES = 2;
const SIGNED_FLAG = 0x01;
const SIGNATURE_BYTES = 13;
const MAX_PAYLOAD_BYTES = 255;

export type Version = keyof typeof LAYOUTS;

export interface MessageType {
  readonly id: number;
  /** The digest of the message's definition, which ends the input of its CRC. */
  readonly crcExtra: number;
  /** Without the extensions of version 2. */
  readonly payloadBytes: number;
}

export interface Sender {
  readonly version: Version;
  readonly systemId: number;
  readonly componentId: number;
}

export interface Frame extends Sender {
  readonly id: number;
  /** Filled out with the zeros that version 2 trims. */
  readonly payload: Buffer;
}

/** Some of a stream's bytes: one frame, or whatever lay between two. */
export interface Piece {
  readonly bytes: Buffer;
  readonly frame?: Frame;
  /** The frames of the wanted types that began in it and failed their CRC. */
  readonly damagedCount: number;
}

/** CRC-16/MCRF4XX: the polynomial 0x1021, reflected, from all ones. */
const CRC_STEPS = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x8408 : crc >>> 1;
  return crc;
});
const CRC_STEP_SET = new Set(CRC_STEPS);
const crcStep = (crc: number, byte: number): number => (crc >>> 8) ^ CRC_STEPS[(crc ^ byte) & 0xff];
const crcOf = (bytes: Uint8Array): number => bytes.reduce(crcStep, 0xffff);

type Reading = { frame: Frame; frameBytes: number } | 'unfinished' | 'noise' | 'damaged';

/** Cuts a MAVLink 1 or 2 stream into pieces, which in order are the whole of it. */
export class MavlinkFrames {
  /** Never as much as one whole frame. */
  #pending = Buffer.alloc(0);

  /**
   * @param types the frames to find; any other is searched through like noise. If left out, a frame is
   * whatever has a CRC that some message's digest would give. That passes one false start in 256, so
   * it serves to find where frames end, and not to read them.
   */
  constructor(private readonly types?: readonly MessageType[]) {}

  push(bytes: Uint8Array): Piece[] {
    const stream = Buffer.concat([this.#pending, bytes]);
    const pieces: Piece[] = [];
    let [from, damagedAt, heldAt] = [0, [] as number[], stream.length];
    const addNoise = (end: number): void => {
      const damagedCount = damagedAt.filter((at) => at < end).length;
      if (end > from) pieces.push({ bytes: stream.subarray(from, end), damagedCount });
    };
    for (let at = 0; at < stream.length; at++) {
      const version = stream[at] === 0xfe ? 1 : stream[at] === 0xfd ? 2 : undefined;
      const reading = version ? this.#read(stream.subarray(at), version) : 'noise';
      if (reading === 'damaged') damagedAt.push(at);
      // A whole frame after it shows that this was a false start, so nothing waits behind noise.
      if (reading === 'unfinished') heldAt = Math.min(heldAt, at);
      if (typeof reading === 'string') continue;
      const end = at + reading.frameBytes;
      addNoise(at);
      pieces.push({ bytes: stream.subarray(at, end), frame: reading.frame, damagedCount: 0 });
      [from, damagedAt, heldAt, at] = [end, [], stream.length, end - 1];
    }
    addNoise(heldAt);
    this.#pending = Buffer.from(stream.subarray(heldAt));
    return pieces;
  }

  #read(bytes: Buffer, version: Version): Reading {
    const { headerBytes, systemIdAt, idAt, idBytes } = LAYOUTS[version];
    if (bytes.length < headerBytes) return 'unfinished';
    const [id, payloadBytes, systemId] = [
      bytes.readUIntLE(idAt, idBytes),
      bytes[1],
      bytes[systemIdAt],
    ];
    const flags = version === 2 ? bytes[2] : 0;
    const type = this.types?.find((known) => known.id === id);
    // Version 1 has no extensions, but pymavlink leaves them on when it is forced down to it.
    const isShort = version === 1 && payloadBytes < (type?.payloadBytes ?? 0);
    if ((this.types && !type) || isShort || (id === 0 && systemId === 0)) return 'noise';
    // The payloads of other messages are full of zeros, and of what could start a frame of version 1.
    const isLikely = id !== 0 && (version === 2 || payloadBytes === type?.payloadBytes);
    const unsound = isLikely ? 'damaged' : 'noise';
    // Any other incompatibility flag means a layout that is not known here.
    if ((flags & ~SIGNED_FLAG) !== 0) return unsound;

    const crcAt = headerBytes + payloadBytes;
    if (bytes.length < crcAt + CRC_BYTES) return 'unfinished';
    const [crc, stated] = [crcOf(bytes.subarray(1, crcAt)), bytes.readUInt16LE(crcAt)];
    if (type ? crcStep(crc, type.crcExtra) !== stated : !CRC_STEP_SET.has(stated ^ (crc >>> 8)))
      return unsound;
    const frameBytes = crcAt + CRC_BYTES + (flags === SIGNED_FLAG ? SIGNATURE_BYTES : 0);
    if (bytes.length < frameBytes) return 'unfinished';
    const payload = Buffer.alloc(MAX_PAYLOAD_BYTES);
    bytes.copy(payload, 0, headerBytes, crcAt);
    const componentId = bytes[systemIdAt + 1];
    return { frame: { id, version, systemId, componentId, payload }, frameBytes };
  }
}

/** An unsigned frame. Every receiver takes a payload whose zeros are not trimmed. */
export function frameOf(
  { id, crcExtra }: MessageType,
  payload: Uint8Array,
  { version, systemId, componentId }: Sender,
  sequence: number,
): Buffer {
  const { startByte, headerBytes, systemIdAt, idAt, idBytes } = LAYOUTS[version];
  const crcAt = headerBytes + payload.length;
  const frame = Buffer.alloc(crcAt + CRC_BYTES);
  frame.set([startByte, payload.length]);
  frame.set([sequence % 256, systemId, componentId], systemIdAt - 1);
  frame.writeUIntLE(id, idAt, idBytes);
  frame.set(payload, headerBytes);
  frame.writeUInt16LE(crcStep(crcOf(frame.subarray(1, crcAt)), crcExtra), crcAt);
  return frame;
}
