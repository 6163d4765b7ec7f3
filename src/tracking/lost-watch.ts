import { ReadingClock } from './reading-clock.js';

/** A source has stopped after this long, and this many of its usual intervals. */
const [LOST_AFTER_S, LOST_INTERVALS] = [6, 3];

export type Report = 'fix' | 'level';

/** Tells when a robot that was reporting has stopped. */
export class LostWatch {
  readonly #clocks = { fix: new ReadingClock(), level: new ReadingClock() };

  note(report: Report, nowMs: number): void {
    this.#clocks[report].tick(nowMs, 'polled');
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
