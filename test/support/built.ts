import { diodeCurve, type Curve } from '../../calibration/curves/curve.js';
import { Load } from '../../calibration/curves/load.js';
import { add, complex, multiply, polar, type Complex } from '../../common/complex.js';
import { indices, mean, toDb } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Antenna } from '../../src/antenna/antenna.js';
import type { Match } from '../../src/antenna/match.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import type { PortModel } from '../../src/antenna/port-model.js';
import { structureOf, type Rod } from '../../src/antenna/structure.js';
import { voltsIn } from '../../src/beams/beam-table.js';
import type { BiasedAntenna } from '../../src/beams/biased-antenna.js';
import { buildRing } from '../../src/beams/table-builder.js';
import { fieldPattern } from '../../src/simulation/channel.js';
import { SimulatedLink } from '../../src/simulation/link.js';
import { pointAt, type Place } from '../../src/simulation/place.js';
import { solveStructure } from '../../src/solver/solve.js';
import { biasedOn, IDEAL, mismatchDb, randomDiode, reflectionThrough } from './antennas.js';
import { NecAntenna } from './nec2c.js';

/** What stands in for the real metal. */
export interface Physics {
  respond(loadsOhm: readonly Complex[]): { feedOhm: Complex; gainDbi(azimuthDeg: number): number };
  portModel(): PortModel;
}

export type PhysicsOf = (rods: Rod[], frequencyMhz: number, drawn: Antenna) => Physics;

export const byNec2c: PhysicsOf = (rods, frequencyMhz) => new NecAntenna(rods, frequencyMhz);

/** It shares the fit's model, so it proves the plumbing and not the physics. */
export const byOwnSolver: PhysicsOf = (rods, frequencyMhz, { ground }) => {
  const model = solveStructure({ rods, ground }, frequencyMhz);
  return {
    portModel: () => model,
    respond(loadsOhm) {
      const point = new OperatingPoint(model, loadsOhm);
      return { feedOhm: point.impedanceOhm, gainDbi: (deg) => point.gainDbi(deg, 0, 'vertical') };
    },
  };
};

const BEARINGS_DEG = [10, 130, 250];
const [PARKED_AT_M, READING_MS] = [60, 100];

export interface ReadingOptions {
  count?: number;
  noise?: number;
  frequencyMhz?: number;
  /** The share of readings that are nonsense. */
  outlierShare?: number;
  bearingsDeg?: number[];
  headingDeg?: number;
}

/** An antenna with the errors of an ordinary workshop, and the files that measuring it would give. */
export class Built {
  readonly curves: Curve[];
  readonly rods: Rod[];
  readonly match: Match;
  /** Changes the loads that some volts give, as a fault would. */
  fault = (volts: number[], loadsFor: (volts: number[]) => Complex[]) => loadsFor(volts);
  readonly #random: Random;
  readonly #physics = new Map<number, Physics>();
  readonly #models = new Map<number, PortModel>();

  constructor(
    seed: number,
    private readonly physicsOf: PhysicsOf,
    readonly drawn: Antenna = IDEAL,
  ) {
    const random = (this.#random = new Random(seed + 5000));
    const within = (most: number) => random.between(-most, most);
    this.rods = structureOf(drawn).rods.map((rod) => ({
      ...rod,
      heightMm: rod.heightMm + within(0.9),
      frontMm: rod.frontMm + within(0.4),
      rightMm: rod.rightMm + within(0.4),
    }));
    this.curves = this.rods.slice(1).map(() => diodeCurve(randomDiode(random)));
    const { seriesPf = 0, shuntPf = 0 } = drawn.match ?? {};
    this.match = { seriesPf: seriesPf * (1 + within(0.05)), shuntPf: shuntPf * (1 + within(0.05)) };
  }

  #physicsAt(frequencyMhz: number) {
    const physics =
      this.#physics.get(frequencyMhz) ?? this.physicsOf(this.rods, frequencyMhz, this.drawn);
    this.#physics.set(frequencyMhz, physics);
    return physics;
  }

  #loadsOhm(volts: readonly number[], frequencyMhz: number) {
    const loadsFor = (given: number[]) =>
      this.curves.map((curve, k) => new Load(curve, frequencyMhz).impedanceOhm(given[k]));
    return this.fault([...volts], loadsFor);
  }

  #respond(volts: readonly number[], frequencyMhz: number) {
    return this.#physicsAt(frequencyMhz).respond(this.#loadsOhm(volts, frequencyMhz));
  }

  reflection(volts: readonly number[], frequencyMhz = 2412) {
    return reflectionThrough(this.#respond(volts, frequencyMhz).feedOhm, frequencyMhz, this.match);
  }

  realizedDbi(volts: readonly number[], azimuthDeg: number, frequencyMhz = 2412) {
    const { feedOhm, gainDbi } = this.#respond(volts, frequencyMhz);
    return gainDbi(azimuthDeg) + mismatchDb(feedOhm, frequencyMhz, this.match);
  }

  pattern(volts: readonly number[], frequencyMhz = 2412) {
    const model = this.#models.get(frequencyMhz) ?? this.#physicsAt(frequencyMhz).portModel();
    this.#models.set(frequencyMhz, model);
    return fieldPattern(new OperatingPoint(model, this.#loadsOhm(volts, frequencyMhz), this.match));
  }

  #randomVolts() {
    return this.curves.map(() => Number(this.#random.between(0, 20).toFixed(3)));
  }

  #csv(columns: string, rows: (number | string)[][]) {
    const header = `frequency_mhz,${this.curves.map((_, k) => `v${k + 1}`).join()},${columns}`;
    return {
      name: 'readings.csv',
      text: [header, ...rows.map((row) => row.join()), ''].join('\n'),
    };
  }

  feedFile({
    count = 200,
    noise = 0.004,
    frequencyMhz = 2412,
    outlierShare = 0,
  }: ReadingOptions = {}) {
    const random = this.#random;
    const cable = polar(random.between(0.6, 0.98), random.between(0, 2 * Math.PI));
    const rows = indices(count).map(() => {
      const volts = this.#randomVolts();
      const blur = complex(random.normal(noise), random.normal(noise));
      const { re, im } =
        random.next() < outlierShare
          ? polar(random.between(0, random.next() < 0.3 ? 9 : 1), random.between(0, 7))
          : add(multiply(cable, this.reflection(volts, frequencyMhz)), blur);
      return [frequencyMhz, ...volts, re.toFixed(5), im.toFixed(5)];
    });
    return this.#csv('s11_re,s11_im', rows);
  }

  /** By the direct ray alone, with white noise. */
  linkFile(options: ReadingOptions = {}) {
    const {
      count = 600,
      noise = 1,
      frequencyMhz = 2412,
      outlierShare = 0,
      headingDeg = 0,
    } = options;
    const { bearingsDeg = BEARINGS_DEG } = options;
    const random = this.#random;
    const rows = bearingsDeg.flatMap((bearingDeg) => {
      const levelDbm = random.between(-70, -50);
      return indices(count / bearingsDeg.length).map(() => {
        const volts = this.#randomVolts();
        const rssiDbm =
          random.next() < outlierShare
            ? random.between(-100, -20)
            : levelDbm +
              this.realizedDbi(volts, bearingDeg - headingDeg, frequencyMhz) +
              random.normal(noise);
        return [frequencyMhz, ...volts, bearingDeg, Math.round(rssiDbm)];
      });
    });
    return this.#csv('bearing_deg,rssi_dbm', rows);
  }

  /** By every ray of a place, through the simulator's radio. */
  linkFileIn(place: Place, options: Omit<ReadingOptions, 'noise' | 'outlierShare'> = {}) {
    const { count = 600, frequencyMhz = 2412, bearingsDeg = BEARINGS_DEG, headingDeg } = options;
    const link = new SimulatedLink({ place, frequencyMhz }, this.#random.index(2 ** 30));
    let timeMs = 0;
    const rows = bearingsDeg.flatMap((bearingDeg) =>
      indices(count / bearingsDeg.length).map(() => {
        const volts = this.#randomVolts();
        const pattern = this.pattern(volts, frequencyMhz);
        timeMs += READING_MS;
        const scene = { timeMs, headingDeg, ...pointAt(bearingDeg, PARKED_AT_M) };
        return [frequencyMhz, ...volts, bearingDeg, link.read(pattern, scene) ?? ''];
      }),
    );
    return this.#csv('bearing_deg,rssi_dbm', rows);
  }

  #bestRing(frequencyMhz: number) {
    const truth = biasedOn(this.#physicsAt(frequencyMhz).portModel(), this.curves, this.match);
    const ring = buildRing(truth, {});
    return { truth, volts: indices(360).map((deg) => voltsIn(truth, ring, deg)) };
  }

  /** The best volts toward each degree, searched for on the true port model. */
  bestVolts(frequencyMhz = 2412) {
    return this.#bestRing(frequencyMhz).volts;
  }

  /** Their realized gain. */
  bestDbi(frequencyMhz = 2412) {
    const { truth, volts } = this.#bestRing(frequencyMhz);
    return volts.map((one, deg) => toDb(truth.horizonGains(one)[deg]));
  }

  /** How far the beams made for a believed antenna fall below the best that this one can do. */
  shortfallDb(believed: BiasedAntenna, bestDbi = this.bestDbi(believed.frequencyMhz)) {
    const ring = buildRing(believed, {});
    const lossesDb = bestDbi.map(
      (best, deg) =>
        best - this.realizedDbi(voltsIn(believed, ring, deg), deg, believed.frequencyMhz),
    );
    return { meanDb: mean(lossesDb), worstDb: Math.max(...lossesDb) };
  }
}
