import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { indices, median } from '../common/numbers.js';
import { structureOf } from '../src/antenna/structure.js';
import { IDEAL, REFERENCE_LOADS } from '../test/support/antennas.js';
import { PROGRAM } from '../test/support/launch.js';
import { loadedDeck } from '../test/support/nec2c.js';

/** Set BENCH_SEED for other cases. */
export const FIRST_SEED = Number(process.env.BENCH_SEED ?? 1);

/** One line of the report. */
export interface Row {
  readonly what: string;
  readonly found: string;
  readonly aim?: string;
  readonly isMet?: boolean;
}

const shown = (value: number, unit: string): string => `${Number(value.toPrecision(3))}${unit}`;

export const figure = (what: string, value: number, unit = ''): Row => ({
  what,
  found: shown(value, unit),
});

export const atMost = (what: string, value: number, limit: number, unit = ''): Row => ({
  ...figure(what, value, unit),
  aim: `≤ ${limit}`,
  isMet: value <= limit,
});

export const atLeast = (what: string, value: number, limit: number, unit = ''): Row => ({
  ...figure(what, value, unit),
  aim: `≥ ${limit}`,
  isMet: value >= limit,
});

/** A folder that goes when the benchmark ends. */
export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), 'espar-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function timeMs(work: () => unknown): number {
  const startMs = performance.now();
  work();
  return performance.now() - startMs;
}

export const medianMs = (work: () => unknown, times = 7): number =>
  median(indices(times).map(() => timeMs(work)));

/** One run of nec2c on the reference beam with its horizon cut, started from a shell as a search would. */
function timeNecMs(times: number): number {
  const cwd = scratch();
  writeFileSync(join(cwd, 'in.nec'), loadedDeck(structureOf(IDEAL).rods, 2400, REFERENCE_LOADS));
  const loop = 'for i in $(seq 40); do nec2c -iin.nec -oout.txt || exit 1; done';
  return medianMs(() => execFileSync('sh', ['-c', loop], { cwd }), times) / 40;
}

let necMs: number | undefined;

export const necRunMs = (): number => (necMs ??= timeNecMs(5));

/** The median of three. A shared machine's speed drifts over seconds, so nec2c is timed on both sides of each. */
export const inNecRuns = (tookMs: () => number): number =>
  median(
    indices(3).map(() => {
      const [beforeMs, ms, afterMs] = [timeNecMs(3), tookMs(), timeNecMs(3)];
      return (2 * ms) / (beforeMs + afterMs);
    }),
  );

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Runs the built program, and returns what it printed and its peak memory. */
export function espar(home: string, words: string): { stdout: string; peakMb: number } {
  const args = ['--import', REPORT_MEMORY, PROGRAM, ...words.split(' '), '--home', home];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`espar ${words} failed: ${stderr}`);
  return { stdout, peakMb: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024 };
}
