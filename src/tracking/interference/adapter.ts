// Steers for the link. It is told the table's beam for the robot, and gives back that or one with a
// better SINR. Its work for each reading is bounded, so it runs where the steering does.

import { turnDeg, wrapDeg } from '../../../common/angles.js';
import { mean, roundTo, toDb } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import type { Interference } from '../../beams/sinr-search.js';
import type { BeamBook, BookBeam } from '../beam-book.js';
import type { Direction } from '../belief.js';
import type { ProbeCosts } from '../probe-choice.js';
import type { AdaptSettings } from '../settings.js';
import { AdaptedBeams } from './adapted-beams.js';
import { UNNAMED } from './burst-splitter.js';
import { Comparison, hasVolts, UNHEARD_DB } from './comparison.js';
import { InterferenceMap } from './interference-map.js';
import { LinkMargin } from './link-margin.js';
import { distanceOf } from './pattern-modes.js';
import { Probes, type Served } from './probes.js';
import type { InterferenceReading } from './reading.js';
import type { InterferenceView } from './view.js';

/** Captured readings come faster than this, and share one turn of fitting and searching. */
const TURN_S = 0.09;
const MAX_HALF_DEG = 25;
/** The predicted dB for which to leave the table's beam, to stay off it, to change hills, to probe, and to move the board. */
const WORTH_DB = { leave: 1, stay: 0.3, jump: 0.5, probe: 0.1, move: 0.03 };
/** A beam waits this many readings for one that reports the interference. */
const MAX_UNREPORTED = 12;
const MAX_UNSERVED = 3;
const TRIAL_PAIRS = 3;
/** In turns: after a trial that failed, between checks against the table's beam, between looks at a source, and until a win is too old to show. */
const WAIT = { trial: 30, check: 80, watch: 80, forEachReading: 15, unheard: 5, stale: 300 };
const WINS_KEPT = 8;
/** An adapted beam is given up once its checks sum to this. */
const MIN_WINS_DB = -5;
/** The robot has moved too far to wait for the next reading. */
const URGENT_DEG = 10;
/** With less, the radio is not tested: beams that differ so little would make it seem deaf. */
const TEST_ALLOWANCE_DB = 10;

export class Adapter {
  readonly #map: InterferenceMap;
  readonly #margin: LinkMargin;
  #beams!: AdaptedBeams;
  #probes!: Probes;
  #served?: Served;
  #adapted?: BookBeam;
  /** Set for the one reading after a turn. */
  #rival?: Float64Array;
  /** Of a beam on another hill, and of the table's. */
  #trial?: Comparison;
  #check?: Comparison;
  #plain?: BookBeam;
  #winsDb: number[] = [];
  #lastVolts: readonly number[] = [];
  #measured?: BookBeam;
  #unreportedCount = 0;
  #unservedCount = 0;
  #owedS = 0;
  #isTurnDue = false;
  #isRingDue = false;
  #turn = 0;
  #wonTurn = 0;
  #trialTurn = 0;
  #checkTurn = 0;
  #watchTurn = 0;

  constructor(
    book: BeamBook,
    private settings: AdaptSettings,
    private readonly random: Random,
  ) {
    this.#map = new InterferenceMap(book, settings.sensitivityDbm, random);
    this.#margin = new LinkMargin(this.#map);
    this.configure(book, settings);
  }

  get mayTestRadio(): boolean {
    return !this.#served || this.#margin.allowanceDb > TEST_ALLOWANCE_DB;
  }

  /** @param book of the same antenna */
  configure(book: BeamBook, settings: AdaptSettings): void {
    this.settings = settings;
    this.#margin.minSinrDb = settings.minSinrDb;
    this.#beams = new AdaptedBeams(book, this.settings.maxAdaptCostDb, this.random);
    this.#probes = new Probes(book, this.#beams, this.#map, this.#margin, this.random);
    this.#giveUp();
  }

  turnMount(byDeg: number): void {
    this.#margin.turnMount(byDeg);
  }

  add(reading: InterferenceReading, rssiDbm: number | undefined): void {
    // Nobody asks for a beam while it is steered by hand.
    if (++this.#unservedCount > MAX_UNSERVED) this.#stopServing();
    const [map, margin, resting] = [this.#map, this.#margin, this.#served?.beam];
    const { volts, captured } = reading;
    const modes = map.space.of(volts);
    const isAwaited =
      hasVolts(this.#check?.tried, volts) && hasVolts(this.#check?.tried, this.#lastVolts);
    const levelMw = map.add(modes, reading, isAwaited);
    const sinrDb =
      rssiDbm === undefined ? this.settings.minSinrDb - UNHEARD_DB : rssiDbm - toDb(levelMw);
    if (!resting || hasVolts(resting, volts))
      margin.addResting(modes, sinrDb, levelMw, rssiDbm !== undefined);
    else margin.addProbe(distanceOf(modes, margin.modesOf(resting)), levelMw);
    const comparedDb = rssiDbm === undefined ? -Infinity : sinrDb;
    this.#trial?.add(volts, comparedDb);
    // What the table's beam lets in must be heard, not predicted.
    this.#check?.add(volts, map.isHeard || hasVolts(resting, volts) ? comparedDb : undefined);
    [this.#lastVolts, this.#unreportedCount] = [volts, 0];
    this.#owedS += captured?.lengthS ?? TURN_S;
    if (this.#owedS < TURN_S) return;
    [this.#owedS, this.#isTurnDue] = [0, true];
    // The fit and the ring take alternate turns, so that no one reading waits for both.
    this.#isRingDue = !this.#isRingDue;
    if (!this.#isRingDue) map.refine();
  }

  /** @param target undefined while the beam is not to be adapted */
  serve(plain: BookBeam, target: Direction | undefined): BookBeam {
    this.#unservedCount = 0;
    if (!target || !this.settings.adapt) {
      this.#stopServing();
      return plain;
    }
    const { azimuthDeg } = target;
    const movedDeg = turnDeg(this.#adapted?.azimuthDeg ?? azimuthDeg, azimuthDeg);
    if (this.#isTurnDue || Math.abs(movedDeg) > URGENT_DEG) {
      const { interference } = this.#map;
      this.#isTurnDue = false;
      if (interference) this.#takeTurn(plain, target, interference);
      else this.#giveUp();
    }
    this.#served = { beam: this.#adapted ?? plain, azimuthDeg };
    return this.#served.beam;
  }

  /** A beam that must be read next, if any. */
  measurement(): BookBeam | undefined {
    if (this.#unreportedCount++ === 0) this.#measured = this.#nextMeasured();
    return this.#unreportedCount <= MAX_UNREPORTED ? this.#measured : undefined;
  }

  #nextMeasured(): BookBeam | undefined {
    const [map, beams, served] = [this.#map, this.#beams, this.#served];
    if (!served) return undefined;
    if (map.isInDoubt) return beams.beamOf(this.#lastVolts, served.azimuthDeg);
    if (map.isSurveying) return this.#probes.survey(served);
    this.#probes.endSurvey();
    return (this.#trial ?? this.#check)?.next;
  }

  /** A beam that may prove better than the resting one, if any. */
  probe(): BookBeam | undefined {
    const [served, rival] = [this.#served, this.#rival];
    this.#rival = undefined;
    if (!served || !rival) return undefined;
    if (this.#map.isProvisional && this.#turn % 2 === 0) return this.#probes.survey(served);
    if (this.#turn < this.#watchTurn)
      return this.#probes.hopeful(served, rival, this.#adapted ? WORTH_DB.probe : WORTH_DB.leave);
    this.#watchTurn = this.#turn + WAIT.watch;
    return this.#probes.watch(served);
  }

  /** This beam, or the nearest to it that the link can bear. */
  afford(beam: BookBeam): BookBeam | undefined {
    return this.#served ? this.#probes.toward(beam, this.#served) : beam;
  }

  costs(): ProbeCosts | undefined {
    return this.#served && this.#probes.costs(this.#served);
  }

  view(headingDeg: number): InterferenceView {
    const { sinrDb } = this.#margin;
    return {
      sinrDb: sinrDb === undefined ? null : roundTo(sinrDb, 1),
      isAdapted: this.#adapted !== undefined,
      wonDb:
        this.#winsDb.length > 0 && this.#turn < this.#wonTurn + WAIT.stale
          ? roundTo(mean(this.#winsDb), 1)
          : null,
      interferers: this.#map.interferers.map((one) => ({
        bearingDeg: Math.round(wrapDeg(one.azimuthDeg + headingDeg)) % 360,
        levelDbm: roundTo(toDb(one.powerMw), 1),
        address: one.address === UNNAMED ? null : (one.address ?? null),
        airtimeShare: one.airtimeShare === undefined ? null : roundTo(one.airtimeShare, 3),
      })),
    };
  }

  #stopServing(): void {
    this.#giveUp();
    this.#served = undefined;
  }

  #giveUp(): void {
    this.#adapted = this.#trial = this.#check = this.#rival = this.#measured = undefined;
    this.#winsDb = [];
  }

  #takeTurn(plain: BookBeam, target: Direction, interference: Interference): void {
    const [beams, { azimuthDeg }] = [this.#beams, target];
    this.#turn++;
    if (this.#isRingDue) beams.refreshRing(interference);
    const halfDeg = Math.min(Math.round(target.uncertaintyDeg), MAX_HALF_DEG);
    beams.aim(plain, azimuthDeg, halfDeg, interference);
    this.#conclude();
    const isSound = !this.#adapted || beams.isWithinLimits(this.#adapted);
    if (isSound && (this.#trial || this.#check)) return;
    this.#trial = this.#check = undefined;
    const score = this.#climb(plain, isSound);
    if (this.#map.isSurveying) return;
    const served = { beam: this.#adapted ?? plain, azimuthDeg };
    const rival = beams.rival(azimuthDeg);
    this.#rival = rival.place;
    this.#plain = plain;
    const worthDb = this.#adapted ? WORTH_DB.jump : WORTH_DB.leave;
    if (this.#turn >= this.#trialTurn && rival.score > score + worthDb) {
      const tried = this.#probes.trial(served, rival.place, score + worthDb);
      if (tried) this.#trial = new Comparison(tried, served.beam, TRIAL_PAIRS);
    } else if (this.#adapted && this.#turn >= this.#checkTurn) {
      const tried = this.#probes.toward(plain, served);
      this.#check = tried && new Comparison(tried, served.beam, 1);
      this.#checkTurn = this.#turn + WAIT.check;
    }
  }

  /** Moves the adapted beam up its own hill, as the robot drives and the fit improves. */
  #climb(plain: BookBeam, isSound: boolean): number {
    const beams = this.#beams;
    const plainScore = beams.search.score(beams.placeOf(plain));
    if (!this.#adapted) return plainScore;
    const from = beams.placeOf(this.#adapted);
    const before = beams.search.score(from);
    const { place, score } = beams.search.climb(from);
    const moved = score > before + WORTH_DB.move || !isSound ? beams.beamAt(place) : undefined;
    if (score < plainScore + WORTH_DB.stay || (!moved && !isSound)) {
      this.#giveUp();
      return plainScore;
    }
    this.#adapted = moved ?? { ...this.#adapted, azimuthDeg: beams.azimuthDeg };
    return score;
  }

  #conclude(): void {
    const [trial, check] = [this.#trial, this.#check];
    if (trial && (trial.gainDb !== undefined || trial.isOverdue)) {
      const { gainDb = 0 } = trial;
      this.#trial = undefined;
      if (gainDb <= 0) this.#trialTurn = this.#turn + WAIT.trial;
      else {
        if (!this.#adapted) [this.#winsDb, this.#wonTurn] = [[gainDb], this.#turn];
        this.#adapted = trial.tried;
      }
    }
    if (!check || (check.gainDb === undefined && !check.isOverdue)) return;
    this.#check = undefined;
    if (check.gainDb === undefined) this.#checkTurn = this.#turn + WAIT.unheard;
    else this.#checkTurn += WAIT.forEachReading * Math.max(check.readCount - 2, 0);
    if (check.gainDb === undefined || check.tried !== this.#plain) return;
    this.#winsDb = [...this.#winsDb.slice(1 - WINS_KEPT), -check.gainDb];
    this.#wonTurn = this.#turn;
    if (mean(this.#winsDb) * this.#winsDb.length > MIN_WINS_DB) return;
    this.#giveUp();
    this.#trialTurn = this.#turn + WAIT.check;
  }
}
