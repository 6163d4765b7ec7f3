import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { stateOf } from '../../src/station/state.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { namedPipe, pipeWriter } from '../support/capture-feed.js';
import { captureOf, NEIGHBOUR, pcap, PCAP, recordsOf, type Sent } from '../support/captures.js';
import { scratchFolder } from '../support/program.js';
import { capturing, DATE_MS, newFile } from './capture-rig.js';

const SITE = { latitudeDeg: 38.7, longitudeDeg: -9.1 };

const gapsIn = (timesMs: number[]) => timesMs.slice(1).map((atMs, n) => atMs - timesMs[n]);

it('credits each frame to the beam that was settled at its timestamp, however late it comes', async () => {
  const { clock, commands, frame, append, readings, source } = await capturing({
    settlingMs: 30,
  });
  const frames: Sent[] = [];
  for (const bearingDeg of [10, 20, 30]) {
    const steering = commands.steer({ bearingDeg });
    await clock.advance(15);
    frames.push(frame(-1));
    await clock.advance(20);
    await steering;
    frames.push(frame(-50 - bearingDeg));
    await clock.advance(40);
    frames.push(frame(-51 - bearingDeg));
    await clock.advance(5);
  }
  append(recordsOf(frames));
  await clock.advance(50);
  expect(readings.map((one) => ({ ...one, beam: one.beam.held.wanted.azimuthDeg }))).toMatchObject(
    [10, 20, 30].map((beam) => ({
      beam,
      rssiDbm: -50.5 - beam,
      origin: 'captured',
      frameCount: 2,
    })),
  );
  expect(source()).toMatchObject({ status: 'live', dropped: 3 });
});

it("takes only the peer's sound frames, on the antenna's chain", async () => {
  const { clock, frame, append, readings } = await capturing({ query: '&chain=1' });
  const spoilt = [{ from: NEIGHBOUR }, { hasBadFcs: true }, { hasBadPlcp: true }, { kind: 'ack' }];
  append(recordsOf(spoilt.map((rest) => frame(-9, { chainsDbm: [-9, -9], ...rest } as Sent))));
  append(recordsOf([frame(-40, { chainsDbm: [-40, -72] }), frame(-40)]));
  await clock.advance(50);
  expect(readings).toMatchObject([{ rssiDbm: -72, frameCount: 1 }]);
});

it('reports a silent beam as nothing heard, and takes nothing that the file held before', async () => {
  const path = newFile(captureOf([{ stampMs: DATE_MS + 50, levelDbm: -50 }]));
  const { clock, readings } = await capturing({ path });
  await clock.advance(1100);
  expect(readings.map(({ rssiDbm, frameCount }) => [rssiDbm, frameCount])).toEqual([
    [undefined, 0],
    [undefined, 0],
  ]);
});

it.each([10, 1])('tracks on a reading every 20 to 30 ms, of a frame every %d ms', async (gapMs) => {
  const { clock, station, commands, send, readings, offDeg, source } = await capturing();
  await commands.setMode('signal');
  const times: number[] = [];
  station.senses.readings.subscribe(() => times.push(clock.nowMs()));
  await send(140, 3000, gapMs);
  expect(offDeg(140)).toBeLessThan(10);
  expect(times.length).toBeGreaterThanOrEqual(100);
  expect(Math.min(...gapsIn(times).filter((ms) => ms > 0))).toBeGreaterThanOrEqual(20);
  expect(times.length).toBeLessThanOrEqual(150);
  expect(Math.max(...readings.map(({ atMs }, n) => times[n] - atMs))).toBeLessThan(75);
  await clock.advance(100);
  const usedCount = readings.reduce((sum, { frameCount }) => sum + frameCount!, 0);
  expect(usedCount + source().dropped).toBe(3000 / gapMs);
  expect(usedCount).toBeGreaterThan(2000 / gapMs);
});

it.each([
  { settlingMs: 70, busMs: 0 },
  { settlingMs: 25, busMs: 4 },
])('moves a board no faster than it can go: %j', async (board) => {
  const { clock, station, commands, send, append, readings, offDeg } = await capturing(board);
  await Promise.all([commands.setMode('signal'), clock.advance(100)]);
  const settledAtMs = new Set<number>();
  await send(250, 6000, 2, (bytes) => {
    settledAtMs.add(station.keeper.held!.settledAtMs);
    append(bytes);
  });
  const gapsMs = gapsIn([...settledAtMs]);
  expect(gapsMs.length).toBeGreaterThan(10);
  expect(Math.min(...gapsMs)).toBeGreaterThanOrEqual(board.settlingMs + board.busMs);
  // No frame of a move, nor of another beam, is in any reading.
  for (const { rssiDbm, beam } of readings)
    expect(rssiDbm).toBe(Math.round(beam.gainsDb[250] - 65));
  expect(offDeg(250)).toBeLessThan(10);
});

type Rig = Awaited<ReturnType<typeof capturing>>;

describe('the station steers on', () => {
  const noise = (count: number) => {
    const random = new Random(1);
    return Buffer.from(indices(count).map(() => 256 * random.next()));
  };
  const flood = (rig: Rig) => {
    const addressOf = (n: number) => `06:00:00:00:${(n >> 8).toString(16)}:${n.toString(16)}`;
    const others = indices(1000).map((n) => rig.frame(-80, { from: addressOf(n) }));
    return Buffer.concat(Array<Buffer>(60).fill(recordsOf(others)));
  };

  it.each<[string, (rig: Rig) => unknown]>([
    ['stops for a while', ({ clock }) => clock.advance(20_000)],
    ['is cut within a frame', (rig) => rig.append(PCAP.record(rig.frame(-50)).subarray(0, 21))],
    ['is damaged', ({ append }) => append(noise(50_000))],
    ['is begun again', ({ path }) => writeFileSync(path, PCAP.header)],
    ['is replaced', ({ path }) => renameSync(newFile(), path)],
    [
      'is removed, and made again',
      async ({ path, clock, source }) => {
        rmSync(path);
        await clock.advance(1000);
        expect(source()).toMatchObject({
          status: 'failed',
          detail: expect.stringMatching(/mkfifo/),
        });
        writeFileSync(path, PCAP.header);
      },
    ],
    ['floods', (rig) => rig.append(flood(rig))],
    ['runs far ahead of its reader', (rig) => indices(3).forEach(() => rig.append(flood(rig)))],
    ['sees the date set back', ({ date }) => (date.offsetMs -= 3_600_000)],
    ['sees the date set forward', ({ date }) => (date.offsetMs += 3_600_000)],
  ])('when a capture %s', async (_, mishap) => {
    const rig = await capturing();
    const { station, commands, send, source, offDeg } = rig;
    await station.change({ site: SITE });
    await commands.setMode('signal');
    await send(140, 1000);
    await mishap(rig);

    await commands.setMode('position');
    await station.senses.postFix(movedBy(SITE, 170, 200));
    expect(stateOf(station).beam?.bearingDeg).toBe(170);
    await commands.setMode('signal');
    await send(170, 4000);
    expect(offDeg(170)).toBeLessThan(10);
    expect([source().status, rig.notes]).toEqual(['live', []]);
  });

  it('when one writer after another opens a pipe', async () => {
    const { path, clock, commands, send, source, offDeg, frame } = await capturing({
      path: namedPipe(scratchFolder()),
    });
    await commands.setMode('signal');
    for (const azimuthDeg of [140, 170]) {
      await clock.advance(4000);
      expect(source().detail).toMatch(/Nothing is writing/);
      const { write, close } = pipeWriter(path);
      write(PCAP.header);
      await send(azimuthDeg, 3000, 10, write);
      expect(source().status).toBe('live');
      expect(offDeg(azimuthDeg)).toBeLessThan(10);
      write(PCAP.record(frame(-50)).subarray(0, 30));
      close();
    }
  });
});

describe('the source says what is wrong', () => {
  it.each<[string, Partial<Sent> & { lateMs?: number }, string, RegExp, string?]>([
    ['another peer', { from: NEIGHBOUR }, 'silent', /these are: 02:00:00:00:00:01 at -60 dBm/],
    ['nobody', { kind: 'ack' }, 'silent', /nor anyone else.*channel/],
    ['no level', { levelDbm: undefined }, 'failed', /no level in dBm/],
    ['no such chain', { chainsDbm: [-60, -61] }, 'failed', /chain 2, only for 0, 1/, '&chain=2'],
    ['an old capture', { lateMs: 60_000 }, 'failed', /60(\.\d+)? s behind.*chrony/],
    ['a clock that is ahead', { lateMs: -2000 }, 'failed', / s ahead of/],
    ['late frames', { lateMs: 900 }, 'live', /up to 0\.9 s after.*--immediate-mode/],
  ])('%s', async (_, { lateMs = 0, ...sent }, status, words, query = '') => {
    const { clock, frame, append, source } = await capturing({ query });
    for (let n = 0; n < 40; n++) {
      append(PCAP.record(frame(-60, { ...sent, stampMs: clock.date().getTime() - lateMs })));
      await clock.advance(100);
    }
    expect(source()).toMatchObject({ status, detail: expect.stringMatching(words) });
  });

  it.each([
    ['a folder', scratchFolder, /neither a named pipe nor a file/],
    ['text', () => newFile(Buffer.from('12:00:00.1 -61dBm signal')), /does not start as pcap/],
    ['Ethernet', () => newFile(pcap({ linkType: 1 }).header), /link type 1,.*monitor mode/],
  ])('%s', async (_, pathOf, words) => {
    const { source, readings } = await capturing({ path: pathOf() });
    expect(source().status).toBe('failed');
    expect([source().detail, readings]).toEqual([expect.stringMatching(words), []]);
  });
});
