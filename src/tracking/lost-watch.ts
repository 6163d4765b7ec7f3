import { wrapDeg } from '../../common/angles.js';
import type { Guide } from './guide.js';
import { ReadingClock } from './reading-clock.js';

/** A source has stopped after this long, and this many of its usual intervals. */
const [LOST_AFTER_S, LOST_INTERVALS] = [6, 3];
/** A signal's bearing that is less certain than this is no help in finding a lost robot. */
const HEARD_WITHIN_DEG = 30;

export type Report = 'fix' | 'level';

export interface HeardFrom {
  readonly bearingDeg: number;
  readonly atMs: number;
}

/** Those that a mode steers by, and that come from the robot. */
export const reportsFor = (
  mode: 'position' | 'signal' | 'auto',
  isTargetFixed = false,
): Report[] => [
  ...(mode === 'signal' || isTargetFixed ? [] : ['fix' as const]),
  ...(mode === 'position' ? [] : ['level' as const]),
];

/** Tells when a robot that was reporting has stopped, and where it was last heard. */
export class LostWatch {
  lastHeard?: HeardFrom;
  /** When a report last ended a silence of all of them. */
  returnedMs = -Infinity;
  readonly #clocks = { fix: new ReadingClock(), level: new ReadingClock() };

  note(report: Report, nowMs: number): void {
    if (this.isLost(['fix', 'level'], nowMs)) this.returnedMs = nowMs;
    this.#clocks[report].tick(nowMs, 'polled');
  }

  hear({ azimuthDeg, uncertaintyDeg }: Guide, headingDeg: number, atMs: number): void {
    if (uncertaintyDeg < HEARD_WITHIN_DEG)
      this.lastHeard = { bearingDeg: wrapDeg(azimuthDeg + headingDeg), atMs };
  }

  /** Those of these that have come, and have stopped. */
  overdue(reports: readonly Report[], nowMs: number): Report[] {
    return reports.filter((report) => {
      const clock = this.#clocks[report];
      return (clock.ageS(nowMs) ?? 0) > Math.max(LOST_AFTER_S, LOST_INTERVALS * clock.intervalS);
    });
  }

  /** Whether each of these that has ever come is overdue. */
  isLost(reports: readonly Report[], nowMs: number): boolean {
    const come = reports.filter((report) => this.#clocks[report].ageS(nowMs) !== undefined);
    return come.length > 0 && this.overdue(come, nowMs).length === come.length;
  }
}
