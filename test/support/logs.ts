import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../common/random.js';
import type { Home } from '../../src/home/home.js';
import { LogFolder } from '../../src/home/log/folder.js';
import { LogWriter } from '../../src/home/log/writer.js';
import { Outing } from '../../src/station/log/outing.js';
import { openLog, type LogItem, type Span } from '../../src/tasks/log/reader.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import { ManualClock } from '../firmware-bridge/manual-clock.js';

export const SITE = { latitudeDeg: 38.7, longitudeDeg: -9.1, headingDeg: 0 };
export const START = Date.UTC(2026, 4, 1, 9);

export const logFiles = (home: string) =>
  readdirSync(join(home, 'logs'))
    .sort()
    .map((name) => join(home, 'logs', name));

/** In whole blocks of the disk. A file may go while they are counted. */
export const roomTaken = (home: string) =>
  logFiles(home)
    .map((path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0)
    .reduce((total, size) => total + Math.ceil(size / 4096) * 4096, 0);

export async function readLog(home: Home, id = 'last', span?: Span) {
  const log = await openLog(home, id);
  const items: LogItem[] = [];
  for await (const batch of log.batches(span)) items.push(...batch);
  const of = <Kind extends LogItem['kind']>(kind: Kind) =>
    items.filter((item): item is Extract<LogItem, { kind: Kind }> => item.kind === kind);
  return { summary: log.summary, gaps: log.gaps, items, of };
}

export interface Drive {
  readonly lengthS: number;
  readonly simulated?: boolean;
  readonly maxBytes?: number;
  readonly hasFixes?: boolean;
  /** The robot is not heard, and an alert is raised, from the first of these seconds to the second. */
  readonly deadS?: readonly [number, number];
  readonly levelDbm?: (timeS: number) => number;
  readonly blockS?: number;
}

/** Logs one lap with no station: five readings a second, and a fix and a beam each second. */
export async function writeDrive(home: Home, drive: Drive) {
  const { lengthS, simulated = false, maxBytes = 1e9, hasFixes = true, blockS = 8 } = drive;
  const [fromS, toS] = drive.deadS ?? [-1, -1];
  const random = new Random(lengthS);
  const clock = new ManualClock();
  clock.date = () => new Date(START + clock.nowMs());
  const writer = new LogWriter(new LogFolder(home), () => maxBytes);
  const outing = new Outing({ simulated, demo: false, elementCount: 7 }, clock);
  outing.add({ kind: 'settings', settings: { antenna: 'rovim-ideal' } });
  outing.add({ kind: 'mode', mode: 'auto', aim: {} });
  outing.add({ kind: 'site', site: { ...SITE, turnedDeg: 0 } });
  for (let timeS = 0; timeS < lengthS; timeS++) {
    const bearingDeg = (360 * timeS) / lengthS;
    const rad = (bearingDeg * Math.PI) / 180;
    const rangeM = 150 + 100 * Math.sin(2 * rad);
    const volts = Array.from({ length: 7 }, () => Math.round(2e4 * random.next()) / 1000);
    outing.add({ kind: 'beam', mode: 'auto', bearingDeg, isProbe: false, volts });
    const offset = { eastM: rangeM * Math.sin(rad), northM: rangeM * Math.cos(rad) };
    if (hasFixes)
      outing.add({ kind: 'fix', ...movedBy(SITE, bearingDeg, rangeM), ...offset, isTrusted: true });
    if (timeS === fromS)
      outing.add({
        kind: 'alerts',
        alerts: [{ code: 'ROBOT_LOST', message: 'It has <b>gone</b>.' }],
      });
    if (timeS === toS) outing.add({ kind: 'alerts', alerts: [] });
    for (let n = 0; n < 5; n++) {
      const levelDbm = drive.levelDbm?.(timeS) ?? Math.round(-35 - rangeM / 5 + 4 * random.next());
      const rssiDbm = timeS >= fromS && timeS < toS ? null : levelDbm;
      const beam = { frequencyMhz: 2412, through: 'beam', bearingDeg, volts } as const;
      outing.add({ kind: 'reading', rssiDbm, interferenceDbm: -92, ...beam });
      clock.stall(200);
    }
    if (timeS % blockS === blockS - 1 || timeS === lengthS - 1) {
      writer.add(outing.takeBlock(timeS === lengthS - 1));
      await writer.flush();
    }
  }
}
