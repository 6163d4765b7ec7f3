// The built station tracks a robot by a live capture, in real time. This process plays the radio: it
// learns each beam from the station's trace, and writes each frame by itself, as tcpdump does.

import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BOARD_PROFILES } from '../boards/profiles.js';
import { turnDeg, wholeDeg } from '../common/angles.js';
import { mean, median } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { updateConfig } from '../src/home/config.js';
import { Home } from '../src/home/home.js';
import { Rig } from '../src/model/rig.js';
import { loadSetup } from '../src/model/setup.js';
import { namedPipe, standIn } from '../test/support/capture-feed.js';
import { NEIGHBOUR, PCAP, ROBOT } from '../test/support/captures.js';
import { Program } from '../test/support/launch.js';
import { atLeast, atMost, figure, FIRST_SEED, scratch, type Row } from './measure.js';

const TURN_DEG_PER_S = 10;
const NEIGHBOUR_DEG = 250;
/** Until Node has compiled the hot code. */
const WARM_UP_S = 20;
const MEASURED_S = 30;
const MAX_CPU_PERCENT = 10;
const MAX_READINGS_PER_S = 50;
/** The station's record is full after about five minutes. */
const SOAK = { warmUpS: 360, windowS: 60, windows: 6 };

interface Case {
  readonly kind: 'pcap' | 'monitor';
  readonly framesPerS: number;
  readonly settlingMs?: number;
  /** Every other frame is then a neighbour's, which the station nulls. */
  readonly hasNeighbour?: boolean;
}

interface Figures {
  readonly cpuPercent: number;
  readonly readingsPerS: number;
  readonly movesPerS: number;
  readonly errorDeg: number;
  readonly residentMb: number;
}

/** Of all the process's threads. Linux counts it in hundredths of a second. */
function cpuS(pid?: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** @returns the figures of each window of time, in turn */
async function track(
  { kind, framesPerS, settlingMs = 1, hasNeighbour }: Case,
  windowsS: readonly number[],
): Promise<Figures[]> {
  const folder = scratch();
  const home = new Home(join(folder, 'home'));
  updateConfig(home, { board: { ...BOARD_PROFILES.simulated.profile, settlingMs } });
  const { antenna } = new Rig(loadSetup(home));
  const pipe = namedPipe(folder);
  const env = { NODE_DEBUG: 'espar:board', PATH: standIn(folder, 'tcpdump', `exec cat "${pipe}"`) };
  const signal = `${kind}:${kind === 'pcap' ? pipe : 'mon0'}?peer=${ROBOT}`;
  const station = await new Program(home.folder, env).serve('--rotctld-port=0', '--signal', signal);
  let gainsDb: Float32Array = new Float32Array(360);
  createInterface(station.child.stderr).on('line', (line) => {
    const volts = /beam \d+: (\[.*\]) V/.exec(line)?.[1];
    if (volts) gainsDb = antenna.horizonGainsDb(JSON.parse(volts) as number[]);
  });
  await station.api.put('mode', { mode: 'signal' });

  const random = new Random(FIRST_SEED);
  const trueDeg = (): number => (TURN_DEG_PER_S * performance.now()) / 1000;
  const descriptor = openSync(pipe, 'w');
  writeSync(descriptor, PCAP.header);
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  let dueMs = performance.now();
  async function send(durationS: number): Promise<void> {
    for (let n = 0; n < durationS * framesPerS; n++) {
      // Timers have whole milliseconds.
      Atomics.wait(neverSet, 0, 0, (dueMs += 1000 / framesPerS) - performance.now());
      await nextTurn();
      const from = hasNeighbour && n % 2 === 1 ? NEIGHBOUR : ROBOT;
      const gainDb = gainsDb[from === ROBOT ? wholeDeg(trueDeg()) : NEIGHBOUR_DEG];
      const levelDbm = Math.round(gainDb - 60 + random.normal(2));
      const stampMs = performance.timeOrigin + performance.now();
      const levels = { levelDbm, noiseDbm: -95, chainsDbm: [levelDbm, -90] };
      const others = ['tsft', 'channel', 'mcs'] as const;
      writeSync(descriptor, PCAP.record({ stampMs, from, ...levels, others, bodyBytes: 180 }));
    }
  }

  const totals = async (): Promise<number[]> => [
    performance.now() / 1000,
    100 * cpuS(station.child.pid),
    await station.metric('readings_total'),
    await station.metric('board_writes_total'),
  ];
  const results: Figures[] = [];
  for (const windowS of windowsS) {
    const before = await totals();
    const [errorsDeg, residentsMb]: number[][] = [[], []];
    const sample = async (): Promise<void> => {
      errorsDeg.push(Math.abs(turnDeg(trueDeg(), (await station.state()).bearingDeg ?? 0)));
      residentsMb.push(await station.residentMb());
    };
    for (let sentS = 0; sentS < windowS; sentS += 5) await Promise.all([sample(), send(5)]);
    const [spanS, ...counts] = (await totals()).map((total, n) => total - before[n]);
    const [cpuPercent, readingsPerS, movesPerS] = counts.map((count) => count / spanS);
    const [errorDeg, residentMb] = [median(errorsDeg), mean(residentsMb)];
    results.push({ cpuPercent, readingsPerS, movesPerS, errorDeg, residentMb });
  }
  await station.stop();
  closeSync(descriptor);
  return results;
}

export async function capture(): Promise<Row[]> {
  const measure = async (one: Case): Promise<Figures> =>
    (await track(one, [WARM_UP_S, MEASURED_S]))[1];
  const rows: Row[] = [];
  for (const kind of ['pcap', 'monitor'] as const) {
    const busy = await measure({ kind, framesPerS: 2000 });
    rows.push(
      atMost(`${kind}, 2,000 frames a second: of a core`, busy.cpuPercent, MAX_CPU_PERCENT, '%'),
      atMost('  readings a second', busy.readingsPerS, MAX_READINGS_PER_S),
      figure('  moves of the board a second', busy.movesPerS),
      figure('  error of the bearing, at the median', busy.errorDeg, '°'),
    );
  }
  const shared = await measure({ kind: 'pcap', framesPerS: 2000, hasNeighbour: true });
  const quiet = await measure({ kind: 'pcap', framesPerS: 100 });
  const settlingMs = 70;
  const slow = await measure({ kind: 'pcap', framesPerS: 2000, settlingMs });
  return [
    ...rows,
    figure(
      "pcap, 2,000 frames a second, half of them a neighbour's: of a core",
      shared.cpuPercent,
      '%',
    ),
    figure('pcap, 100 frames a second: of a core', quiet.cpuPercent, '%'),
    atLeast('  readings a second', quiet.readingsPerS, 33),
    atMost(
      `A board that settles in ${settlingMs} ms: moves a second`,
      slow.movesPerS,
      Math.floor(1000 / settlingMs),
    ),
  ];
}

export async function soakCapture(): Promise<Row[]> {
  const windowsS = [SOAK.warmUpS, ...Array<number>(SOAK.windows).fill(SOAK.windowS)];
  const [, ...minutes] = await track({ kind: 'monitor', framesPerS: 2000 }, windowsS);
  const residentsMb = minutes.map(({ residentMb }) => residentMb);
  const growthMb = mean(residentsMb.slice(-2)) - mean(residentsMb.slice(0, 2));
  return [
    atMost(
      '2,000 frames a second, after six minutes: of a core',
      mean(minutes.map(({ cpuPercent }) => cpuPercent)),
      MAX_CPU_PERCENT,
      '%',
    ),
    { what: 'Memory in each minute', found: `${residentsMb.map(Math.round).join(', ')} MB` },
    atMost('  the last two over the first two', growthMb, 2, ' MB'),
  ];
}
