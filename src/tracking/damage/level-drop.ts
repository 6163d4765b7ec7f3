/** At this fall the robot is as likely out of sight as not, and the odds grow by e in each further step. */
const [EVEN_DROP_DB, STEP_DB] = [10, 2];
const [RECENT_S, USUAL_S] = [4, 120];
/** The usual level follows one that is this far below it more slowly. */
const [LOW_DB, LOW_PACE] = [8, 0.3];

/**
 * The chance that the robot is out of sight, by how far the level is below the usual. It needs no
 * range, and doubts sooner than `Blockage`, since the edge of a building already distorts the pattern.
 */
export class LevelDrop {
  #recentDbm = 0;
  #usualDbm = 0;
  #count = 0;

  get share(): number {
    return 1 / (1 + Math.exp((EVEN_DROP_DB - this.#usualDbm + this.#recentDbm) / STEP_DB));
  }

  add(rssiDbm: number, stepS: number): void {
    const count = ++this.#count;
    const weight = (memoryS: number): number => Math.min(Math.max(1 / count, stepS / memoryS), 1);
    this.#recentDbm += weight(RECENT_S) * (rssiDbm - this.#recentDbm);
    const pace = this.#usualDbm - this.#recentDbm > LOW_DB ? LOW_PACE : 1;
    this.#usualDbm += weight(USUAL_S / pace) * (rssiDbm - this.#usualDbm);
  }
}
