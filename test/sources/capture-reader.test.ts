import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { CaptureReader } from '../../src/sources/capture/capture-reader.js';
import { readFrame } from '../../src/sources/capture/frame.js';
import { anyFrame } from '../support/any-frame.js';
import {
  captureOf,
  FORMS,
  packetOf,
  pcap,
  pcapng,
  recordsOf,
  ROBOT,
  type Sent,
} from '../support/captures.js';

const frameFor = (sent: Sent) => ({
  stampMs: expect.closeTo(sent.stampMs, 2),
  transmitter: sent.kind === 'ack' || sent.kind === 'cts' ? undefined : (sent.from ?? ROBOT),
  levelDbm: sent.levelDbm,
  noiseDbm: sent.noiseDbm,
  chainsDbm: new Map(sent.chainsDbm?.entries()),
  airtimeS: expect.any(Number),
  aggregate: sent.others?.includes('ampdu') ? 0 : undefined,
  isCorrupt: Boolean(sent.hasBadFcs || sent.hasBadPlcp),
});

function readInChunks(bytes: Buffer, chunkBytes: number) {
  const reader = new CaptureReader();
  const frames = indices(Math.ceil(bytes.length / chunkBytes)).flatMap((n) =>
    reader.read(bytes.subarray(n * chunkBytes, (n + 1) * chunkBytes)),
  );
  return { reader, frames };
}

const someFrames = fc.array(anyFrame, { minLength: 1, maxLength: 8 });
const chunkBytes = fc.integer({ min: 1, max: 400 });
const STEADY = indices(200).map((n) => ({ stampMs: 1.8e12 + n, levelDbm: -20 - (n % 70) }));

describe.each(Object.entries(FORMS))('%s', (_, form) => {
  it('is read back as it was written, in chunks of any size', () => {
    fc.assert(
      fc.property(someFrames, chunkBytes, (sent, size) => {
        const { reader, frames } = readInChunks(captureOf(sent, form), size);
        expect(frames).toEqual(sent.map(frameFor));
        expect([reader.damageCount, reader.isCut, reader.refusal]).toEqual([0, false, undefined]);
      }),
    );
  });

  it('gives the whole frames before a cut', () => {
    const whole = captureOf(STEADY.slice(0, 3), form);
    const recordBytes = form.record(STEADY[0]).length;
    for (const bytes of indices(3 * recordBytes)) {
      const { reader, frames } = readInChunks(whole.subarray(0, form.header.length + bytes), 50);
      expect(frames).toEqual(STEADY.slice(0, Math.floor(bytes / recordBytes)).map(frameFor));
      expect(reader.isCut).toBe(bytes % recordBytes > 0);
    }
  });

  it('is taken up again after a cut, whether or not a new file starts there', () => {
    const record = form.record(STEADY[0]);
    for (const bytes of indices(record.length)) {
      for (const rest of [captureOf(STEADY, form), recordsOf(STEADY, form)]) {
        const stream = Buffer.concat([form.header, record.subarray(0, bytes), rest]);
        const { frames } = readInChunks(stream, 1000);
        expect(frames.slice(-190), `cut at ${bytes}`).toEqual(STEADY.slice(-190).map(frameFor));
      }
    }
  });

  it('gives only possible frames, whatever is done to its bytes', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(6), fc.uint8Array({ maxLength: 6 }));
    fc.assert(
      fc.property(someFrames, fc.array(edit), chunkBytes, (sent, edits, size) => {
        const bytes = [...captureOf(sent, form)];
        for (const [at, removed, added] of edits) {
          // Half of the edits keep the length, so that the fields behind the framing are reached.
          bytes.splice(at % bytes.length || 0, removed % 2 ? added.length : removed, ...added);
        }
        for (const frame of readInChunks(Buffer.from(bytes), size).frames) {
          const levels = [frame.levelDbm ?? -1, frame.noiseDbm ?? -1, ...frame.chainsDbm.values()];
          expect(levels.filter((dbm) => !(dbm < 0 && dbm >= -128))).toEqual([]);
          expect(frame.transmitter ?? ROBOT).toMatch(/^[\da-f]{2}(:[\da-f]{2}){5}$/);
        }
      }),
      { numRuns: 1000 },
    );
  });
});

it('follows a stream from one format into another', () => {
  const files = Object.values(FORMS).map((form, n) => captureOf([STEADY[n]], form));
  const { reader, frames } = readInChunks(Buffer.concat(files), 7);
  expect([frames, reader.damageCount]).toEqual([STEADY.slice(0, 4).map(frameFor), 0]);
});

it('does not wait for a pcapng frame that claims to be longer than any can be', () => {
  const form = pcapng();
  const bytes = captureOf(STEADY, form);
  bytes[form.header.length + 6] ^= 1;
  const { reader, frames } = readInChunks(bytes, 1000);
  expect([frames, reader.damageCount]).toEqual([STEADY.slice(1).map(frameFor), 1]);
});

it("steps over a pcapng block of a program's own", () => {
  const form = pcapng();
  const local = Buffer.from('01000080' + '10000000' + '2a000000' + '10000000', 'hex');
  const bytes = Buffer.concat([form.header, local, recordsOf(STEADY, form)]);
  const { reader, frames } = readInChunks(bytes, 1000);
  expect([frames.length, reader.damageCount]).toEqual([STEADY.length, 0]);
});

it('reads no field from beyond a radiotap header, whatever that claims', () => {
  const header = fc.uint8Array({ minLength: 4, maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(header, (fields) => {
      const withBody = (byte: number) =>
        readFrame(Buffer.from([0, 0, 4 + fields.length, 0, ...fields, byte, byte, byte, byte]), 0);
      expect(withBody(0xc0)).toEqual(withBody(0xb2));
    }),
    { numRuns: 3000 },
  );
});

it.each([
  ['the strongest chain when there is no combined level', { chainsDbm: [-70, -61] }, -61],
  ['no level for 0', { levelDbm: 0 }, undefined],
  ['no level for a quality in percent', { levelDbm: 70 }, undefined],
])('gives %s', (_, sent, levelDbm) => {
  expect(readFrame(packetOf({ stampMs: 0, ...sent }), 0)?.levelDbm).toBe(levelDbm);
});

it('takes the bit that signals bandwidth out of the address of a control frame alone', () => {
  const from = '03:00:00:ab:cd:ef';
  const addressIn = (kind: Sent['kind']) =>
    readFrame(packetOf({ stampMs: 0, from, kind }), 0)?.transmitter;
  expect([addressIn('rts'), addressIn('data')]).toEqual([ROBOT, from]);
});

it.each([
  ['Ethernet', captureOf(STEADY, pcap({ linkType: 1 })), /link type 1,.*monitor mode/],
  ['bare 802.11', captureOf(STEADY, pcapng({ linkType: 105 })), /link type 105,.*-y IEEE/],
  ['text', Buffer.from('12:00:00.1 -61dBm signal'), /does not start as pcap/],
])('refuses %s', (_, bytes, words) => {
  const { reader, frames } = readInChunks(bytes, 100);
  expect([frames, reader.refusal?.text]).toEqual([[], expect.stringMatching(words)]);
});
