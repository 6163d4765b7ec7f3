import type { Entry } from '../../server/api-types.js';

/** Some minutes of tracking. */
export const MAX_ENTRIES = 4000;

export interface Level {
  readonly timeMs: number;
  readonly rssiDbm: number | null;
  /** Read through a beam that was not meant to serve the robot. */
  readonly isProbe: boolean;
}

/** The end of the station's record. */
export class Trail {
  #entries: readonly Entry[] = [];

  append(entries: readonly Entry[]): void {
    const lastNumber = this.#entries.at(-1)?.number ?? 0;
    const fresh = entries.filter(({ number }) => number > lastNumber);
    this.#entries = [...this.#entries, ...fresh].slice(-MAX_ENTRIES);
  }

  /** Puts what happened before the page was listening under what it has heard since. */
  backfill(entries: readonly Entry[]): void {
    const heard = this.#entries;
    if ((heard.at(0)?.number ?? Infinity) <= (entries.at(0)?.number ?? Infinity)) return;
    this.#entries = entries;
    this.append(heard);
  }

  levelsSince(sinceMs: number): Level[] {
    let isProbe = false;
    const levels: Level[] = [];
    for (const entry of this.#entries) {
      if (entry.kind === 'beam') isProbe = entry.isProbe || entry.bearingDeg === null;
      if (entry.kind === 'reading' && entry.timeMs >= sinceMs) levels.push({ ...entry, isProbe });
    }
    return levels;
  }

  get places(): [eastM: number, northM: number][] {
    return this.#entries.flatMap((entry) =>
      entry.kind === 'fix' && entry.eastM !== null && entry.northM !== null
        ? [[entry.eastM, entry.northM]]
        : [],
    );
  }
}
