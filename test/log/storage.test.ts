import { appendFileSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { Home } from '../../src/home/home.js';
import { packBlock, splitBlocks } from '../../src/home/log/blocks.js';
import { LogFolder, type Segment } from '../../src/home/log/folder.js';
import { LogWriter } from '../../src/home/log/writer.js';
import { Outing } from '../../src/station/log/outing.js';
import { EXPORTS } from '../../src/tasks/log/export.js';
import { listLogs, openLog } from '../../src/tasks/log/reader.js';
import { timelineOf, timelineSchema } from '../../src/tasks/log/timeline.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { logFiles, readLog, roomTaken, writeDrive } from '../support/logs.js';
import { scratchFolder } from '../support/program.js';

const newHome = () => new Home(scratchFolder());

/** Five blocks of 40 readings, in one file. */
async function shortDrive() {
  const home = newHome();
  await writeDrive(home, { lengthS: 40, deadS: [10, 30] });
  const [path] = logFiles(home.folder);
  const bytes = readFileSync(path);
  return { home, path, bytes, blocks: splitBlocks(bytes) };
}

describe('the bound', () => {
  const maxBytes = 200_000;

  it('holds through one long outing, whose end is kept with its settings', async () => {
    const home = newHome();
    let peakBytes = 0;
    const levelDbm = (timeS: number) => {
      if (timeS > 8 && timeS % 8 === 0) peakBytes = Math.max(peakBytes, roomTaken(home.folder));
      return -60;
    };
    await writeDrive(home, { lengthS: 3600, maxBytes, levelDbm });
    expect(peakBytes).toBeLessThanOrEqual(maxBytes);
    expect(peakBytes).toBeGreaterThan(0.7 * maxBytes);
    const { summary, gaps, of } = await readLog(home);
    expect(gaps).toMatchObject([{ cause: 'deleted', fromS: 0, toS: summary.keptFromS }]);
    expect(of('reading')).toHaveLength(5 * (3600 - summary.keptFromS));
    expect(of('settings')).toMatchObject([{ settings: { antenna: 'rovim-ideal' } }]);
  });

  it('takes the oldest first, and never a real outing for a simulated one', async () => {
    const home = newHome();
    for (let n = 0; n < 4; n++) await writeDrive(home, { lengthS: 500, maxBytes });
    const real = await listLogs(home);
    expect(real.at(-1)).toMatchObject({ id: 4, keptFromS: 0 });
    expect(real[0].id).toBeGreaterThan(1);
    for (let n = 0; n < 2; n++) await writeDrive(home, { lengthS: 800, maxBytes, simulated: true });
    expect(await listLogs(home)).toEqual([...real, expect.objectContaining({ id: 6 })]);
    expect(roomTaken(home.folder)).toBeLessThanOrEqual(maxBytes);
  });

  it("leaves alone files that are not a log's", async () => {
    const { home } = await shortDrive();
    writeFileSync(home.path('logs', '1-1.jsonl.gz'), Buffer.alloc(maxBytes));
    await writeDrive(home, { lengthS: 8, maxBytes });
    expect(logFiles(home.folder)).toHaveLength(3);
    expect(await listLogs(home)).toHaveLength(2);
  });
});

it('holds a few megabytes while the disk hangs, says so, and marks what was lost', async () => {
  const [home, clock] = [newHome(), new ManualClock()];
  let release = () => {};
  const hang = new Promise<void>((resolve) => (release = resolve));
  class Hanging extends LogFolder {
    override append = (segment: Segment, bytes: Buffer) =>
      hang.then(() => super.append(segment, bytes));
  }
  const writer = new LogWriter(new Hanging(home), () => 1e9, clock);
  const outing = new Outing({ simulated: false, demo: false, elementCount: 7 }, clock);
  const beam = { frequencyMhz: 2412, through: 'beam', bearingDeg: 1, volts: indices(7) } as const;
  for (let timeS = 0; timeS < 60; timeS++) {
    if (timeS === 5) outing.add({ kind: 'settings', settings: { changed: true } });
    for (let n = 0; n < 2000; n++) outing.add({ kind: 'reading', rssiDbm: -60, ...beam });
    clock.stall(1000);
    writer.add(outing.takeBlock(false));
    void writer.flush();
    expect(writer.queuedLength).toBeLessThanOrEqual(2 ** 22);
    if (timeS === 5) expect(writer.fault).toBeUndefined();
    if (timeS > 10) expect(writer.fault).toContain('does not keep up');
  }
  release();
  await writer.flush();
  expect(writer.fault).toBeUndefined();
  const { gaps, of } = await readLog(home);
  expect(gaps).toMatchObject([{ cause: 'unwritten', fromS: 1 }]);
  expect(of('reading')).toHaveLength(2000 * (61 - gaps[0].toS));
  expect(of('settings')).toMatchObject([{ settings: { changed: true } }]);
});

describe('a damaged log', () => {
  it('is plain gzip while it is sound', async () => {
    const { bytes } = await shortDrive();
    const lines = String(gunzipSync(bytes)).trimEnd().split('\n');
    expect(JSON.parse(lines[0])).toMatchObject({ formatVersion: 1, kind: 'block' });
    expect(lines.filter((line) => JSON.parse(line).kind === 'reading')).toHaveLength(200);
  });

  it.each([
    ['torn', 0],
    ['torn and zero-filled', 4096],
  ])('loses only its last block if that is %s', async (_, zeroCount) => {
    const { home, path, bytes } = await shortDrive();
    truncateSync(path, bytes.length - 30);
    appendFileSync(path, Buffer.alloc(zeroCount));
    const { summary, gaps, of } = await readLog(home);
    expect(summary).toMatchObject({ status: 'interrupted', durationS: 32, readingCount: 160 });
    expect(of('reading')).toHaveLength(160);
    expect(gaps).toMatchObject([{ cause: 'torn', fromS: 32 }]);
  });

  it('loses only the block with a flipped bit, and knows the alert that was raised in it', async () => {
    const { home, path, bytes, blocks } = await shortDrive();
    blocks[1][200] ^= 1;
    writeFileSync(path, bytes);
    const { gaps, of } = await readLog(home);
    expect(gaps).toMatchObject([{ cause: 'damaged', fromS: 8, toS: 16 }]);
    expect(of('reading')).toHaveLength(160);
    expect(of('alerts')[0]).toMatchObject({ timeMs: 16_000, alerts: [{ code: 'ROBOT_LOST' }] });
  });

  it('says that a file has gone from its middle', async () => {
    const home = newHome();
    await writeDrive(home, { lengthS: 400, maxBytes: 200_000 });
    rmSync(logFiles(home.folder)[1]);
    expect((await readLog(home)).gaps).toMatchObject([{ cause: 'unwritten' }]);
  });

  it.each([
    ['LOG_DAMAGED', async () => Buffer.alloc(5000)],
    ['NEWER_FORMAT', () => packBlock('{"formatVersion":2}\n')],
  ])('is listed beside the others, and refused with %s', async (code, content) => {
    const { home, path } = await shortDrive();
    writeFileSync(path, await content());
    await writeDrive(home, { lengthS: 8 });
    expect((await listLogs(home)).map(({ status }) => status)).toEqual(['unreadable', 'ended']);
    await expect(openLog(home, '1')).rejects.toMatchObject({ code, exitStatus: 2 });
  });

  it('gives every untouched block and nothing false, whatever is done to its bytes', async () => {
    const { home, path, bytes, blocks } = await shortDrive();
    const sound = (await readLog(home)).of('reading');
    const random = new Random(1);
    const upTo = (limit: number) => Math.floor(limit * random.next());
    for (let trial = 0; trial < 150; trial++) {
      let damaged = Buffer.from(bytes);
      for (let count = 1 + upTo(3); count > 0; count--) {
        const [at, length] = [upTo(damaged.length), 1 + upTo(trial % 2 ? 4 : 900)];
        const noise = Buffer.from(indices(length).map(() => upTo(256)));
        const put = [noise, Buffer.alloc(length), Buffer.alloc(0), bytes.subarray(0, length)][
          upTo(4)
        ];
        const rest = damaged.subarray(at + (upTo(3) ? length : 0));
        damaged = Buffer.concat([damaged.subarray(0, at), put, rest]);
      }
      writeFileSync(path, damaged);
      const isKept = blocks.map((block) => damaged.includes(block));
      if (!isKept.includes(true)) continue;
      const { of, gaps, summary } = await readLog(home);
      const read = new Map(of('reading').map((one) => [one.timeMs, one]));
      expect(of('reading')).toEqual(sound.filter(({ timeMs }) => read.has(timeMs)));
      expect(sound.filter((one, n) => isKept[Math.floor(n / 40)] && !read.has(one.timeMs))).toEqual(
        [],
      );
      if (read.size < 200) expect(gaps.length > 0 || summary.status === 'interrupted').toBe(true);
    }
  });

  it('exports and thins whatever values a block with a good checksum holds', async () => {
    const { home, path, blocks } = await shortDrive();
    const texts = blocks.map((block) => String(gunzipSync(block)));
    const values = ['null', '-1', '0', '1e300', '-1e300', '1.5', '"=x"', '[]', '{}', '3e11', ''];
    const random = new Random(2);
    for (let trial = 0; trial < 30; trial++) {
      const spoil = (text: string) =>
        text.replace(/(?<=":)(?<!Version":)-?[\d.]+/g, (number) =>
          random.next() < 0.02 ? values[Math.floor(values.length * random.next())] : number,
        );
      writeFileSync(path, Buffer.concat(await Promise.all(texts.map(spoil).map(packBlock))));
      timelineSchema.parse(await timelineOf(await openLog(home, '1')));
      for (const { bytesOf } of Object.values(EXPORTS)) {
        let length = 0;
        for await (const bytes of bytesOf(await openLog(home, '1'))) length += bytes.length;
        expect(length).toBeGreaterThan(1000);
      }
    }
  });
});
