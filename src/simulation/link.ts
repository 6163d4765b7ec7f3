import { ONE } from '../../common/complex.js';
import { fromDb, sum, toDb } from '../../common/numbers.js';
import { wavelengthMm } from '../../common/radio.js';
import { Random } from '../../common/random.js';
import type { Offset } from '../tracking/geodesy.js';
import { Channel, type FieldPattern } from './channel.js';
import { fading, shadowing, stirring, type Process } from './fading.js';
import { distanceM, raysFrom, type Place } from './place.js';
import { SimulatedRadio, type RadioOptions } from './radio.js';

export interface Interferer extends Offset {
  /** What an isotropic antenna would read of it from 100 m. */
  readonly levelDbm: number;
  /** The share of the time for which it sends. */
  readonly dutyShare: number;
}

export interface LinkOptions {
  readonly place: Place;
  readonly frequencyMhz: number;
  /** What an isotropic antenna reads from a robot at 100 m in the clear. */
  readonly levelDbm?: number;
  /** The r.m.s. change of level while nothing drives. */
  readonly parkedDb?: number;
  /** In place of the simulated shadow: a recorded level, by seconds. The fading stays. */
  readonly recorded?: Process;
  readonly interferers?: readonly Interferer[];
  readonly radio?: RadioOptions;
}

/** The robot at one moment, and the way the antenna faces. */
export interface Scene extends Offset {
  readonly timeMs: number;
  readonly headingDeg?: number;
}

/** A frame is read if it is this far above an interferer. */
const CAPTURE_DB = 4;
const [NOISE_DBM, NOISE_FIGURE_ERROR_DB] = [-95, 1.5];
/** A second antenna stands apart, so the scatter reaches it in other phases. */
const WHIP_APART_M = 0.2;
const ISOTROPIC: FieldPattern = () => ONE;

/** The way from the robot's radio to the number that the station's driver reports. */
export class SimulatedLink {
  readonly #random: Random;
  readonly #radio: SimulatedRadio;
  readonly #wanderDb: (drivenM: number, timeS: number) => number;
  readonly #interferers: readonly (Interferer & { readonly channel: Channel })[];
  #last?: Offset;
  #drivenM = 0;

  constructor(
    readonly options: LinkOptions,
    seed = 1,
  ) {
    const random = (this.#random = new Random(seed + 104_729));
    const { parkedDb = 1.5, interferers = [], radio = {}, recorded } = options;
    const [shadow, fade, stir] = [shadowing(random), fading(random), stirring(random, parkedDb)];
    this.#wanderDb = (drivenM, timeS) =>
      (recorded ? recorded(timeS) : shadow(drivenM) + stir(timeS)) + fade(drivenM);
    this.#radio = new SimulatedRadio(radio, random);
    this.#interferers = interferers.map((one) => ({ ...one, channel: this.channelFrom(one) }));
  }

  channelFrom(source: Offset): Channel {
    const wavelengthM = wavelengthMm(this.options.frequencyMhz) / 1000;
    return new Channel(raysFrom(source, this.options.place, wavelengthM), wavelengthM);
  }

  /** The robot sends a frame. */
  send(pattern: FieldPattern, scene: Scene): void {
    const { levelDbm = -60, radio: { whipDbi } = {} } = this.options;
    const { timeMs, headingDeg } = scene;
    this.#drivenM += distanceM(this.#last ?? scene, scene);
    this.#last = scene;
    const sentDbm = levelDbm + this.#wanderDb(this.#drivenM, timeMs / 1000);
    const chainsDbm = [sentDbm + this.channelFrom(scene).gainDb(pattern, headingDeg)];
    if (whipDbi !== undefined) {
      const seen = { eastM: scene.eastM + WHIP_APART_M, northM: scene.northM };
      chainsDbm.push(sentDbm + whipDbi + this.channelFrom(seen).gainDb(ISOTROPIC));
    }
    const sendingDbm = this.#interferers
      .filter(({ dutyShare }) => this.#random.next() < dutyShare)
      .map((one) => one.levelDbm + one.channel.gainDb(pattern, headingDeg));
    this.#radio.receive(timeMs, chainsDbm, Math.max(...sendingDbm) + CAPTURE_DB);
  }

  /** All but the robot, averaged over the interferers' airtime, as a radio's noise figure would give it. */
  interferenceDbm(pattern: FieldPattern, headingDeg?: number): number {
    const levelsMw = this.#interferers.map(
      (one) => one.dutyShare * fromDb(one.levelDbm + one.channel.gainDb(pattern, headingDeg)),
    );
    const dbm = toDb(fromDb(NOISE_DBM) + sum(levelsMw));
    return Math.round(dbm + this.#random.normal(NOISE_FIGURE_ERROR_DB));
  }

  /** One more frame, and then the driver's level: undefined if nothing has been heard since the last. */
  read(pattern: FieldPattern, scene: Scene): number | undefined {
    this.send(pattern, scene);
    return this.#radio.read(scene.timeMs);
  }
}
