import { fromDb, indices, sum } from '../../../common/numbers.js';
import type { Random } from '../../../common/random.js';
import type { Interference } from '../../beams/sinr-search.js';
import type { BeamBook } from '../beam-book.js';
import { UNNAMED } from './burst-splitter.js';
import { PatternModes, type Modes } from './pattern-modes.js';
import type { Arrival } from './ray-fit.js';
import type { InterferenceReading } from './reading.js';
import { SourceModel } from './source-model.js';

const MAX_NEIGHBOURS = 12;
/** Seven loads can null no more sources than this. */
const MAX_NULLED = 4;
/** A radio decodes frames about this far above its noise. */
const DECODED_ABOVE_DB = 3;
/** A neighbour should be decoded if it is predicted this far above the radio's sensitivity. */
const AUDIBLE_ABOVE_DB = 4;
/** Airtime is averaged over this much of the time in which it could be decoded. */
const AIRTIME_S = 8;
/** One that should have been decoded for this long, and was not, has gone. Wi-Fi sends beacons, and other sources need not. */
const GONE_S = { named: 4, unnamed: 30 };

interface Source {
  /** Undefined for the level that is reported of all else together. */
  readonly address?: string;
  readonly model: SourceModel;
  /** The share of the time for which it sends. */
  share: number;
  strongestMw: number;
  audibleS: number;
  silentS: number;
  isHeard: boolean;
}

export interface Interferer extends Arrival {
  readonly address?: string;
  readonly airtimeShare?: number;
}

/** Everyone who is heard besides the robot, each weighed by airtime. */
export class InterferenceMap {
  readonly space: PatternModes;
  readonly #sources = new Map<string | undefined, Source>();
  readonly #ring: Modes[];
  readonly #noiseMw: number;
  /** The sources that matter, the strongest first. */
  #counted: Source[] = [];
  #turn = 0;

  constructor(
    book: BeamBook,
    private readonly sensitivityDbm: number,
    private readonly random: Random,
  ) {
    this.space = new PatternModes(book.antenna);
    this.#ring = indices(36).map((i) => this.space.of(book.beam(10 * i).volts));
    this.#noiseMw = fromDb(sensitivityDbm - DECODED_ABOVE_DB);
  }

  /** A source that is sending now must be read through more beams. */
  get isSurveying(): boolean {
    return this.#counted.some(({ model, isHeard }) => model.isSurveying && isHeard);
  }

  /** The same, or the bursts of such a source may begin at any time. */
  get isUnmapped(): boolean {
    return this.isSurveying || (this.#sources.get(UNNAMED)?.model.isSurveying ?? false);
  }

  /** The fit of a source that is sending now wants more unlike beams. */
  get isProvisional(): boolean {
    return this.#counted.some(({ model, isHeard }) => model.isProvisional && isHeard);
  }

  /** The last beam should be read again, as a source may have gone. */
  get isInDoubt(): boolean {
    return this.#counted.some(({ model, isHeard }) => model.isInDoubt && isHeard);
  }

  /** The last reading told of the strongest source. A neighbour is silent between its bursts. */
  get isHeard(): boolean {
    return this.#counted[0]?.isHeard ?? false;
  }

  /** Undefined while no beam is known to hear less of it than another. */
  get interference(): Interference | undefined {
    const fields = this.#counted.flatMap(({ model, share }) => model.fit?.fields(share) ?? []);
    const evenMw = this.#counted.map(
      ({ model, share }) => share * (model.fit?.noiseMw ?? model.powerMw(this.#ring[0])),
    );
    return fields.length > 0 ? { fields, noiseMw: this.#floorMw + sum(evenMw) } : undefined;
  }

  /** The strongest first. Of a neighbour, only its strongest ray. */
  get interferers(): Interferer[] {
    return [...this.#sources.values()]
      .flatMap(({ address, model: { rays }, share }): readonly Interferer[] =>
        address ? rays.slice(0, 1).map((ray) => ({ ...ray, address, airtimeShare: share })) : rays,
      )
      .map((one) => ({ ...one, azimuthDeg: one.azimuthDeg - this.space.turnedDeg }))
      .sort((a, b) => b.powerMw - a.powerMw);
  }

  get #floorMw(): number {
    return this.#sources.has(undefined) ? 0 : this.#noiseMw;
  }

  powerMw(modes: Modes): number {
    let totalMw = this.#floorMw;
    for (const { share, model } of this.#counted) totalMw += share * model.powerMw(modes);
    return totalMw;
  }

  /** The same during a burst. A Wi-Fi neighbour takes turns with the robot, but an unnamed source need not. */
  peakMw(modes: Modes): number {
    const bursty = this.#counted.find(({ address }) => address === UNNAMED);
    return this.powerMw(modes) + (bursty ? (1 - bursty.share) * bursty.model.powerMw(modes) : 0);
  }

  /** The variance of the natural log of that power. */
  uncertainty(modes: Modes): number {
    const totalMw = this.powerMw(modes);
    return sum(
      this.#counted.map(
        ({ model, share }) =>
          ((share * model.powerMw(modes)) / totalMw) ** 2 * (model.fit?.uncertainty(modes) ?? 0),
      ),
    );
  }

  /**
   * @param isAwaited the beam is held until a neighbour sends, which would understate its airtime
   * @returns the interference and noise through this beam. A neighbour between bursts is as predicted.
   */
  add(modes: Modes, { levelDbm, captured }: InterferenceReading, isAwaited: boolean): number {
    const readMw = new Map<string | undefined, number>();
    if (levelDbm !== undefined) readMw.set(undefined, fromDb(levelDbm));
    for (const one of captured?.neighbours ?? []) readMw.set(one.address, fromDb(one.levelDbm));
    for (const [address, powerMw] of readMw) this.#hear(address, modes, powerMw);
    for (const source of this.#sources.values()) {
      source.isHeard = readMw.has(source.address);
      if (captured && source.address) this.#countAirtime(source, modes, captured, isAwaited);
    }
    this.#counted = [...this.#sources.values()]
      .filter((one) => !one.address || weightOf(one) > this.#noiseMw)
      .sort((a, b) => weightOf(b) - weightOf(a))
      .slice(0, MAX_NULLED);
    const partsMw = this.#counted.map(
      ({ address, model, share }) => share * (readMw.get(address) ?? model.powerMw(modes)),
    );
    return this.#floorMw + sum(partsMw);
  }

  /** Refines one source, so that a turn's work does not grow with their number. */
  refine(): void {
    const stale = [...this.#sources.values()].filter(({ model }) => model.isStale);
    const counted = stale.filter((one) => this.#counted.includes(one));
    const due = counted.length > 0 && ++this.#turn % 7 !== 0 ? counted : stale;
    due[this.random.index(due.length)]?.model.refine(this.#ring);
  }

  #hear(address: string | undefined, modes: Modes, powerMw: number): void {
    let source = this.#sources.get(address);
    if (!source) {
      if (this.#sources.size > MAX_NEIGHBOURS) this.#dropWeakest();
      const model = new SourceModel(this.space, this.random);
      // A first frame stands for a second's worth, so that one burst is not taken for full use.
      source = {
        address,
        model,
        share: address ? 0 : 1,
        strongestMw: 0,
        audibleS: 1,
        silentS: 0,
        isHeard: true,
      };
      this.#sources.set(address, source);
    }
    source.strongestMw = Math.max(source.strongestMw, powerMw);
    source.model.add({ modes, powerMw });
  }

  /** A neighbour in a null is not decoded, which says nothing of how much it sends. */
  #countAirtime(
    source: Source,
    modes: Modes,
    { neighbours, lengthS }: NonNullable<InterferenceReading['captured']>,
    isAwaited: boolean,
  ): void {
    if (source.isHeard) source.silentS = 0;
    const isAudible = source.model.powerMw(modes) > fromDb(this.sensitivityDbm + AUDIBLE_ABOVE_DB);
    if (!isAudible && source.model.fit) return;
    const goneS = GONE_S[source.address === UNNAMED ? 'unnamed' : 'named'];
    if (!source.isHeard && (source.silentS += lengthS) > goneS)
      this.#sources.delete(source.address);
    if (isAwaited) return;
    const airtimeS = neighbours.find(({ address }) => address === source.address)?.airtimeS ?? 0;
    source.audibleS = Math.min(source.audibleS + lengthS, Math.max(AIRTIME_S, lengthS));
    source.share = Math.min(
      source.share + (airtimeS - source.share * lengthS) / source.audibleS,
      1,
    );
  }

  #dropWeakest(): void {
    const [weakest] = [...this.#sources.values()]
      .filter(({ address }) => address)
      .sort((a, b) => weightOf(a) - weightOf(b));
    this.#sources.delete(weakest.address);
  }
}

const weightOf = ({ share, strongestMw }: Source): number => share * strongestMw;
