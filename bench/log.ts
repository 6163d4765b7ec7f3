import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Random } from '../common/random.js';
import { updateConfig, type ConfigChange } from '../src/home/config.js';
import { Home } from '../src/home/home.js';
import { SimulatedRobot } from '../src/simulation/robot.js';
import { Commands } from '../src/station/commands.js';
import { demoHome, demoWorld } from '../src/station/demo.js';
import { Station, type StationOptions } from '../src/station/station.js';
import { EXPORTS } from '../src/tasks/log/export.js';
import { openLog } from '../src/tasks/log/reader.js';
import { timelineOf } from '../src/tasks/log/timeline.js';
import { ManualClock } from '../test/firmware-bridge/manual-clock.js';
import { roomTaken, SITE } from '../test/support/logs.js';
import { inlineWorker } from '../test/support/workers.js';
import { atMost, espar, figure, FIRST_SEED, scratch, type Row } from './measure.js';

const HOUR_S = 3600;
const BOUND_MB = 4;

function homeWith(settings: ConfigChange): Home {
  const home = new Home(scratch());
  updateConfig(home, { antenna: 'rovim-ideal', site: SITE, ...settings });
  return home;
}

/** Runs a station on a virtual clock and the real disk, and counts what it logs after its start. */
async function logged(
  home: Home,
  lengthS: number,
  eachSecond?: (station: Station, second: number) => Promise<void>,
  world?: StationOptions['world'],
): Promise<{ writeCount: number; writtenMb: number; readingCount: number }> {
  const clock = new ManualClock();
  const station = await clock.finished(
    Station.start(home, { clock, world, newWorker: inlineWorker }),
  );
  const writer = station.log?.writer;
  if (!writer) throw new Error('The station keeps no log.');
  await clock.advance(1000);
  await station.log?.flush();
  const { writeCount, writtenBytes } = writer;
  for (let second = 0; second < lengthS; second++) {
    await eachSecond?.(station, second);
    await clock.advance(1000);
    // Virtual time would outrun the disk.
    await writer.flush();
  }
  const counts = {
    writeCount: writer.writeCount - writeCount,
    writtenMb: (writer.writtenBytes - writtenBytes) / 1e6,
    readingCount: station.senses.readingCount,
  };
  await clock.finished(station.close());
  return counts;
}

/** Posts this many readings a second, and a fix. */
function posting(readingCount: number): (station: Station, second: number) => Promise<void> {
  const [robot, random] = [new SimulatedRobot(SITE, FIRST_SEED), new Random(FIRST_SEED)];
  return async (station, second) => {
    if (second === 0) await new Commands(station).setMode('position');
    for (let n = 0; n < readingCount; n++)
      await station.senses.postReading(Math.round(random.between(-75, -55)));
    await station.senses.postFix(robot.fix(1000 * second));
  };
}

async function readingBack(home: Home): Promise<Row[]> {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  const startMs = performance.now();
  await timelineOf(await openLog(home, 'last'));
  const timelineS = (performance.now() - startMs) / 1000;
  const rows = [figure("  the page's timeline of it", timelineS, ' s')];
  for (const [format, { bytesOf }] of Object.entries(EXPORTS)) {
    let sizeBytes = 0;
    for await (const bytes of bytesOf(await openLog(home, 'last'))) sizeBytes += bytes.length;
    rows.push(figure(`  as ${format}`, sizeBytes / 1e6, ' MB'));
  }
  delay.disable();
  const { peakMb } = espar(home.folder, `log export last -o ${join(scratch(), 'day.mcap')}`);
  return [
    ...rows,
    figure(
      '  the wait of other work meanwhile, 99th percentile',
      delay.percentile(99) / 1e6,
      ' ms',
    ),
    figure('  the longest', delay.max / 1e6, ' ms'),
    figure('  peak memory of "espar log export"', peakMb, ' MB'),
  ];
}

export async function log(): Promise<Row[]> {
  const demo = await logged(demoHome(console.error), HOUR_S, undefined, demoWorld);
  const idle = await logged(homeWith({}), HOUR_S);
  const fastS = 20;
  const fast = await logged(homeWith({}), fastS, posting(2000));
  return [
    figure('An hour of the demonstration: readings', demo.readingCount),
    figure('  written', demo.writtenMb, ' MB'),
    atMost('  writes', demo.writeCount, 450),
    atMost('An idle hour: writes', idle.writeCount, 0),
    figure('2,000 readings a second: written in an hour', (HOUR_S / fastS) * fast.writtenMb, ' MB'),
    figure('  writes in an hour', (HOUR_S / fastS) * fast.writeCount),
  ];
}

export async function logDay(): Promise<Row[]> {
  const home = homeWith({ log: { enabled: true, maxMb: BOUND_MB } });
  const post = posting(1);
  let peakMb = 0;
  const day = await logged(home, 24 * HOUR_S, async (station, second) => {
    await post(station, second);
    if (second % 8 === 0) peakMb = Math.max(peakMb, roomTaken(home.folder) / 1e6);
  });
  const { keptFromS, durationS } = (await openLog(home, 'last')).summary;
  return [
    figure('24 simulated hours, a reading and a fix a second: written', day.writtenMb, ' MB'),
    atMost('  writes in an hour', day.writeCount / 24, 450),
    atMost('  the most on the disk', peakMb, BOUND_MB, ' MB'),
    figure('  kept', (durationS - keptFromS) / HOUR_S, ' h'),
    ...(await readingBack(home)),
  ];
}
