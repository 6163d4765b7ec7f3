import { toDb } from '../../../common/numbers.js';
import type { BookBeam } from '../beam-book.js';
import { servedDbi } from './adapted-beams.js';
import type { InterferenceMap } from './interference-map.js';
import { distanceOf, type Modes } from './pattern-modes.js';

/** Of each new reading in the running SINR. */
const WEIGHT = 0.2;
/** Without this much, a link that is barely up could never learn its way to a better one. */
const MIN_ALLOWANCE_DB = 2;
const THIN_DB = 10;
/** Through a beam at distance d, unmapped interference may be 1 + rise · d times as strong. Each reading eases that,
 * unless it is more times the resting level than noise could make it. */
const RISE = { first: 12, kept: 0.85, byNoise: 1.6 };

/** What the link can spare for a probe, and what a probe may cost. */
export class LinkMargin {
  minSinrDb = 0;
  #sinrDb?: number;
  #isUp = false;
  #restingMw = 0;
  /** How far a burst takes the resting beam's SINR under its mean. */
  #burstDb = 0;
  #rise = RISE.first;
  #modes = new WeakMap<Float32Array, Modes>();

  constructor(private readonly map: InterferenceMap) {}

  /** As measured through the resting beam, while the robot is heard. */
  get sinrDb(): number | undefined {
    return this.#isUp ? this.#sinrDb : undefined;
  }

  get allowanceDb(): number {
    if (this.#sinrDb === undefined) return MIN_ALLOWANCE_DB;
    return this.#isUp
      ? Math.max(this.#sinrDb - this.#burstDb - this.minSinrDb, MIN_ALLOWANCE_DB)
      : Infinity;
  }

  get isThin(): boolean {
    return this.allowanceDb < THIN_DB;
  }

  addResting(modes: Modes, sinrDb: number, levelMw: number, isHeard: boolean): void {
    this.#burstDb = toDb(this.map.peakMw(modes) / this.map.powerMw(modes));
    const weight = this.#sinrDb === undefined ? 1 : WEIGHT;
    this.#sinrDb = (1 - weight) * (this.#sinrDb ?? 0) + weight * sinrDb;
    this.#restingMw += weight * (levelMw - this.#restingMw);
    this.#isUp = isHeard || this.#sinrDb > this.minSinrDb;
  }

  addProbe(distance: number, levelMw: number): void {
    const rise = (levelMw / this.#restingMw - RISE.byNoise) / (distance + 0.1);
    this.#rise = this.map.isSurveying ? Math.max(RISE.kept * this.#rise, rise) : RISE.first;
  }

  modesOf({ gainsDb, volts }: BookBeam): Modes {
    const modes = this.#modes.get(gainsDb) ?? this.map.space.of(volts);
    this.#modes.set(gainsDb, modes);
    return modes;
  }

  turnMount(byDeg: number): void {
    this.map.space.turn(byDeg);
    this.#modes = new WeakMap();
  }

  /** Whether the link stays up, if the interference is two standard deviations over the fit's. */
  allows(beam: BookBeam, resting: BookBeam, azimuthDeg: number): boolean {
    const { map } = this;
    const [modes, restingModes] = [this.modesOf(beam), this.modesOf(resting)];
    const rise = map.isUnmapped
      ? 1 + this.#rise * distanceOf(modes, restingModes)
      : (map.peakMw(modes) / map.peakMw(restingModes)) *
        Math.exp(2 * Math.sqrt(map.uncertainty(modes)));
    const lossDb = servedDbi(resting, azimuthDeg) - servedDbi(beam, azimuthDeg) + toDb(rise);
    return lossDb < this.allowanceDb;
  }
}
