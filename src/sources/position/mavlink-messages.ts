// The messages of MAVLink's common dialect that tell a position or a heading, by their offsets.

import { compassDeg, RAD_PER_DEG, wrapDeg } from '../../../common/angles.js';
import type { Fix } from '../../tracking/fix.js';
import type { MessageType } from './mavlink-frames.js';

const UNKNOWN_UINT16 = 0xffff;
const UNKNOWN_UINT32 = 0xffff_ffff;
const FIX_TYPE_2D = 2;

export interface ReceiverStatus {
  readonly hasFix: boolean;
  /** Infinite if it is not stated. */
  readonly accuracyM: number;
}

export interface Message extends MessageType {
  readonly name: string;
  readonly position?: (payload: Buffer) => Omit<Fix, 'kind'>;
  /** From true north. Undefined if the message says that it has none. */
  readonly headingDeg?: (payload: Buffer) => number | undefined;
  /** It is from a satellite receiver, and not from the autopilot's estimator. */
  readonly receiver?: (payload: Buffer) => ReceiverStatus;
}

const placeAt = (payload: Buffer, at: number): Omit<Fix, 'kind'> => ({
  latitudeDeg: payload.readInt32LE(at) / 1e7,
  longitudeDeg: payload.readInt32LE(at + 4) / 1e7,
});

function motionOf(northMps: number, eastMps: number): Pick<Fix, 'speedMps' | 'courseDeg'> {
  const speedMps = Math.hypot(northMps, eastMps);
  const courseDeg = compassDeg(eastMps, northMps);
  return { speedMps, courseDeg: speedMps > 0 ? courseDeg : undefined };
}

function hundredthsAt(payload: Buffer, at: number): number | undefined {
  const value = payload.readUInt16LE(at);
  return value === UNKNOWN_UINT16 ? undefined : value / 100;
}

/** NaN for more than a turn, which is no yaw. */
const yawDeg = (yawRad: number): number =>
  Math.abs(yawRad) <= 6.3 ? wrapDeg(yawRad / RAD_PER_DEG) : NaN;

/** GPS_RAW_INT and GPS2_RAW differ only in where their fields are. */
const receiverAt = (
  speedAt: number,
  accuracyAt: number,
  yawAt: number,
): Pick<Message, 'position' | 'headingDeg' | 'receiver'> => ({
  position: (payload) => ({
    ...placeAt(payload, 8),
    speedMps: hundredthsAt(payload, speedAt),
    courseDeg: hundredthsAt(payload, speedAt + 2),
  }),
  // A receiver with one antenna sends 0, so one with two sends 360 for north.
  headingDeg: (payload) => hundredthsAt(payload, yawAt) || undefined,
  receiver(payload) {
    const accuracyMm = payload.readUInt32LE(accuracyAt);
    return {
      hasFix: payload[speedAt + 4] >= FIX_TYPE_2D,
      accuracyM: accuracyMm === 0 || accuracyMm === UNKNOWN_UINT32 ? Infinity : accuracyMm / 1000,
    };
  },
});

export const HEARTBEAT: Message = { name: 'HEARTBEAT', id: 0, crcExtra: 50, payloadBytes: 9 };
export const HEARTBEAT_TYPE_AT = 4;

export const ATTITUDE: Message = {
  name: 'ATTITUDE',
  id: 30,
  crcExtra: 39,
  payloadBytes: 28,
  headingDeg: (payload) => yawDeg(payload.readFloatLE(12)),
};

export const GLOBAL_POSITION_INT: Message = {
  name: 'GLOBAL_POSITION_INT',
  id: 33,
  crcExtra: 104,
  payloadBytes: 28,
  position: (payload) => ({
    ...placeAt(payload, 4),
    ...motionOf(payload.readInt16LE(20) / 100, payload.readInt16LE(22) / 100),
  }),
  headingDeg: (payload) => hundredthsAt(payload, 26),
};

/** Best first: of two that tell the same thing, the earlier is used. */
export const MESSAGES: readonly Message[] = [
  HEARTBEAT,
  ATTITUDE,
  {
    name: 'ATTITUDE_QUATERNION',
    id: 31,
    crcExtra: 246,
    payloadBytes: 32,
    headingDeg(payload) {
      const [w, x, y, z] = [4, 8, 12, 16].map((at) => payload.readFloatLE(at));
      const isRotation = Math.abs(Math.hypot(w, x, y, z) - 1) < 0.1;
      return isRotation
        ? yawDeg(Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z))
        : NaN;
    },
  },
  GLOBAL_POSITION_INT,
  {
    name: 'GLOBAL_POSITION_INT_COV',
    id: 63,
    crcExtra: 119,
    payloadBytes: 181,
    position: (payload) => ({
      ...placeAt(payload, 8),
      ...motionOf(payload.readFloatLE(24), payload.readFloatLE(28)),
    }),
  },
  {
    name: 'VFR_HUD',
    id: 74,
    crcExtra: 20,
    payloadBytes: 20,
    headingDeg: (payload) => payload.readInt16LE(16),
  },
  { name: 'GPS_RAW_INT', id: 24, crcExtra: 24, payloadBytes: 30, ...receiverAt(24, 34, 50) },
  { name: 'GPS2_RAW', id: 124, crcExtra: 87, payloadBytes: 35, ...receiverAt(28, 41, 35) },
  {
    name: 'HIGH_LATENCY2',
    id: 235,
    crcExtra: 179,
    payloadBytes: 42,
    position: (payload) => placeAt(payload, 4),
    headingDeg: (payload) => 2 * payload[26],
  },
];
