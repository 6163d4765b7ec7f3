import fc from 'fast-check';
import mavlink from 'node-mavlink';
import { describe, expect, it } from 'vitest';
import { MESSAGES } from '../../src/sources/position/mavlink-messages.js';
import { MavlinkDecoder, type MavlinkOptions } from '../../src/sources/position/mavlink.js';
import {
  ANTENNA_TRACKER,
  degE7,
  GCS,
  GIMBAL,
  globalPosition,
  gpsStatus,
  heartbeat,
  message,
} from '../support/mavlink.js';
import {
  anySizes,
  cut,
  decode,
  drop,
  fixAt,
  fixesOf,
  heading,
  isSound,
  LISBON,
  serialRig,
  SYDNEY,
} from './rig.js';

const RADIO = 'mavlink+serial:///dev/radio';
const read = (options: MavlinkOptions, ...chunks: Uint8Array[]) =>
  decode(new MavlinkDecoder(options), ...chunks);
const raw = (at: typeof LISBON, fields = {}) => ({
  ...degE7(at),
  fixType: 3,
  vel: 65_535,
  cog: 65_535,
  ...fields,
});

describe('the vehicle', () => {
  it.each([
    ['its id', [], { systemId: 255 }],
    ['its component', [], { systemId: 200, componentId: 190 }],
    ['its heartbeat', [heartbeat({ systemId: 7 }, GCS)], { systemId: 7 }],
    [
      "its heartbeat, under the vehicle's id",
      [heartbeat({ componentId: 99 }, GCS)],
      { componentId: 99 },
    ],
  ])('is never a ground station, known by %s', (_, first, framing) => {
    const frames = [...first, globalPosition(SYDNEY, framing), heartbeat(), globalPosition(LISBON)];
    expect(read({}, ...frames)).toMatchObject([drop(/ground station/), fixAt(LISBON)]);
  });

  it('replaces a system that turns out to be a ground station, or that sends no heartbeat', () => {
    const stranger = globalPosition(SYDNEY, { systemId: 7 });
    for (const beat of [heartbeat({ systemId: 7 }, GCS), heartbeat()]) {
      const decoded = read({}, stranger, beat, globalPosition(LISBON), stranger);
      expect(decoded).toMatchObject([fixAt(SYDNEY), fixAt(LISBON), drop(/system 7/)]);
    }
  });

  it('is whatever systemId names, and an antenna tracker is the site', () => {
    expect(read({ systemId: 255 }, globalPosition(SYDNEY, { systemId: 255 }))).toMatchObject([
      fixAt(SYDNEY),
    ]);
    const tracker = { systemId: 2 };
    const frames = [
      heartbeat(tracker, ANTENNA_TRACKER),
      heartbeat(),
      globalPosition(SYDNEY, tracker),
      globalPosition(LISBON),
    ];
    expect(fixesOf(read({ role: 'robot' }, ...frames))).toMatchObject([LISBON]);
    expect(fixesOf(read({ role: 'site' }, ...frames))).toMatchObject([SYDNEY]);
  });

  it('is warned of while there are two, unless one is named', async () => {
    const both = [
      heartbeat({ systemId: 4 }),
      globalPosition(LISBON, { systemId: 4 }),
      heartbeat({ systemId: 2 }),
      heartbeat({ systemId: 255 }, GCS),
    ];
    const [open, named] = [await serialRig(RADIO), await serialRig(`${RADIO}?systemId=4`)];
    for (const rig of [open, named]) await rig.repeat(1, ...both);
    expect(open.feed.state.warning).toMatch(/systems 2, 4, and 4 is followed/);
    expect(named.feed.state.warning).toBeUndefined();
    await open.repeat(11, both[1]);
    expect(open.feed.state.warning).toBeUndefined();
  });

  it.each([
    ['', [heartbeat()], /holds no position.*heartbeat=true/],
    ['', [heartbeat({ systemId: 255 }, GCS)], /No vehicle is heard.*255/],
    ['?systemId=3', [heartbeat()], /System 3 .*not heard, but these are: 1\./],
    ['', [gpsStatus({ fixType: 1 })], /receiver has no fix/],
    ['', [gpsStatus({ fixType: 0 }), globalPosition(LISBON)], /no fix.*requireFix=false/],
  ])('that gives nothing is explained: %#', async (query, frames, words) => {
    const { feed, repeat } = await serialRig(RADIO + query, 'robot');
    await repeat(6, ...frames);
    expect(feed.state).toMatchObject({ status: 'silent', detail: expect.stringMatching(words) });
  });
});

describe('the position', () => {
  it.each([
    [
      message('GpsRawInt', raw(LISBON, { vel: 150, cog: 9000, hAcc: 700 })),
      { speedMps: 1.5, courseDeg: 90, accuracyM: 0.7 },
    ],
    [message('GpsRawInt', raw(LISBON), { version: 1 }), {}],
    [
      message('Gps2Raw', raw(LISBON, { vel: 150, cog: 9000, hAcc: 700 })),
      { speedMps: 1.5, courseDeg: 90, accuracyM: 0.7 },
    ],
    [
      message('GlobalPositionIntCov', { ...degE7(LISBON), vy: -2 }),
      { speedMps: 2, courseDeg: 270 },
    ],
    [message('HighLatency2', { latitude: degE7(LISBON).lat, longitude: degE7(LISBON).lon }), {}],
  ])('comes from whatever is streamed: %#', (frame, extras) => {
    expect(read({}, frame)).toEqual([fixAt(LISBON, extras)]);
  });

  it("is the estimator's while that comes, and the receiver's before and after", async () => {
    const { reports, repeat, feed } = await serialRig(RADIO, 'robot');
    const receivers = [
      message('GpsRawInt', raw(SYDNEY)),
      message('Gps2Raw', raw({ ...SYDNEY, latitudeDeg: 1 })),
    ];
    await repeat(2, globalPosition({ latitudeDeg: 0, longitudeDeg: 0 }), ...receivers);
    await repeat(3, globalPosition(LISBON), ...receivers);
    await repeat(6, ...receivers);
    expect(reports).toMatchObject([SYDNEY, SYDNEY, LISBON, LISBON, LISBON, SYDNEY, SYDNEY]);
    expect(feed.state.status).toBe('live');
  });

  it("by odometry is taken by a setting, and a receiver's without a fix never", () => {
    const frames = [message('GpsRawInt', raw(SYDNEY, { fixType: 0 })), globalPosition(LISBON)];
    expect(read({ requireFix: false }, ...frames)).toMatchObject([fixAt(LISBON)]);
  });
});

describe("the mount's heading", () => {
  it.each([
    [message('Attitude', { yaw: -Math.PI / 2 }), 270],
    [message('AttitudeQuaternion', { q1: Math.SQRT1_2, q4: Math.SQRT1_2 }), 90],
    [message('GlobalPositionInt', { hdg: 12_345 }), 123.45],
    [message('VfrHud', { heading: 77 }), 77],
    [message('GpsRawInt', { yaw: 36_000 }), 0],
    [message('Gps2Raw', { yaw: 4500 }), 45],
    [message('HighLatency2', { heading: 100 }), 200],
  ])('comes from whatever is streamed, with no fix: %#', (frame, headingDeg) => {
    expect(read({ role: 'heading' }, gpsStatus({ fixType: 0 }), frame)).toMatchObject([
      { headingDeg: expect.closeTo(headingDeg, 4), reference: 'true' },
    ]);
  });

  it("is never an unknown one, a course, or a gimbal's", () => {
    const gimbal = { componentId: 154 };
    const frames = [
      message('GlobalPositionInt', { ...degE7(LISBON), hdg: 65_535, vx: 100 }),
      message('GpsRawInt', raw(LISBON, { cog: 9000 })),
      heartbeat(gimbal, GIMBAL),
      message('Attitude', { yaw: 1 }, gimbal),
    ];
    expect(read({ role: 'heading' }, ...frames)).toEqual([]);
  });

  it('keeps to the best message', async () => {
    const { reports, repeat } = await serialRig(RADIO, 'heading');
    await repeat(3, message('Attitude', { yaw: 0 }), message('VfrHud', { heading: 3 }));
    expect(reports).toEqual(Array(3).fill(heading(0, 'true')));
  });
});

it('gives only sound reports or drops, whatever a sound frame holds', () => {
  const anyFrame = fc
    .tuple(
      fc.constantFrom(...MESSAGES),
      fc.uint8Array({ minLength: 1, maxLength: 80, size: 'max' }),
      fc.constantFrom(0, 1, 2, 255),
      fc.constantFrom(1, 154, 190),
    )
    .map(([{ id, crcExtra }, payload, systemId, componentId]) => {
      const frame = Buffer.from([
        0xfd,
        payload.length,
        0,
        0,
        0,
        systemId,
        componentId,
        id,
        0,
        0,
        ...payload,
        0,
        0,
      ]);
      frame.writeUInt16LE(mavlink.x25crc(frame, 1, 2, crcExtra), frame.length - 2);
      return frame;
    });
  let reportCount = 0;
  fc.assert(
    fc.property(fc.array(fc.oneof(anyFrame, fc.uint8Array())), anySizes, (parts, sizes) => {
      const decoder = new MavlinkDecoder({ role: 'site' });
      const decoded = decode(decoder, ...cut(Buffer.concat(parts), sizes));
      reportCount += decoded.filter(({ kind }) => kind !== 'dropped').length;
      expect(decoded.filter((one) => !isSound(one))).toEqual([]);
      expect(`${decoder.lack(0)} ${decoder.warning(0)}`).not.toMatch(/NaN/);
    }),
    { numRuns: 500 },
  );
  expect(reportCount).toBeGreaterThan(100);
});
