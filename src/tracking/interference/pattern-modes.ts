import { wholeDeg } from '../../../common/angles.js';
import { indices } from '../../../common/numbers.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';

const DEGREES = indices(360);

/** Complex numbers, with real and imaginary parts alternating. */
export type Modes = Float64Array;

/**
 * Every horizon pattern of the antenna is a sum of as many orthonormal modes as it has ports:
 * E(azimuth) = Σ qᵢ(azimuth) · uᵢ. So |u|² is a beam's mean gain, and scatter that comes from all
 * round excites each mode alike, which makes one prior fit them all.
 */
export class PatternModes {
  readonly count: number;
  /** q, for each whole degree. */
  readonly rays: readonly Modes[];
  /** How far the mount has turned clockwise. The modes stay as they first stood, as the sources do. */
  turnedDeg = 0;
  /** u = Σ xⱼ · rows[j], where x is the elements' currents and then 1. */
  #rows: Modes[] = [];

  /** By Gram and Schmidt, over the ports' patterns. */
  constructor(readonly antenna: BiasedAntenna) {
    this.count = antenna.network.size + 1;
    const rays = (this.rays = DEGREES.map((deg) => antenna.network.fieldTerms(deg)));
    for (let j = 0; j < 2 * this.count; j += 2) {
      for (let i = 0; i < j; i += 2) {
        const [re, im] = overlap(rays, i, rays, j);
        for (const q of rays) {
          q[j] -= re * q[i] - im * q[i + 1];
          q[j + 1] -= re * q[i + 1] + im * q[i];
        }
      }
      const norm = Math.sqrt(overlap(rays, j, rays, j)[0] + 1e-20);
      for (const q of rays) [q[j], q[j + 1]] = [q[j] / norm, q[j + 1] / norm];
    }
    this.turn(0);
  }

  turn(byDeg: number): void {
    this.turnedDeg += byDeg;
    const degrees = DEGREES.filter((deg) => deg % 5 === 0);
    const turned = degrees.map((deg) => this.rays[wholeDeg(deg + this.turnedDeg)]);
    const ports = degrees.map((deg) => this.antenna.network.fieldTerms(deg));
    this.#rows = indices(this.count).map((j) =>
      Float64Array.from(indices(this.count).flatMap((i) => overlap(turned, 2 * i, ports, 2 * j))),
    );
  }

  /** u for these volts. */
  of(volts: readonly number[]): Modes {
    const { network, loads } = this.antenna;
    loads.forEach((load, k) => {
      network.loadsOhm.re[k] = load.resistanceOhm(volts[k]);
      network.loadsOhm.im[k] = load.reactanceOhm(volts[k]);
    });
    network.solve();
    return this.ofSolved();
  }

  /** u for the loads that the network was last solved with. */
  ofSolved(): Modes {
    const { re, im } = this.antenna.network.currentsA;
    const modes = this.#rows[re.length].slice();
    for (let j = 0; j < re.length; j++) {
      const row = this.#rows[j];
      for (let i = 0; i < row.length; i += 2) {
        modes[i] += row[i] * re[j] - row[i + 1] * im[j];
        modes[i + 1] += row[i] * im[j] + row[i + 1] * re[j];
      }
    }
    return modes;
  }

  /** The field Σ bᵢ · uᵢ as terms in the currents, as the search for loads takes it. */
  termsOf(b: Modes, factor: number): Float64Array {
    const terms = new Float64Array(2 * this.count);
    this.#rows.forEach((row, j) => {
      for (let i = 0; i < row.length; i += 2) {
        terms[2 * j] += factor * (row[i] * b[i] - row[i + 1] * b[i + 1]);
        terms[2 * j + 1] += factor * (row[i] * b[i + 1] + row[i + 1] * b[i]);
      }
    });
    return terms;
  }
}

/** The mean all round of one pattern's conjugate times another. */
function overlap(a: readonly Modes[], i: number, b: readonly Modes[], j: number): [number, number] {
  let [re, im] = [0, 0];
  for (let n = 0; n < a.length; n++) {
    re += a[n][i] * b[n][j] + a[n][i + 1] * b[n][j + 1];
    im += a[n][i] * b[n][j + 1] - a[n][i + 1] * b[n][j];
  }
  return [re / a.length, im / a.length];
}

/** |Σ bᵢ · uᵢ|². With a ray's modes for b, it is the beam's gain toward that ray. */
export function powerOf(b: Modes, u: Modes): number {
  let [re, im] = [0, 0];
  for (let i = 0; i < u.length; i += 2) {
    re += b[i] * u[i] - b[i + 1] * u[i + 1];
    im += b[i] * u[i + 1] + b[i + 1] * u[i];
  }
  return re * re + im * im;
}

export function meanGainOf(u: Modes): number {
  let gain = 0;
  for (let i = 0; i < u.length; i++) gain += u[i] * u[i];
  return gain;
}

/** How unlike two patterns are, whatever their phase and gain: from 0 to 1. */
export function distanceOf(a: Modes, b: Modes): number {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return 1 - (re * re + im * im) / (meanGainOf(a) * meanGainOf(b));
}
