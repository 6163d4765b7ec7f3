import { expect, it } from 'vitest';
import { wholeDeg } from '../../common/angles.js';
import { fromDb, indices, mean, toDb } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { SimulatedRadio, type RadioOptions } from '../../src/simulation/radio.js';
import type { TrackingMode } from '../../src/tracking/tracker.js';
import { trackerOn } from '../support/tracking.js';
import { book, fixAt, SITE } from './tracker-rig.js';

interface Case {
  /** Of the table's beam over the SINR that a frame needs. */
  marginDb: number;
  radio?: RadioOptions;
  isReported?: boolean;
  dutyShare?: number;
}

/** A robot at 0°, and an interferer at 130° that buries it through most beams. */
function run(mode: TrackingMode, { marginDb, radio = {}, isReported, dutyShare = 1 }: Case) {
  const [tracker, random] = [trackerOn(book, mode), new Random(1)];
  const receiver = new SimulatedRadio(radio, random);
  const otherDbm = (gainsDb: Float32Array) => toDb(fromDb(-95) + fromDb(-70 + gainsDb[130]));
  const plain = book.beam(0).gainsDb;
  const robotDbm = otherDbm(plain) + 6 + marginDb - plain[0];
  tracker.setSite({ position: SITE, headingDeg: 0 });
  const losses = indices(600).map((n) => {
    if (n % 10 === 0) tracker.addFix(fixAt(0), 100 * n);
    const { volts, gainsDb } = tracker.next(100 * n);
    const levelDbm = random.next() < dutyShare ? otherDbm(gainsDb) : -95;
    receiver.receive(100 * n, [robotDbm + gainsDb[0]], levelDbm + 6);
    const rssiDbm = receiver.read(100 * n);
    const others = isReported ? { volts, levelDbm: levelDbm + random.normal(1.5) } : undefined;
    tracker.addReading(gainsDb, rssiDbm, 100 * n + 100, 'posted', others);
    return Number(rssiDbm === undefined);
  });
  const codes = tracker.alerts(60_000).map(({ code }) => code);
  return { losses, codes, view: tracker.interference(60_000) };
}

it.each([
  ['auto', { marginDb: 2 }],
  ['signal', { marginDb: 10 }],
  ['signal', { marginDb: 10, radio: { weight: 1 / 8 } }],
  ['signal', { marginDb: 10, radio: { holdMs: 1000 } }],
] as const)('%s keeps a link whose probes an unreported interferer buries: %j', (mode, given) => {
  const { losses, codes } = run(mode, given);
  expect(mean(losses)).toBeLessThan(0.1);
  expect(codes).not.toContain('SIGNAL_UNRESPONSIVE');
});

it.each([0.3, 0.7])('nulls an interferer that is posted in %f of the readings', (dutyShare) => {
  const { losses, view } = run('auto', { marginDb: -3, isReported: true, dutyShare });
  expect(view?.interferers).toMatchObject([{ address: null }]);
  expect(Math.abs(wholeDeg(view!.interferers[0].bearingDeg) - 130)).toBeLessThan(10);
  expect(mean(losses.slice(-200))).toBeLessThan(0.1);
});

it.each([-3, 2])('nulls a steady interferer from a margin of %d dB', (marginDb) => {
  const { losses, view } = run('auto', { marginDb, isReported: true });
  expect(view).toMatchObject({ isAdapted: true });
  expect(Math.abs(view!.interferers[0].bearingDeg - 130)).toBeLessThan(10);
  expect(mean(losses.slice(-200))).toBeLessThan(0.05);
});

it('keeps its probes clear of rare bursts', () => {
  const { losses } = run('auto', { marginDb: 10, isReported: true, dutyShare: 0.15 });
  expect(mean(losses.slice(200))).toBeLessThan(0.01);
});
