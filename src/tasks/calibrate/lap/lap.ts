// One lap of the robot round the antenna. It chooses each beam and gives back the readings to keep.
// Like the tracker it reads no source and no clock, so a station, a rehearsal and a benchmark run
// the same code.

import { Renewals } from '../../../../calibration/field/renewals.js';
import { wholeDeg } from '../../../../common/angles.js';
import { clamp, roundTo } from '../../../../common/numbers.js';
import { Random } from '../../../../common/random.js';
import type { BeamBook, BookBeam } from '../../../tracking/beam-book.js';
import type { Fix } from '../../../tracking/fix.js';
import { offsetM, type LatLon } from '../../../tracking/geodesy.js';
import type { InterferenceReading } from '../../../tracking/interference/reading.js';
import { PositionTrack, type PositionEstimate } from '../../../tracking/position-track.js';
import { ReadingClock, type Origin } from '../../../tracking/reading-clock.js';
import { adaptSettingsOf, type TrackingSettings } from '../../../tracking/settings.js';
import { MIN_RANGE_M } from '../../../tracking/track-view.js';
import { Tracker } from '../../../tracking/tracker.js';
import { adviceFor } from './advice.js';
import { BearingLog, type Placed } from './bearing-log.js';
import { Coverage, type LapView } from './coverage.js';
import { LiveHeading } from './live-heading.js';
import { expectedLossDb, TestBeams } from './test-beams.js';

/** How far a test beam may lie below the best, and the margin that is kept in hand for fading. */
const [MIN_ALLOWANCE_DB, MAX_ALLOWANCE_DB, FADE_DB] = [2, 8, 12];
/** With less margin than this, in one reading or on average, the tracker takes over. */
const [FADED_DB, THIN_DB] = [3, 6];
const LEVEL_WEIGHT = 0.08;
/** The longest that a test beam waits for a held level, and for an averaged one to move. */
const [MAX_WAIT_S, MAX_DWELL_COUNT] = [2.5, 6];

export interface LapSetting {
  readonly book: BeamBook;
  readonly tracking: TrackingSettings;
  readonly site: LatLon;
  readonly seed: number;
  /** The lap goes on until it has this many readings. */
  readonly minCount: number;
  /** Those of the readings of an interrupted run. */
  readonly earlierBearingsDeg?: readonly number[];
}

export interface LapReading {
  readonly beam: Pick<BookBeam, 'volts' | 'gainsDb'>;
  readonly rssiDbm: number | undefined;
  readonly origin: Origin;
  readonly interference?: InterferenceReading;
}

export class Lap {
  readonly #coverage: Coverage;
  readonly #tracker: Tracker;
  readonly #position: PositionTrack;
  readonly #beams: TestBeams;
  readonly #clock = new ReadingClock();
  readonly #log = new BearingLog();
  readonly #renewals = new Renewals();
  readonly #heading: LiveHeading;
  /** What the best beam would have over the weakest level that keeps the link. */
  #marginDb?: number;
  /** Readings that must be heard before test beams go on. */
  #owedCount = 0;
  #test?: { readonly beam: BookBeam; readonly fromS: number };
  #isDue = true;
  #dwellCount = 0;
  #isTracking = true;

  constructor(private readonly setting: LapSetting) {
    const { book, tracking, site, seed, minCount, earlierBearingsDeg = [] } = setting;
    this.#coverage = new Coverage(minCount);
    for (const bearingDeg of earlierBearingsDeg) this.#coverage.add(bearingDeg);
    this.#beams = new TestBeams(book, new Random(seed));
    this.#heading = new LiveHeading(book);
    this.#position = new PositionTrack(tracking);
    this.#position.setSite(site);
    this.#tracker = new Tracker(book, tracking);
    this.#tracker.mode = 'signal';
  }

  get isComplete(): boolean {
    return this.#coverage.isComplete;
  }

  /** @returns the readings since the last fix that are to be kept, each with its bearing */
  addFix(fix: Fix, nowMs: number, isTrusted: boolean): Placed[] {
    this.#tracker.addFix(fix, nowMs, isTrusted);
    if (!this.#position.add(fix, nowMs, isTrusted)) return [];
    const timeS = this.#clock.countedS + (this.#clock.ageS(nowMs) ?? 0);
    const placed = this.#log.addFix({ ...offsetM(this.setting.site, fix), atMs: nowMs, timeS });
    const place = this.#place(nowMs);
    if (place && placed.length > 0) this.#coverage.pass(place.bearingDeg);
    const kept = placed.filter(({ rangeM }) => rangeM >= MIN_RANGE_M);
    for (const { bearingDeg } of kept) this.#coverage.add(bearingDeg);
    return kept;
  }

  addReading({ beam, rssiDbm, origin, interference }: LapReading, nowMs: number): void {
    this.#tracker.addReading(beam.gainsDb, rssiDbm, nowMs, origin, interference);
    this.#clock.tick(nowMs, origin);
    const { sensitivityDbm, minSinrDb } = adaptSettingsOf(this.setting.tracking);
    const floorDbm = Math.max(sensitivityDbm, (interference?.levelDbm ?? -Infinity) + minSinrDb);
    const hasFaded = (rssiDbm ?? -Infinity) < floorDbm + FADED_DB;
    this.#owedCount = clamp(this.#owedCount + (hasFaded ? 1 : -1), 0, 5);
    if (rssiDbm === undefined) return;
    const [renewals, wasHeld] = [this.#renewals, this.#renewals.isHeld];
    const isChange = renewals.add(rssiDbm);
    const timeS = this.#clock.countedS;
    // Unless the level is held, the beam must not wait for it: that would tie the beams to the noise.
    this.#isDue = renewals.mayBeHeld
      ? isChange || timeS - (this.#test?.fromS ?? 0) > MAX_WAIT_S
      : ++this.#dwellCount >= Math.min(Math.floor(2 * renewals.gap - 1), MAX_DWELL_COUNT);
    const place = this.#place(nowMs);
    if (!place) return;
    if (this.#coverage.wants(place.bearingDeg))
      this.#log.addReading({ volts: beam.volts, rssiDbm, timeS }, nowMs);
    if (renewals.isHeld !== wasHeld) this.#heading.restart();
    if (isChange || !renewals.isHeld) this.#findHeading(beam.gainsDb, rssiDbm, place.bearingDeg);
    const marginDb =
      rssiDbm +
      expectedLossDb(beam.gainsDb, this.#heading.whereabouts(place.bearingDeg)) -
      floorDbm;
    this.#marginDb = LEVEL_WEIGHT * marginDb + (1 - LEVEL_WEIGHT) * (this.#marginDb ?? marginDb);
  }

  /** The beam to have on the antenna. It is the same object for as long as it is the same beam. */
  next(nowMs: number): BookBeam {
    const place = this.#place(nowMs);
    const isWanted =
      place && (this.#heading.foundDeg === undefined || this.#coverage.wants(place.bearingDeg));
    const isHeard = (this.#clock.ageS(nowMs) ?? 0) < MAX_WAIT_S;
    this.#isTracking = !isWanted || !isHeard || this.#owedCount > 0 || this.#isThin;
    if (!place || this.#isTracking) {
      this.#test = undefined;
      return this.#tracker.next(nowMs);
    }
    if (!this.#test || this.#isDue) {
      const spareDb = (this.#marginDb ?? Infinity) - FADE_DB;
      const allowanceDb = clamp(spareDb, MIN_ALLOWANCE_DB, MAX_ALLOWANCE_DB);
      const beam = this.#beams.next(this.#heading.whereabouts(place.bearingDeg), allowanceDb);
      this.#test = { beam, fromS: this.#clock.countedS };
      [this.#isDue, this.#dwellCount] = [false, 0];
    }
    return this.#test.beam;
  }

  view(nowMs: number): LapView {
    const coverage = this.#coverage;
    const place = this.#position.estimate(nowMs);
    const turnDeg = place && coverage.nextTurnDeg(place.bearingDeg);
    const nextBearingDeg = place && turnDeg ? wholeDeg(place.bearingDeg + turnDeg) : null;
    const renewals = this.#renewals;
    return {
      covered: coverage.covered,
      readingCount: coverage.readingCount,
      bearingDeg: place ? wholeDeg(place.bearingDeg) : null,
      rangeM: place ? roundTo(place.rangeM, 0) : null,
      nextBearingDeg,
      isTracking: this.#isTracking,
      advice: adviceFor({
        hasFix: (place?.age ?? 'held') !== 'held',
        hasReadings: (this.#clock.ageS(nowMs) ?? Infinity) < 2 * MAX_WAIT_S,
        isNear: (place?.rangeM ?? 0) < MIN_RANGE_M,
        isWeak: this.#isThin || this.#owedCount > 3,
        isHeld: renewals.isHeld,
        isClockwise: (turnDeg ?? 0) > 0,
        nextBearingDeg,
        spanDeg: coverage.spanDeg,
        readingCount: coverage.readingCount,
      }),
    };
  }

  get #isThin(): boolean {
    return (this.#marginDb ?? Infinity) < THIN_DB;
  }

  /** Undefined while the fixes give no bearing. */
  #place(nowMs: number): PositionEstimate | undefined {
    const place = this.#position.estimate(nowMs);
    return place && place.age !== 'held' && place.rangeM >= MIN_RANGE_M ? place : undefined;
  }

  /** Until the heading is found, the fixes are no guide to the tracker. */
  #findHeading(gainsDb: Float32Array, rssiDbm: number, bearingDeg: number): void {
    const beforeDeg = this.#heading.foundDeg;
    this.#heading.add(gainsDb, rssiDbm, bearingDeg);
    const { foundDeg } = this.#heading;
    if (foundDeg === undefined || foundDeg === beforeDeg) return;
    this.#tracker.setSite({ position: this.setting.site, headingDeg: foundDeg });
    this.#tracker.mode = 'auto';
  }
}
