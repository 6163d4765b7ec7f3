import fc from 'fast-check';
import mavlink from 'node-mavlink';
import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { MavlinkDecoder } from '../../src/sources/position/mavlink.js';
import { globalPosition, gpsStatus, heartbeat, message } from '../support/mavlink.js';
import { anyPlace, anySizes, cut, decode, drop, fixAt, fixesOf, LISBON, SYDNEY } from './rig.js';

const read = (...chunks: Uint8Array[]) => decode(new MavlinkDecoder(), ...chunks);
const VERSIONS = [1, 2, 'signed'] as const;

it.each(VERSIONS)('reads position and motion from a frame of version %s', (version) => {
  expect(read(globalPosition({ ...SYDNEY, speedMps: 5, courseDeg: 306.87 }, { version }))).toEqual([
    fixAt(SYDNEY, { speedMps: 5, courseDeg: expect.closeTo(306.87, 2) }),
  ]);
});

it('restores zeros trimmed from within the longitude, and gives no course at rest', () => {
  const greenwich = { latitudeDeg: 51.4769, longitudeDeg: 0.00001 };
  const frame = globalPosition(greenwich);
  expect(frame[1]).toBe(9);
  expect(read(frame)).toStrictEqual([fixAt(greenwich, { speedMps: 0 })]);
});

it('drops 0, 0 and impossible positions', () => {
  const frames = [0, 91].map((latitudeDeg) => globalPosition({ latitudeDeg, longitudeDeg: 0 }));
  expect(read(...frames)).toEqual([drop(/0, 0/), drop(/impossible/)]);
});

it('drops positions while no receiver has a fix', () => {
  const decoder = new MavlinkDecoder();
  const after = (status: Buffer) => decode(decoder, status, globalPosition(LISBON));
  expect(after(gpsStatus({ fixType: 3, accuracyM: 1.5 }))).toMatchObject([{ accuracyM: 1.5 }]);
  expect(after(gpsStatus({ fixType: 1 }))).toEqual([drop(/no fix/)]);
  expect(after(gpsStatus({ fixType: 3 }, { systemId: 2 }))).toEqual([drop(/no fix/)]);
  const second = gpsStatus({ fixType: 6, accuracyM: 0.02, receiver: 2 });
  expect(after(second)).toMatchObject([{ accuracyM: 0.02 }]);
});

it('heeds a version 1 status that kept the extensions of version 2', () => {
  const payload = Buffer.alloc(52);
  payload[28] = 1;
  const status = Buffer.from([0xfe, payload.length, 0, 1, 1, 24, ...payload, 0, 0]);
  status.writeUInt16LE(mavlink.x25crc(status, 1, 2, 24), status.length - 2);
  expect(read(status, globalPosition(LISBON))).toEqual([drop(/no fix/)]);
});

it('forgets a receiver that is no longer reported on', () => {
  const decoder = new MavlinkDecoder();
  decode(decoder, gpsStatus({ fixType: 1 }));
  expect(decoder.push(globalPosition(LISBON), 11_000)).toMatchObject([fixAt(LISBON)]);
});

it('follows the chosen vehicle, or else the first', () => {
  const frames = [globalPosition(LISBON, { systemId: 4 }), globalPosition(SYDNEY, { systemId: 9 })];
  expect(read(...frames)).toMatchObject([fixAt(LISBON), drop(/system 9.*4 is followed/)]);
  expect(fixesOf(decode(new MavlinkDecoder({ systemId: 9 }), ...frames))).toMatchObject([
    fixAt(SYDNEY),
  ]);
});

it.each([1, 2] as const)('takes no frame of version %d with any one bit wrong', (version) => {
  const frame = globalPosition({ ...LISBON, speedMps: 1 }, { version });
  for (let bit = 0; bit < 8 * frame.length; bit++) {
    const damaged = Buffer.from(frame);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    const fixes = fixesOf(read(damaged, globalPosition(SYDNEY), Buffer.alloc(280)));
    expect(fixes).toMatchObject([fixAt(SYDNEY)]);
  }
});

it('counts a damaged frame, and none within the sound frames of other messages', () => {
  const damaged = ([1, 2] as const).map((version) =>
    globalPosition(LISBON, { version }).fill(0x55, 14, 15),
  );
  expect(read(...damaged)).toEqual([drop(/damaged/), drop(/damaged/)]);
  const random = new Random(1);
  const others = indices(3000).map(() => {
    const fields = ['xacc', 'yacc', 'zacc', 'xgyro', 'ygyro', 'zgyro'].map((name) => [
      name,
      random.index(1200) - 600,
    ]);
    return message('RawImu', Object.fromEntries(fields));
  });
  expect(read(...others).length).toBeLessThan(3);
});

it('finds every frame among noise, stumps and other messages, however the stream is cut', () => {
  const junk = fc.oneof(
    fc.uint8Array({ size: 'medium' }),
    fc.array(fc.constantFrom(0xfd, 0xfe, 0, 28, 33, 255)).map((bytes) => Buffer.from(bytes)),
    fc.nat(20).map((length) => globalPosition(SYDNEY).subarray(0, length)),
    fc.constant(heartbeat()),
  );
  const items = fc.array(fc.tuple(junk, anyPlace, fc.constantFrom(...VERSIONS)));
  fc.assert(
    fc.property(items, anySizes, (sent, sizes) => {
      const parts = sent.flatMap(([noise, at, version]) => [
        noise,
        globalPosition(at, { version }),
      ]);
      // Noise that looks like a header holds the frames behind it until its length has passed.
      const stream = Buffer.concat([...parts, Buffer.alloc(280)]);
      expect(fixesOf(read(...cut(stream, sizes)))).toMatchObject(sent.map(([, at]) => at));
    }),
    { numRuns: 500 },
  );
});
