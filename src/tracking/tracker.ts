// Estimates where the robot is from its fixes, from signal levels or from both, and chooses the
// next beam. It reads no source and no clock, so a live station, a replay and a benchmark run the
// same code.

import { turnDeg } from '../../common/angles.js';
import type { Activity } from './activity.js';
import { Agreement, type Verdict } from './agreement.js';
import { radioSlow, robotLost, signalUnresponsive, type Alert } from './alerts.js';
import type { BeamBook, BookBeam } from './beam-book.js';
import { Listening } from './damage/listening.js';
import type { Fix } from './fix.js';
import type { LatLon } from './geodesy.js';
import { guideOf } from './guide.js';
import { Adapting } from './interference/adapting.js';
import type { InterferenceReading } from './interference/reading.js';
import type { InterferenceView } from './interference/view.js';
import { isSlow, responseS, type RadioLag } from './lag/lag.js';
import { LostWatch, reportsFor } from './lost-watch.js';
import { nextBeam } from './next-beam.js';
import { PositionTrack, type TimedFix } from './position-track.js';
import type { Origin } from './reading-clock.js';
import { isLevel } from './reading-model.js';
import { restingBeam, URGENT_DEG, type Resting } from './resting-beam.js';
import type { TrackingSettings } from './settings.js';
import { SignalTrack } from './signal-track.js';
import { trackViewOf, type TrackView } from './track-view.js';

export type TrackingMode = 'position' | 'signal' | 'auto';

export interface Site {
  readonly position?: LatLon;
  readonly headingDeg: number;
}

export interface TrackedBeam extends BookBeam {
  /** Chosen to learn from: not where the robot is thought to be. */
  readonly isProbe: boolean;
}

/** Fixes less certain than this say more of their own noise than of the robot's moves. */
const GUIDING_UNTIL_DEG = 12;
/** A slow board is left still for this many settling times, so that readings get through. */
const DWELL_SETTLINGS = 3;
const OVERDUE_INTERVALS = 2.5;
const MAX_OVERDUE_S = 10;

/** Keeps the beam on the robot. Pure: time comes in as `nowMs`, which must not run backwards. */
export class Tracker {
  /** The board's. A slow one is moved less often, and its probes wait longer. */
  settlingMs = 0;
  /** @internal */
  readonly watch = new LostWatch();
  readonly #position: PositionTrack;
  readonly #signal: SignalTrack;
  readonly #agreement: Agreement;
  readonly #adapting: Adapting;
  readonly #damage: Listening;
  #book: BeamBook;
  #mode: TrackingMode = 'auto';
  #site: Site = { headingDeg: 0 };
  #resting?: Resting;
  #probe?: { readonly beam: BookBeam; readonly restingDeg: number; readonly atMs: number };
  #hasNewReading = false;
  #last?: TrackedBeam;

  constructor(
    book: BeamBook,
    private readonly settings: TrackingSettings,
    seed = 1,
  ) {
    this.#book = book;
    this.#position = new PositionTrack(settings);
    this.#signal = new SignalTrack(settings, seed);
    this.#agreement = new Agreement(settings);
    this.#adapting = new Adapting(book, settings, seed + 2);
    this.#damage = new Listening(book.antenna);
  }

  /** How the radio's level follows the beam, as stated or as learnt so far. */
  get radioLag(): RadioLag {
    return this.#signal.radio.lag;
  }

  /** @internal The level has been seen to follow the beam at once. */
  get isRadioPrompt(): boolean {
    const { answer, confidence, lag } = this.#signal.radio;
    return answer === 'follows' && confidence > 0.99 && responseS(lag) === 0;
  }

  /** @internal The last that was taken. */
  get lastFix(): TimedFix | undefined {
    return this.#position.last;
  }

  get mode(): TrackingMode {
    return this.#mode;
  }

  set mode(mode: TrackingMode) {
    if (mode !== this.#mode) this.#chooseAfresh();
    this.#mode = mode;
  }

  /** @internal Takes up the settings that are for interference, and no others. */
  setAdapting(settings: TrackingSettings): void {
    this.#adapting.setSettings(settings);
    this.#hasNewReading = true;
  }

  /** @internal Once the rods have been fitted, less disagreement with the model is taken for damage. */
  setCalibrated(isCalibrated: boolean): void {
    this.#damage.setCalibrated(isCalibrated);
  }

  /** What is known of the robot is kept. */
  setBook(book: BeamBook): void {
    this.#adapting.setBook(book);
    this.#damage.setAntenna(book.antenna);
    // No beam of the last book may be gone back to.
    this.#last = undefined;
    this.#signal.buried.forgetBeams();
    this.#book = book;
    this.#chooseAfresh();
  }

  /**
   * @param hasTurned the mount itself has turned, as a compass tells. Otherwise a new heading is a
   * correction, and the robot is still at the azimuth where it was heard.
   */
  setSite(site: Site, hasTurned = false): void {
    const turnedDeg = turnDeg(this.#site.headingDeg, site.headingDeg);
    if (hasTurned) this.#adapting.turnMount(turnedDeg);
    if (hasTurned) this.#signal.turnMount(turnedDeg);
    else if (turnedDeg !== 0) {
      this.#agreement.correctHeading(turnedDeg);
      this.#damage.correctHeading();
      this.#chooseAfresh();
    }
    this.#signal.shiftGuide(-turnedDeg);
    this.#position.setSite(site.position);
    this.#site = site;
  }

  /**
   * @param isTrusted believed however far it is from the last, as a posted position should be
   * @returns false if the fix is dropped
   */
  addFix(fix: Omit<Fix, 'kind'> & Partial<Fix>, nowMs: number, isTrusted = false): boolean {
    const isTaken = this.#position.add(fix, nowMs, isTrusted);
    if (isTaken) this.watch.note('fix', nowMs);
    return isTaken;
  }

  /**
   * @param rssiDbm undefined if nothing was heard through this pattern
   * @param volts the pattern's. A failed element is looked for only in readings that have them.
   */
  addReading(
    gainsDb: Float32Array,
    rssiDbm: number | undefined,
    nowMs: number,
    origin: Origin = 'posted',
    interference?: InterferenceReading,
    volts?: readonly number[],
  ): void {
    if (rssiDbm !== undefined && !isLevel(rssiDbm)) return;
    if (rssiDbm !== undefined) this.watch.note('level', nowMs);
    const place = this.#mode === 'signal' ? undefined : this.#position.estimate(nowMs);
    const isGuiding = place && place.age !== 'held' && place.uncertaintyDeg < GUIDING_UNTIL_DEG;
    const guide = isGuiding ? guideOf(place, this.#site.headingDeg) : undefined;
    const signal = this.#signal;
    if (volts) this.#damage.noteVolts(gainsDb, volts);
    if (!signal.add({ gainsDb, rssiDbm, origin }, nowMs, guide)) return;
    this.#damage.hear(signal, guide?.azimuthDeg, nowMs);
    if (interference) this.#adapting.add(interference, rssiDbm, signal.radio.lag.holdS > 0, nowMs);
    this.#hasNewReading = true;
    const heard = signal.radio.answer === 'follows' ? signal.estimate(nowMs) : undefined;
    if (guide) this.#agreement.note(guide, heard, this.#site.headingDeg, signal.stepS);
    if (heard && rssiDbm !== undefined) this.watch.hear(heard, this.#site.headingDeg, nowMs);
  }

  /** The beam to have on the antenna. It is the same object for as long as it is the same beam. */
  next(nowMs: number): TrackedBeam {
    const verdict = this.#verdict(nowMs);
    const plain = this.#rest(verdict, nowMs);
    const target = this.#mode === 'position' ? undefined : verdict;
    const resting = this.#adapting.at(nowMs)?.serve(plain, target) ?? plain;
    const restingDeg = verdict?.azimuthDeg ?? 0;
    if (this.#hasNewReading) {
      this.#hasNewReading = false;
      const beam = this.#isListening(nowMs) ? this.#choose(verdict, resting, nowMs) : resting;
      this.#probe = beam === resting ? undefined : { beam, restingDeg, atMs: nowMs };
    } else if (this.#probe) {
      const isOverdue = nowMs - this.#probe.atMs > this.#patienceMs;
      const hasMoved = Math.abs(turnDeg(this.#probe.restingDeg, restingDeg)) > URGENT_DEG;
      if (isOverdue || hasMoved) this.#probe = undefined;
    }
    const probe = this.#signal.radio.isEarly ? undefined : this.#probe;
    const [beam, isProbe] = [probe?.beam ?? resting, probe !== undefined];
    if (this.#last?.gainsDb !== beam.gainsDb || this.#last.isProbe !== isProbe) {
      this.#last = { ...beam, isProbe };
    }
    return this.#last;
  }

  view(nowMs: number): TrackView {
    const { headingDeg } = this.#site;
    return trackViewOf(this.#verdict(nowMs), this.#position, this.#signal, headingDeg, nowMs);
  }

  /** Who else is heard, and what adapting has won. Undefined while no interference is reported. */
  interference(nowMs: number): InterferenceView | undefined {
    return this.#adapting.at(nowMs)?.view(this.#site.headingDeg);
  }

  /** @internal */
  activity(nowMs: number): Activity {
    if (this.#hasFix(nowMs)) return 'following';
    if (!this.#isListening(nowMs) || this.#isDeaf(nowMs))
      return this.#verdict(nowMs) ? 'holding' : 'waiting';
    const isHeard = this.#signal.estimate(nowMs) && !this.watch.isLost(['level'], nowMs);
    return isHeard ? 'following' : 'searching';
  }

  /**
   * What the operator should be told now.
   * @param isTargetFixed the fixes are not the robot's own, and so are no sign of it
   */
  alerts(nowMs: number, isTargetFixed = false): Alert[] {
    const [{ radio }, isDeaf] = [this.#signal, this.#isDeaf(nowMs)];
    const isListening = this.#isListening(nowMs);
    const gapDeg = this.#verdict(nowMs)?.disagreementDeg;
    return [
      ...(this.watch.isLost(reportsFor(this.#mode, isTargetFixed), nowMs) ? [robotLost()] : []),
      ...this.#damage.alerts,
      ...(this.#mode === 'auto' ? this.#agreement.alerts(gapDeg, this.#site.headingDeg) : []),
      ...(isListening && isDeaf ? [signalUnresponsive()] : []),
      ...(isListening && !isDeaf && radio.isKnown && isSlow(radio.lag)
        ? [radioSlow(radio.lag)]
        : []),
    ];
  }

  /** How long a reading may take before its source is taken to have stopped. */
  get #patienceMs(): number {
    const dueS = Math.min(OVERDUE_INTERVALS * this.#signal.intervalS, MAX_OVERDUE_S);
    return 1000 * Math.max(this.settings.probeHoldS, dueS) + this.settlingMs;
  }

  #isListening(nowMs: number): boolean {
    const ageS = this.#signal.clock.ageS(nowMs) ?? Infinity;
    return this.#mode !== 'position' && 1000 * ageS <= this.#patienceMs;
  }

  #hasFix(nowMs: number): boolean {
    return this.#mode !== 'signal' && (this.#position.estimate(nowMs)?.age ?? 'held') !== 'held';
  }

  /** With no fixes to steer by, a level that shows a little of the beam is better than none. */
  #isDeaf(nowMs: number): boolean {
    return this.#hasFix(nowMs) ? this.#signal.isDeaf : this.#signal.radio.ignoresBeam;
  }

  #chooseAfresh(): void {
    this.#resting = this.#probe = undefined;
    this.#agreement.isDisagreeing = false;
    this.#hasNewReading = true;
  }

  #verdict(nowMs: number): Verdict | undefined {
    const place = this.#mode === 'signal' ? undefined : this.#position.estimate(nowMs);
    const isIgnored = this.#mode === 'position' || this.#isDeaf(nowMs);
    const heard = isIgnored ? undefined : this.#signal.estimate(nowMs);
    const bySignal: Verdict | undefined = heard && { ...heard, basis: 'signal' };
    if (!place) return bySignal;
    const byPosition: Verdict = {
      ...guideOf(place, this.#site.headingDeg),
      basis: place.age === 'fresh' ? 'position' : 'dead-reckoning',
    };
    if (!heard) return byPosition;
    const isSignalNewer =
      (this.#signal.clock.ageS(nowMs) ?? 0) <= (this.#position.ageS(nowMs) ?? 0);
    if (place.age === 'held') return isSignalNewer ? bySignal : byPosition;
    const isCurrent = this.#isListening(nowMs) && this.#signal.isGuidedBy(byPosition);
    if (!isCurrent) return byPosition;
    const joined = this.#agreement.join(byPosition, heard);
    // Only a level that has been seen to follow the beam may take it off the fixes.
    return this.#signal.radio.answer === 'follows' ? joined : byPosition;
  }

  #rest(verdict: Verdict | undefined, nowMs: number): BookBeam {
    if (!verdict) {
      this.#resting = undefined;
      return this.#book.omni();
    }
    const isBySignal = verdict.basis === 'signal';
    const bandDeg = isBySignal ? 0 : this.settings.deadBandDeg;
    const sinceMs = nowMs - (this.#resting?.atMs ?? -Infinity);
    const isSettling = !this.#hasNewReading && sinceMs < DWELL_SETTLINGS * this.settlingMs;
    const steadiness = {
      bandDeg: isSettling ? Math.max(URGENT_DEG, bandDeg) : bandDeg,
      isNarrow: isBySignal && this.#signal.radio.dwellShare < 1,
    };
    this.#resting = restingBeam(this.#book, verdict, this.#resting, steadiness, nowMs);
    return this.#resting.beam;
  }

  #choose(verdict: Verdict | undefined, resting: BookBeam, nowMs: number): BookBeam {
    const guidedUse = this.#agreement.isDisagreeing ? 'disagreeing' : 'agreeing';
    const use = this.#hasFix(nowMs) ? guidedUse : 'alone';
    const [book, signal, adapter] = [this.#book, this.#signal, this.#adapting.at(nowMs)];
    const isDeaf = this.#isDeaf(nowMs);
    if (this.#last) signal.noteBeam(this.#last, use !== 'alone');
    return nextBeam(resting, { book, signal, adapter, verdict, use, isDeaf }, nowMs);
  }
}
