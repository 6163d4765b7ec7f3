import { compassDeg, RAD_PER_DEG } from '../../common/angles.js';
import { mean, sum } from '../../common/numbers.js';
import { checkedFix, type Fix } from './fix.js';
import { lookAt, offsetM, type LatLon, type Offset } from './geodesy.js';
import type { TrackingSettings } from './settings.js';

/** Velocity is fitted to the fixes of this long, or to the last two if they are further apart. */
const VELOCITY_WINDOW_MS = 2500;
const MIN_BASELINE_MS = 500;
const MAX_BASELINE_MS = 15_000;
const MAX_FIXES_KEPT = 64;
/** This many dropped fixes in a row that agree with each other are the truth. */
const FIXES_TO_BELIEVE = 3;
/** How fast the error of a reckoned position grows, as a share of the speed. */
const RECKONING_ERROR = 0.3;
/** A robot that was standing may have set off. */
const UNSEEN_SPEED_M_PER_S = 0.3;

export interface TimedFix extends Fix {
  readonly atMs: number;
}

export interface PositionEstimate extends Offset {
  readonly bearingDeg: number;
  readonly rangeM: number;
  /** One standard deviation, at most 180. */
  readonly uncertaintyDeg: number;
  readonly rateDegPerS: number;
  /** `fresh` while fixes come on time, `reckoned` for a few seconds more, then `held`. */
  readonly age: 'fresh' | 'reckoned' | 'held';
}

const STILL: Offset = { eastM: 0, northM: 0 };

/** Where the robot is by its fixes. */
export class PositionTrack {
  droppedCount = 0;
  #site?: LatLon;
  /** Oldest first, with no jump among them. */
  #fixes: TimedFix[] = [];
  #doubted?: { readonly fix: TimedFix; readonly count: number };
  /** On the map around the site; the velocity is metres in a second. */
  #motion?: { readonly place: Offset; readonly velocity: Offset };

  constructor(private readonly settings: TrackingSettings) {}

  setSite(site: LatLon | undefined): void {
    this.#site = site;
    this.#motion = undefined;
  }

  add(report: Omit<Fix, 'kind'>, nowMs: number, isTrusted: boolean): boolean {
    const checked = checkedFix(report);
    const isTaken = checked.kind === 'fix' && this.#take({ ...checked, atMs: nowMs }, isTrusted);
    if (!isTaken) this.droppedCount++;
    return isTaken;
  }

  /** @internal */
  get last(): TimedFix | undefined {
    return this.#fixes.at(-1);
  }

  ageS(nowMs: number): number | undefined {
    const last = this.#fixes.at(-1);
    return last && Math.max(nowMs - last.atMs, 0) / 1000;
  }

  /** Undefined with no site, no fix, or a fix too old to hold. */
  estimate(nowMs: number): PositionEstimate | undefined {
    const { deadReckoningS, holdS, positionAccuracyM } = this.settings;
    const [last, ageS] = [this.#fixes.at(-1), this.ageS(nowMs) ?? 0];
    if (!last || !this.#site || ageS > deadReckoningS + holdS) return undefined;
    const { place, velocity } = (this.#motion ??= {
      place: offsetM(this.#site, last),
      velocity: this.#velocity(this.#site, last),
    });
    const reckonedS = Math.min(ageS, deadReckoningS);
    const eastM = place.eastM + velocity.eastM * reckonedS;
    const northM = place.northM + velocity.northM * reckonedS;
    const rangeM = Math.hypot(eastM, northM);
    const speedMPerS = Math.hypot(velocity.eastM, velocity.northM);
    const errorM = Math.hypot(
      last.accuracyM ?? positionAccuracyM,
      (RECKONING_ERROR * speedMPerS + UNSEEN_SPEED_M_PER_S) * ageS,
    );
    const intervalS = (last.atMs - (this.#fixes.at(-2) ?? last).atMs) / 1000;
    const dueS = 1.5 * Math.max(intervalS, 1);
    const isMoving = ageS <= deadReckoningS && rangeM > errorM;
    return {
      eastM,
      northM,
      rangeM,
      bearingDeg: compassDeg(eastM, northM),
      uncertaintyDeg: Math.min(errorM / rangeM / RAD_PER_DEG, 180),
      rateDegPerS: isMoving
        ? (northM * velocity.eastM - eastM * velocity.northM) / rangeM ** 2 / RAD_PER_DEG
        : 0,
      age: ageS <= dueS ? 'fresh' : ageS <= deadReckoningS ? 'reckoned' : 'held',
    };
  }

  #take(fix: TimedFix, isTrusted: boolean): boolean {
    const last = this.#fixes.at(-1);
    if (last && !this.#canReach(last, fix)) {
      const suspected = this.#doubted;
      const count = suspected && this.#canReach(suspected.fix, fix) ? suspected.count + 1 : 1;
      this.#doubted = { fix, count };
      if (!isTrusted && count < FIXES_TO_BELIEVE) return false;
      this.#fixes = [];
    }
    const kept = this.#fixes.filter(
      (old) => fix.atMs - old.atMs <= (old === last ? MAX_BASELINE_MS : VELOCITY_WINDOW_MS),
    );
    this.#fixes = [...kept.slice(1 - MAX_FIXES_KEPT), fix];
    this.#doubted = this.#motion = undefined;
    return true;
  }

  #canReach(from: TimedFix, to: TimedFix): boolean {
    const { maxSpeedMPerS, positionAccuracyM } = this.settings;
    const errorM = Math.hypot(...[from, to].map((fix) => fix.accuracyM ?? positionAccuracyM));
    const drivenM = (maxSpeedMPerS * Math.max(to.atMs - from.atMs, 0)) / 1000;
    return lookAt(from, to).rangeM <= drivenM + 3 * errorM;
  }

  #velocity(site: LatLon, last: TimedFix): Offset {
    const { speedMps, courseDeg } = last;
    if (speedMps === 0) return STILL;
    const velocity =
      speedMps === undefined || courseDeg === undefined
        ? fittedVelocity(site, this.#fixes)
        : {
            eastM: speedMps * Math.sin(courseDeg * RAD_PER_DEG),
            northM: speedMps * Math.cos(courseDeg * RAD_PER_DEG),
          };
    const isPlausible = Math.hypot(velocity.eastM, velocity.northM) <= this.settings.maxSpeedMPerS;
    return isPlausible ? velocity : STILL;
  }
}

/** A straight line through the fixes, unless their scatter could have made it. */
function fittedVelocity(site: LatLon, fixes: readonly TimedFix[]): Offset {
  if (fixes[fixes.length - 1].atMs - fixes[0].atMs < MIN_BASELINE_MS) return STILL;
  const centred = (values: number[]): number[] => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  };
  const timesS = centred(fixes.map(({ atMs }) => atMs / 1000));
  const leverage = sum(timesS.map((s) => s * s));
  const places = fixes.map((fix) => offsetM(site, fix));
  const [east, north] = (['eastM', 'northM'] as const).map((axis) => {
    const metres = centred(places.map((place) => place[axis]));
    const slope = sum(metres.map((m, i) => m * timesS[i])) / leverage;
    return { slope, scatter: sum(metres.map((m, i) => (m - slope * timesS[i]) ** 2)) };
  });
  const slopeVariance = (east.scatter + north.scatter) / Math.max(fixes.length - 2, 1) / leverage;
  const isClear = east.slope ** 2 + north.slope ** 2 > 9 * slopeVariance;
  return isClear ? { eastM: east.slope, northM: north.slope } : STILL;
}
