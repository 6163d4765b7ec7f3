// All that espar ever says to a vehicle: a heartbeat, and a request to stream what its role needs.

import type { Clock } from '../../../common/clock.js';
import { slept } from '../../../common/deadline.js';
import type { ByteStream } from '../../../common/serial.js';
import { frameOf, type MessageType, type Sender } from './mavlink-frames.js';
import { ATTITUDE, GLOBAL_POSITION_INT, HEARTBEAT, HEARTBEAT_TYPE_AT } from './mavlink-messages.js';
import { ANTENNA_TRACKER } from './mavlink-systems.js';
import type { MavlinkDecoder } from './mavlink.js';
import type { PositionRole } from './reports.js';

/**
 * Not a ground station's id or type. An autopilot would take such a heartbeat for its operator's, and
 * its failsafe would not act when the real ground station is lost.
 */
const ESPAR = { systemId: 252, componentId: 25 };
const [NO_AUTOPILOT, STATE_ACTIVE, PROTOCOL_VERSION] = [8, 4, 3];

const COMMAND_LONG: MessageType = { id: 76, crcExtra: 152, payloadBytes: 33 };
const REQUEST_DATA_STREAM: MessageType = { id: 66, crcExtra: 148, payloadBytes: 6 };
const SET_MESSAGE_INTERVAL = 511;

const BEAT_MS = 1000;
const ASK_AGAIN_MS = 3000;
/** 200 bytes a second, which a telemetry radio can spare. */
const RATE_HZ = 5;

/** With the MAV_DATA_STREAM that has each, for firmware that predates the command. */
const POSITION = { kind: 'fix', messageId: GLOBAL_POSITION_INT.id, streamId: 6 } as const;
const HEADING = { kind: 'heading', messageId: ATTITUDE.id, streamId: 10 } as const;
const WANTED = { robot: [POSITION], site: [POSITION, HEADING], heading: [HEADING] };

type Target = Pick<Sender, 'systemId' | 'componentId'>;

function heartbeat(): Buffer {
  const payload = Buffer.alloc(HEARTBEAT.payloadBytes);
  payload.set(
    [ANTENNA_TRACKER, NO_AUTOPILOT, 0, STATE_ACTIVE, PROTOCOL_VERSION],
    HEARTBEAT_TYPE_AT,
  );
  return payload;
}

function intervalRequest(messageId: number, { systemId, componentId }: Target): Buffer {
  const payload = Buffer.alloc(COMMAND_LONG.payloadBytes);
  payload.writeFloatLE(messageId, 0);
  payload.writeFloatLE(1e6 / RATE_HZ, 4);
  payload.writeUInt16LE(SET_MESSAGE_INTERVAL, 28);
  payload.set([systemId, componentId], 30);
  return payload;
}

const streamRequest = (streamId: number, { systemId, componentId }: Target): Buffer =>
  Buffer.from([RATE_HZ, 0, systemId, componentId, streamId, 1]);

/** Sends a heartbeat every second, asks each new vehicle once, and again while it does not stream. */
export function heartbeatSender(
  decoder: MavlinkDecoder,
  role: PositionRole,
  clock: Clock,
): (stream: ByteStream, ended: AbortSignal) => Promise<void> {
  const { systems, sentMs } = decoder;
  let sequence = 0;
  let asked: { readonly systemId: number; readonly atMs: number } | undefined;

  return async (stream, ended) => {
    for (let beat = 0; !ended.aborted; beat++) {
      const nowMs = clock.nowMs();
      const vehicle = systems.addressee(nowMs);
      // Until it is heard, both versions are tried, and 0 addresses every system.
      const version = vehicle?.version ?? (beat % 2 === 0 ? 2 : 1);
      const target = vehicle ?? { systemId: systems.followedId ?? 0, componentId: 0 };
      const send = (type: MessageType, payload: Buffer): void =>
        stream.write(frameOf(type, payload, { ...ESPAR, version }, sequence++));
      send(HEARTBEAT, heartbeat());

      const isNew = vehicle !== undefined && vehicle.systemId !== asked?.systemId;
      if (isNew || nowMs - (asked?.atMs ?? -Infinity) >= ASK_AGAIN_MS) {
        for (const { kind, messageId, streamId } of WANTED[role]) {
          if (!isNew && nowMs - sentMs[kind] < ASK_AGAIN_MS) continue;
          send(COMMAND_LONG, intervalRequest(messageId, target));
          if (vehicle && !isNew) send(REQUEST_DATA_STREAM, streamRequest(streamId, target));
        }
        asked = { systemId: vehicle?.systemId ?? 0, atMs: nowMs };
      }
      await slept(clock, BEAT_MS, ended);
    }
  };
}
