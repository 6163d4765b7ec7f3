import { expect, it } from 'vitest';
import { CaptureReader } from '../../src/sources/capture/capture-reader.js';
import { captureOf, FORMS, type Form, type Sent } from '../support/captures.js';

/** With the header, the body and the checksum, each frame is of 1,500 bytes. */
const airtimesUs = (frames: Partial<Sent>[], form?: Form) =>
  new CaptureReader()
    .read(
      captureOf(
        frames.map((sent) => ({ stampMs: 0, cutBytes: 1460, ...sent })),
        form,
      ),
    )
    .map(({ airtimeS }) => Math.round(1e7 * airtimeS) / 10);

it.each(Object.entries(FORMS))('times a cut frame of %s by its length as sent', (_, form) => {
  expect(airtimesUs([{ values: { rate: [2] } }], form)).toEqual([192 + 12_000]);
});

it.each<[string, Partial<Sent>, number]>([
  ['no rate, as 6 Mb/s', {}, 20 + 4 * 501],
  ['11 Mb/s with a short preamble', { values: { rate: [22] }, flags: 0x02 }, 96 + 1091],
  ['54 Mb/s', { values: { rate: [108] } }, 20 + 4 * 56],
  ['HT at MCS 7', { values: { mcs: [0x07, 0, 7] } }, 36 + 4 * 47],
  ['an HT index that does not exist', { values: { mcs: [0x07, 0, 99] } }, 20 + 4 * 501],
  ['VHT at MCS 8', { values: { vht: [0x44, 0, 0, 0, 0x81] } }, 40 + 4 * 39],
  ['VHT with no stream', { values: { vht: [0x44, 0, 0, 0, 0x80] } }, 20 + 4 * 501],
  ['HE at MCS 7', { values: { he: [0x20, 0x40, 2, 0, 0, 7, 0, 0, 0, 0, 1] } }, 193.6],
])('times a frame of %s', (_, sent, expectedUs) => {
  expect(airtimesUs([sent])).toEqual([expectedUs]);
});

it('counts one preamble for each A-MPDU', () => {
  const frames = [1, 1, 2].map((number) => ({ values: { mcs: [0x07, 0, 7], ampdu: [number] } }));
  expect(airtimesUs(frames)).toEqual([224, 185.1, 224]);
});
