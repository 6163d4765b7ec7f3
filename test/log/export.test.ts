import { buffer, text } from 'node:stream/consumers';
import * as foxglove from '@foxglove/schemas/jsonschema';
import { McapIndexedReader, McapStreamReader } from '@mcap/core';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { readSignalLog } from '../../calibration/field/readings.js';
import { Home } from '../../src/home/home.js';
import { LogFolder } from '../../src/home/log/folder.js';
import { LogWriter } from '../../src/home/log/writer.js';
import { Outing } from '../../src/station/log/outing.js';
import { logCsv } from '../../src/tasks/log/csv.js';
import { logMcap } from '../../src/tasks/log/mcap.js';
import { openLog } from '../../src/tasks/log/reader.js';
import { timelineOf } from '../../src/tasks/log/timeline.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';
import { readLog, SITE, START, writeDrive, type Drive } from '../support/logs.js';
import { scratchFolder } from '../support/program.js';

async function logged(drive: Drive) {
  const home = new Home(scratchFolder());
  await writeDrive(home, drive);
  return { home, log: await openLog(home, 'last') };
}

async function loggedBy(fill: (outing: Outing, clock: ManualClock) => void) {
  const [home, clock] = [new Home(scratchFolder()), new ManualClock()];
  const outing = new Outing({ simulated: false, demo: false, elementCount: 1 }, clock);
  fill(outing, clock);
  const writer = new LogWriter(new LogFolder(home), () => 1e9);
  writer.add(outing.takeBlock(true));
  await writer.flush();
  return openLog(home, 'last');
}

const reading = (rssiDbm: number | null, through: 'beam' | 'probe' | 'procedure' = 'beam') =>
  ({ kind: 'reading', rssiDbm, frequencyMhz: 2412, bearingDeg: 0, volts: [1], through }) as const;

const rowsOf = (csv: string): Record<string, string>[] => parse(csv, { columns: true });

describe('CSV', () => {
  it('has a row for each reading, which "espar locate" reads too', async () => {
    const { log } = await logged({
      lengthS: 40,
      deadS: [20, 22],
      levelDbm: () => -61,
      simulated: true,
    });
    const csv = await text(logCsv(log));
    const rows = rowsOf(csv);
    expect(rows).toHaveLength(200);
    expect(rows[51]).toMatchObject({
      time_s: '10.2',
      date_utc: '2026-05-01T09:00:10.200Z',
      rssi_dbm: '-61',
      interference_dbm: '-92',
      mode: 'auto',
      beam_deg: '90',
      bearing_deg: '90',
      range_m: '150',
      fix_age_s: '0.2',
      antenna_latitude_deg: '38.7',
      alerts: '',
      simulated: '1',
    });
    expect(rows[100]).toMatchObject({ rssi_dbm: '', alerts: 'ROBOT_LOST' });
    const located = readSignalLog({ name: 'export', text: csv }, 7);
    expect(located[51]).toMatchObject({ timeS: 10.2, rssiDbm: -61, frequencyMhz: 2412 });
  });

  it('gives a part, with what was in force before it', async () => {
    const { home, log } = await logged({ lengthS: 80, deadS: [3, 50] });
    const span = { fromS: 43, toS: 44.9 };
    const rows = rowsOf(await text(logCsv(log, span)));
    expect(rows).toHaveLength(10);
    expect(rows[0]).not.toHaveProperty('simulated');
    expect(rows[0]).toMatchObject({ time_s: '43', mode: 'auto', alerts: 'ROBOT_LOST' });
    expect((await readLog(home, '1', span)).of('settings')).toMatchObject([{ timeMs: 43_000 }]);
  });

  it('keeps text from being run by a spreadsheet', async () => {
    const log = await loggedBy((outing) => {
      outing.add({ kind: 'alerts', alerts: [{ code: '=SUM(1,2)', message: '' }] });
      outing.add(reading(-60));
    });
    expect(rowsOf(await text(logCsv(log)))).toMatchObject([{ alerts: "'=SUM(1,2)" }]);
  });
});

describe('MCAP', () => {
  async function readBack(bytes: Buffer) {
    const reader = await McapIndexedReader.Initialize({
      readable: {
        size: async () => BigInt(bytes.length),
        read: async (at, length) => new Uint8Array(bytes.subarray(Number(at), Number(at + length))),
      },
    });
    const topics: Record<string, ReturnType<typeof JSON.parse>[]> = {};
    const schemas = new Map(
      [...reader.schemasById].map(([id, { name, data }]) => {
        const own = JSON.parse(String(Buffer.from(data)));
        const makers = Object.values(foxglove).find((one) => (one as typeof own).title === name);
        expect(makers !== undefined).toBe(name.startsWith('foxglove.'));
        const strictly = (schema: object) =>
          z.fromJSONSchema({ ...schema, additionalProperties: false });
        return [id, [own, makers ?? own].map(strictly)];
      }),
    );
    for await (const { channelId, data, logTime } of reader.readMessages({ validateCrcs: true })) {
      const { topic, schemaId } = reader.channelsById.get(channelId)!;
      const message = JSON.parse(String(Buffer.from(data)));
      for (const schema of schemas.get(schemaId)!) schema.parse(message);
      expect(BigInt(message.timestamp.sec) * 10n ** 9n + BigInt(message.timestamp.nsec)).toBe(
        logTime,
      );
      (topics[topic] ??= []).push(message);
    }
    return { reader, topics };
  }

  it("is read back whole by its index, and every message fits the makers' schemas", async () => {
    const { log } = await logged({ lengthS: 600, deadS: [20, 22], simulated: true });
    const bytes = await buffer(logMcap(log));
    const { reader, topics } = await readBack(bytes);
    const counts = Object.entries(topics).map(([topic, all]) => [topic, all.length]);
    expect(Object.fromEntries(counts)).toEqual({
      '/signal': 3000,
      '/beam': 600,
      '/robot/fix': 600,
      '/antenna/fix': 1,
      '/alerts': 2,
      '/mode': 1,
      '/settings': 1,
    });
    expect(reader.chunkIndexes.length).toBeGreaterThan(1);
    expect(reader.statistics).toMatchObject({
      messageCount: 4205n,
      messageStartTime: BigInt(START) * 10n ** 6n,
    });
    const names = [...reader.schemasById.values()].map(
      ({ name, encoding }) => `${name} ${encoding}`,
    );
    expect(names).toEqual(
      expect.arrayContaining(['foxglove.LocationFix jsonschema', 'foxglove.Log jsonschema']),
    );
    expect(topics['/antenna/fix']).toMatchObject([{ latitude: SITE.latitudeDeg }]);
    expect(topics['/signal'].filter(({ heard }) => !heard)).toHaveLength(10);
    expect(topics['/alerts']).toMatchObject([
      { name: 'ROBOT_LOST', level: 3 },
      { name: 'ROBOT_LOST', level: 2 },
    ]);

    const stream = new McapStreamReader({ validateCrcs: true });
    stream.append(bytes);
    const records = [];
    for (let record; (record = stream.nextRecord());) records.push(record);
    expect([stream.done(), stream.bytesRemaining()]).toEqual([true, 0]);
    expect(records.find((one) => one.type === 'Metadata')?.metadata.get('simulated')).toBe('true');
  });

  it('keeps probes apart from the level, and leaves out what is unknown', async () => {
    const log = await loggedBy((outing) => {
      outing.add(reading(-80, 'probe'));
      outing.add({ kind: 'beam', mode: 'manual', bearingDeg: null, isProbe: false, volts: [1] });
      const interferers = [{ bearingDeg: 5, levelDbm: -70, address: null, airtimeShare: null }];
      const interference = { sinrDb: 9, wonDb: null, isAdapted: false, interferers };
      outing.add({ kind: 'interference', interference });
    });
    const { topics } = await readBack(await buffer(logMcap(log)));
    expect(Object.keys(topics).sort()).toEqual(['/beam', '/interference', '/signal/probes']);
    expect(topics['/interference']).toMatchObject([
      { sinr_db: 9, interferers: [{ bearing_deg: 5 }] },
    ]);
  });
});

describe('the timeline', () => {
  it('keeps one second of silence, and one of a weak level, out of two hours', async () => {
    const levelDbm = (timeS: number) => (timeS === 5003 ? -88 : -55);
    const { log } = await logged({ lengthS: 7200, deadS: [1801, 1802], levelDbm, blockS: 300 });
    const { moments, alerts } = await timelineOf(log);
    expect(moments.length).toBeLessThanOrEqual(1003);
    expect(moments.filter((one) => one.levelDbm !== -55)).toMatchObject([
      { timeS: 1801.8, link: 'unheard', robot: { eastM: expect.closeTo(150, 0) } },
      { timeS: 5003.8, link: 'heard', levelDbm: -88 },
    ]);
    expect(alerts).toMatchObject([{ code: 'ROBOT_LOST', fromS: 1801, toS: 1802 }]);
    const part = await timelineOf(log, { fromS: 5000, toS: 5010 });
    expect(part.moments.filter((one) => one.levelDbm === -88)).toHaveLength(4);
  });

  it('takes no probe or procedure for a dead spot, but a search that hears nothing', async () => {
    const log = await loggedBy((outing, clock) => {
      for (let timeS = 0; timeS < 20; timeS++, clock.stall(1000)) {
        if (timeS >= 10) outing.add(reading(null, 'probe'));
        else
          outing.add(
            reading(timeS % 3 ? -90 : -50, (['beam', 'probe', 'procedure'] as const)[timeS % 3]),
          );
      }
    });
    const { moments } = await timelineOf(log);
    expect(moments.map(({ levelDbm }) => levelDbm)).toEqual([
      ...Array(13).fill(-50),
      ...Array(7).fill(null),
    ]);
    expect(moments.at(-1)).toMatchObject({ link: 'unheard', robot: null, antenna: null });
  });
});
