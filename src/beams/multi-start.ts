import { Climber } from './climber.js';
import { GoalLandscape, type Goal } from './goal.js';
import type { LoadSpace } from './load-space.js';

export interface Summit {
  readonly place: Float64Array;
  readonly score: number;
}

/** Many climbs on one goal, aimed at any azimuth. */
export class MultiStart {
  readonly #landscape: GoalLandscape;
  readonly #climber: Climber;
  readonly #floorsDbi = new Float64Array(360).fill(NaN);

  /** @param before the place, if any, that the goal's cost is counted from at each azimuth */
  constructor(
    readonly space: LoadSpace,
    private readonly goal: Goal,
    private readonly toleranceDb: number,
    readonly before: (azimuthDeg: number) => Float64Array | undefined,
  ) {
    this.#landscape = new GoalLandscape(space, goal);
    this.#climber = new Climber(space);
  }

  score(azimuthDeg: number, place: Float64Array): number {
    this.#aim(azimuthDeg);
    return this.#landscape.score(place);
  }

  /** @param isFresh false if this goes on from the last climb, on much the same hill */
  climb(azimuthDeg: number, start: Float64Array, isFresh = true, bar = -Infinity): Summit {
    const place = start.slice();
    if (isFresh) this.#climber.forget();
    this.#aim(azimuthDeg);
    return { place, score: this.#climber.climb(this.#landscape, place, this.toleranceDb, bar) };
  }

  /** The place before is above the floor, so a summit that beats it cannot be far below. */
  noWorseThanBefore(azimuthDeg: number, summit: Summit): Summit {
    const start = this.before(azimuthDeg);
    return start && this.score(azimuthDeg, start) > summit.score
      ? this.climb(azimuthDeg, start)
      : summit;
  }

  #aim(azimuthDeg: number): void {
    if (Number.isNaN(this.#floorsDbi[azimuthDeg])) {
      const start = this.before(azimuthDeg);
      this.#landscape.turn(azimuthDeg);
      this.#floorsDbi[azimuthDeg] = start
        ? this.#landscape.servedDbi(start) - (this.goal.maxCostDb ?? Infinity)
        : -Infinity;
    }
    this.#landscape.turn(azimuthDeg, this.#floorsDbi[azimuthDeg]);
  }
}
