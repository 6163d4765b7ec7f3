import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { systemClock } from '../../common/clock.js';
import type { ByteStream } from '../../common/serial.js';
import {
  openPositionFeed,
  type FeedSurroundings,
} from '../../src/sources/position/open-position-feed.js';
import type { Decoded, Decoder, PositionReport } from '../../src/sources/position/reports.js';
import { parsePositionSource } from '../../src/sources/settings.js';
import { ManualClock, settle } from '../firmware-bridge/manual-clock.js';

export const LISBON = { latitudeDeg: 38.7367, longitudeDeg: -9.1383 };
export const SYDNEY = { latitudeDeg: -33.8568, longitudeDeg: 151.2153 };

/** A fix within 6 cm of the place. */
export const fixAt = (at: typeof LISBON, extras = {}) => ({
  kind: 'fix',
  latitudeDeg: expect.closeTo(at.latitudeDeg, 6),
  longitudeDeg: expect.closeTo(at.longitudeDeg, 6),
  ...extras,
});

export const heading = (headingDeg: number, reference: string) => ({
  kind: 'heading',
  headingDeg: expect.closeTo(headingDeg, 6),
  reference,
  origin: expect.anything(),
});

export const drop = (reason: RegExp) => ({
  kind: 'dropped',
  reason: expect.stringMatching(reason),
});

export const decode = (decoder: Decoder, ...chunks: (string | Uint8Array)[]) =>
  chunks.flatMap((chunk) =>
    decoder.push(typeof chunk === 'string' ? Buffer.from(chunk, 'latin1') : chunk, 0),
  );

export const fixesOf = (decoded: Decoded[]) => decoded.filter((one) => one.kind === 'fix');

export function cut(whole: string | Uint8Array, sizes: number[]) {
  const bytes = Buffer.from(whole);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1)!.length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

export const anySizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 });

export const anyPlace = fc
  .record({
    latitudeDeg: fc.integer({ min: -9e8, max: 9e8 }).map((units) => units / 1e7),
    longitudeDeg: fc.integer({ min: -18e8, max: 18e8 }).map((units) => units / 1e7),
  })
  .filter((at) => at.latitudeDeg !== 0 || at.longitudeDeg !== 0);

/** Whether a follower could use it without a check of its own. */
export function isSound(one: Decoded) {
  const isDirection = (angleDeg = 0) => angleDeg >= 0 && angleDeg < 360;
  if (one.kind === 'dropped') return one.reason !== '';
  if (one.kind === 'heading') return isDirection(one.headingDeg);
  const { latitudeDeg, longitudeDeg, accuracyM = 1, speedMps = 0, courseDeg } = one;
  const isOnEarth = Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 180;
  const areExtrasSound = accuracyM > 0 && speedMps >= 0 && Number.isFinite(accuracyM + speedMps);
  return (
    isOnEarth && Boolean(latitudeDeg || longitudeDeg) && areExtrasSound && isDirection(courseDeg)
  );
}

/** A feed that is closed when the test ends, and what it reports. */
export function watch(source: string, surroundings: Partial<FeedSurroundings> = {}) {
  const reports: PositionReport[] = [];
  const feed = openPositionFeed(parsePositionSource(source), (report) => reports.push(report), {
    clock: systemClock,
    ...surroundings,
  });
  onTestFinished(() => feed.close());
  return { feed, reports };
}

export const SERIAL = 'nmea+serial:///dev/gps';

export class FakePort implements ByteStream {
  isClosed = false;
  say = (text: string | Uint8Array) => this.#listener(Buffer.from(text));
  lose: (cause: Error) => void = () => {};
  #listener: (bytes: Uint8Array) => void = () => {};

  onWrite: (bytes: Uint8Array) => void = () => {};
  unsentBytes = () => 0;

  write = (bytes: Uint8Array) => this.onWrite(bytes);
  onData = (listener: (bytes: Uint8Array) => void) => void (this.#listener = listener);
  onLost = (listener: (cause: Error) => void) => void (this.lose = listener);
  close = async () => void (this.isClosed = true);
}

/** A feed on a serial port and a clock that the test works. The latest port is the first. */
export async function serialRig(
  source = SERIAL,
  role?: FeedSurroundings['role'],
  onWrite: FakePort['onWrite'] = () => {},
) {
  const clock = new ManualClock();
  const device = { isPlugged: true, ports: [] as FakePort[], triesMs: [] as number[] };
  const openPort = async () => {
    device.triesMs.push(clock.nowMs());
    if (!device.isPlugged) throw new Error('There is no serial port.');
    device.ports.unshift(Object.assign(new FakePort(), { onWrite }));
    return device.ports[0];
  };
  const watched = watch(source, { clock, openPort, role });
  await settle();
  /** Sends these once a second. */
  const repeat = async (seconds: number, ...parts: (string | Uint8Array)[]) => {
    for (let second = 0; second < seconds; second++) {
      for (const part of parts) device.ports[0].say(part);
      await clock.advance(1000);
    }
  };
  return { clock, device, repeat, ...watched };
}

export { eventually } from '../support/eventually.js';
