// A dead element changes how the level differs from beam to beam. This folder listens to the
// readings that tracking takes anyway, and asks of each few seconds whether they fit the antenna as
// it is believed to be, or that antenna with one element failed. It chooses no beam, and changes
// nothing that is believed.

import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import type { SignalEstimate } from '../signal-track.js';
import { Evidence, type Standard } from './evidence.js';
import { AZIMUTH_COUNT, FaultPatterns, type Fault, type Patterns } from './faults.js';
import { LevelBank } from './level-bank.js';
import { LevelDrop } from './level-drop.js';
import { PathBelief, weighBlock } from './path-belief.js';

/** Beams further apart than this, r.m.s., with their nulls filled to this depth, are different beams. */
const [NEW_BEAM_DB, FILLED_DB] = [1, -12];
/** After a change of beam, this many readings still tell of it. */
const SCORED_READINGS = 8;
const BLOCK_READINGS = 30;

/**
 * With no fix the azimuth is free, and there are many more blocks in which to fit a fault by chance.
 * With no calibration, the errors of an ordinary build can fit one for as long as it is driven round.
 */
const STANDARDS: Record<'fix' | 'signal' | 'nominal', Standard> = {
  fix: { allowance: 0.05, maxOfArc: 7, threshold: 11 },
  signal: { allowance: 0.03, maxOfArc: 7, threshold: 13 },
  nominal: { allowance: 0.6, maxOfArc: 7, threshold: 13 },
};

/** A level with the radio's lag undone. */
export interface WatchedReading {
  /** Of the beam that it is credited to. */
  readonly volts: readonly number[];
  readonly rssiDbm: number;
  /** Since the last one. */
  readonly stepS: number;
  /** Where the fixes put the robot, if they are fresh. */
  readonly fixDeg?: number;
  /** Where its signal puts it. */
  readonly heard: Pick<SignalEstimate, 'azimuthDeg' | 'rateDegPerS' | 'isShaded'>;
}

function areUnlike({ shapesDb: a }: Patterns, { shapesDb: b }: Patterns): boolean {
  let squares = 0;
  for (let i = 0; i < AZIMUTH_COUNT; i++)
    squares += (Math.max(a[i], FILLED_DB) - Math.max(b[i], FILLED_DB)) ** 2;
  return squares / AZIMUTH_COUNT > NEW_BEAM_DB ** 2;
}

/** Finds a failed element of one antenna, from the readings of ordinary tracking. */
export class DamageWatch {
  readonly #patterns: FaultPatterns;
  readonly #bank: LevelBank;
  readonly #evidence: Evidence;
  readonly #drop = new LevelDrop();
  /** The sound antenna's first, then each fault's. */
  #beliefs: PathBelief[] = [];
  /** Undefined until the first reading, and again when the paths must be found afresh. */
  #hasFix?: boolean;
  #fromDeg = 0;
  #last?: Patterns;
  #toScoreCount = 0;
  #block = { count: 0, shadedCount: 0 };

  /** @param isCalibrated the model is of this very antenna, and not only of its drawing */
  constructor(
    readonly antenna: BiasedAntenna,
    readonly isCalibrated: boolean,
  ) {
    this.#patterns = new FaultPatterns(antenna);
    this.#bank = new LevelBank(this.#patterns.faults.length + 1);
    this.#evidence = new Evidence(this.#patterns.faults.length);
  }

  /** The likeliest fault, while the readings show one. */
  get fault(): Fault | undefined {
    const { found } = this.#evidence;
    return found === undefined ? undefined : this.#patterns.faults[found];
  }

  /** The next level cannot be compared with the last. */
  interrupt(): void {
    if (!this.#last) return;
    this.#bank.restart();
    [this.#last, this.#toScoreCount, this.#block] = [undefined, 0, { count: 0, shadedCount: 0 }];
  }

  /** The fixes' azimuths have moved, though the robot has not. */
  correctHeading(): void {
    this.#hasFix = undefined;
  }

  add({ volts, rssiDbm, stepS, fixDeg, heard }: WatchedReading): void {
    const hasFix = fixDeg !== undefined;
    if (hasFix !== this.#hasFix) {
      this.interrupt();
      this.#hasFix = hasFix;
      this.#beliefs = [undefined, ...this.#patterns.faults].map(() => new PathBelief(hasFix));
    }
    // The signal's own azimuth follows each reading's noise, so only its rate is used.
    const fromDeg = (this.#fromDeg = fixDeg ?? (this.#fromDeg + heard.rateDegPerS * stepS) % 360);
    const [last, patterns] = [this.#last, this.#patterns.of(volts)];
    const isNewBeam = last !== undefined && last !== patterns && areUnlike(last, patterns);
    this.#last = patterns;
    this.#toScoreCount = isNewBeam ? SCORED_READINGS : Math.max(this.#toScoreCount - 1, 0);
    const [isScored, block] = [this.#toScoreCount > 0, this.#block];
    this.#drop.add(rssiDbm, stepS);
    this.#bank.add({ patterns, fromDeg, rssiDbm, stepS }, isNewBeam, isScored);
    block.count += Number(isScored);
    block.shadedCount += Number(isScored && heard.isShaded);
    if (block.count < (isScored ? BLOCK_READINGS : 1)) return;
    if (2 * block.shadedCount <= block.count) this.#weigh(fixDeg ?? heard.azimuthDeg, block.count);
    this.#bank.logLikelihoods.fill(0);
    this.#block = { count: 0, shadedCount: 0 };
  }

  #weigh(azimuthDeg: number, readingCount: number): void {
    const [beliefs, evidence] = [this.#beliefs, this.#evidence];
    const [sound, ...faulty] = weighBlock(beliefs, this.#bank.logLikelihoods, this.#drop.share);
    const standard = STANDARDS[!this.isCalibrated ? 'nominal' : this.#hasFix ? 'fix' : 'signal'];
    const allowance = (standard.allowance * readingCount) / BLOCK_READINGS;
    const logRatios = faulty.map((log) => log - sound);
    evidence.add(logRatios, azimuthDeg, { ...standard, allowance });
    // A fault that has yet to begin would begin from what the sound antenna has learnt of the path.
    faulty.forEach((_, fault) => {
      if (evidence.sumFor(fault) === 0) beliefs[fault + 1].copy(beliefs[0]);
    });
  }
}
