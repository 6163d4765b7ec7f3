import mavlink, { type MavLinkData } from 'node-mavlink';
import type { StationAddress } from './nmea.js';

// Every frame is made by node-mavlink, so the product's decoder is judged by code it does not share.
const { common, minimal, MavLinkProtocolV1, MavLinkProtocolV2, MavLinkPacketSignature } = mavlink;

export interface Framing {
  version?: 1 | 2 | 'signed';
  systemId?: number;
  componentId?: number;
}

export function frame(
  message: MavLinkData,
  { version = 2, systemId = 1, componentId = 1 }: Framing = {},
) {
  if (version === 1) return new MavLinkProtocolV1(systemId, componentId).serialize(message, 0);
  if (version === 2) return new MavLinkProtocolV2(systemId, componentId).serialize(message, 0);
  const protocol = new MavLinkProtocolV2(systemId, componentId, MavLinkProtocolV2.IFLAG_SIGNED);
  const key = MavLinkPacketSignature.key('test');
  return protocol.sign(protocol.serialize(message, 0), 1, key, Date.UTC(2026, 0));
}

export function globalPosition(at: StationAddress, framing?: Framing) {
  const { speedMps = 0, courseDeg = 0 } = at;
  const courseRad = (courseDeg * Math.PI) / 180;
  const fields = {
    ...degE7(at),
    vx: Math.round(100 * speedMps * Math.cos(courseRad)),
    vy: Math.round(100 * speedMps * Math.sin(courseRad)),
  };
  return frame(Object.assign(new common.GlobalPositionInt(), fields), framing);
}

/** GPS_RAW_INT, or GPS2_RAW for the second receiver. A fix type below 2 is no fix. */
export function gpsStatus(
  status: { fixType: number; accuracyM?: number; receiver?: 1 | 2 },
  framing?: Framing,
) {
  const message = status.receiver === 2 ? new common.Gps2Raw() : new common.GpsRawInt();
  const fields = { fixType: status.fixType, hAcc: Math.round(1000 * (status.accuracyM ?? 0)) };
  return frame(Object.assign(message, fields), framing);
}

export const { GROUND_ROVER, GCS, GIMBAL, ANTENNA_TRACKER } = minimal.MavType;

export const heartbeat = (framing?: Framing, type = GROUND_ROVER) =>
  frame(Object.assign(new minimal.Heartbeat(), { type }), framing);

type Name = {
  [Key in keyof typeof common]: (typeof common)[Key] extends new () => MavLinkData ? Key : never;
}[keyof typeof common];

/** Any message of the common dialect. */
export const message = (name: Name, fields: object, framing?: Framing) =>
  frame(Object.assign(new common[name](), fields), framing);

export const degE7 = (at: StationAddress) => ({
  lat: Math.round(at.latitudeDeg * 1e7),
  lon: Math.round(at.longitudeDeg * 1e7),
});

/** Reads a stream as node-mavlink does, which drops any frame with a wrong CRC. */
export class MavlinkListener {
  readonly heard: { name: string; systemId: number; version: number; fields: object }[] = [];
  readonly #splitter = new mavlink.MavLinkPacketSplitter();

  constructor() {
    this.#splitter.pipe(new mavlink.MavLinkPacketParser()).on('data', (packet) => {
      const { header, protocol, payload, buffer } = packet;
      const type = { ...minimal.REGISTRY, ...common.REGISTRY }[header.msgid as number];
      this.heard.push({
        name: type.MSG_NAME,
        systemId: header.sysid,
        version: buffer[0] === 0xfe ? 1 : 2,
        fields: { ...protocol.data(payload, type) },
      });
    });
  }

  readonly push = (bytes: Uint8Array) => void this.#splitter.write(bytes);

  named(name: string) {
    return this.heard.filter((one) => one.name === name);
  }
}
