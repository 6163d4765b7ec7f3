import { clamp } from '../../common/numbers.js';
import type { Random } from '../../common/random.js';
import type { BiasedAntenna } from './biased-antenna.js';
import type { Box } from './climber.js';
import type { LoadedNetwork } from './network.js';

/**
 * The loads that the elements can reach, in the coordinates that searches use:
 *
 *     X = X_resonant + R_self · t/(1 − t²),   −1 < t < 1
 *
 * A rod's current changes fastest near resonance and hardly at all far from it. In t it changes
 * about evenly, so random starts are spread fairly and one step size suits the whole range.
 */
export class LoadSpace implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly network: LoadedNetwork;
  readonly #resonantOhm: Float64Array;
  readonly #selfOhm: Float64Array;
  /** Three an element: its loss as a parabola in X. */
  readonly #lossTerms: Float64Array;

  constructor(readonly antenna: BiasedAntenna) {
    const { size, re, im } = antenna.network.impedanceOhm;
    this.network = antenna.network;
    this.#resonantOhm = Float64Array.from(antenna.loads, (_, k) => -im[k * (size + 1)]);
    this.#selfOhm = Float64Array.from(antenna.loads, (_, k) => Math.max(re[k * (size + 1)], 5));
    this.lower = this.placeOf(antenna.reach.map(({ maxV }) => maxV));
    this.upper = this.placeOf(antenna.reach.map(({ minV }) => minV));
    this.#lossTerms = Float64Array.from(
      antenna.loads.flatMap((load, k) => {
        const { minV, maxV } = antenna.reach[k];
        const [first, last] = [load.impedanceOhm(minV), load.impedanceOhm(maxV)];
        const halfOhm = (last.im - first.im) / 2;
        if (halfOhm === 0) return [first.re, 0, 0];
        const middleOhm = first.im + halfOhm;
        const middleLoss = load.resistanceOhm(load.voltsFor(middleOhm, minV, maxV));
        const slope = (last.re - first.re) / (2 * halfOhm);
        const bend = (first.re + last.re - 2 * middleLoss) / (2 * halfOhm ** 2);
        return [
          middleLoss - slope * middleOhm + bend * middleOhm ** 2,
          slope - 2 * bend * middleOhm,
          bend,
        ];
      }),
    );
  }

  /** Puts the loads of this place on the network, and solves it. */
  visit(place: Float64Array): void {
    const { re, im } = this.network.loadsOhm;
    const terms = this.#lossTerms;
    for (let k = 0; k < place.length; k++) {
      const ohm = (im[k] = this.#reactanceOhm(k, place[k]));
      re[k] = terms[3 * k] + ohm * (terms[3 * k + 1] + ohm * terms[3 * k + 2]);
    }
    this.network.solve();
  }

  /** The slope in t, at the place last visited, of what was weighed on the network. */
  gradient(place: Float64Array, gradient: Float64Array): void {
    const { slopes, loadsOhm } = this.network;
    const terms = this.#lossTerms;
    this.network.differentiate();
    for (let k = 0; k < place.length; k++) {
      const square = place[k] * place[k];
      const ohmPerStep = (this.#selfOhm[k] * (1 + square)) / ((1 - square) * (1 - square));
      const lossPerOhm = terms[3 * k + 1] + 2 * loadsOhm.im[k] * terms[3 * k + 2];
      gradient[k] = ohmPerStep * (slopes.im[k] + slopes.re[k] * lossPerOhm);
    }
  }

  /** Good beams have most loads at an end of their range, so half of these are. */
  randomPlace(random: Random): Float64Array {
    const place = new Float64Array(this.lower.length);
    for (let k = 0; k < place.length; k++) {
      const share = clamp(random.between(-0.5, 1.5), 0, 1);
      place[k] = (1 - share) * this.lower[k] + share * this.upper[k];
    }
    return place;
  }

  /** The same loads moved clockwise by `shift` elements, after mirroring if `sense` is −1. */
  copyOf(place: Float64Array, shift: number, sense: 1 | -1): Float64Array {
    const { lower, upper } = this;
    const copy = new Float64Array(place.length);
    for (let from = 0; from < place.length; from++) {
      const to = (sense * from + shift + place.length) % place.length;
      const isAtEnd = place[from] === lower[from] || place[from] === upper[from];
      const end = place[from] === lower[from] ? lower[to] : upper[to];
      copy[to] = isAtEnd ? end : clamp(place[from], lower[to], upper[to]);
    }
    return copy;
  }

  placeOf(volts: readonly number[]): Float64Array {
    const { loads } = this.antenna;
    const place = new Float64Array(loads.length);
    for (let k = 0; k < place.length; k++) {
      const detuning = (loads[k].reactanceOhm(volts[k]) - this.#resonantOhm[k]) / this.#selfOhm[k];
      place[k] = (2 * detuning) / (1 + Math.sqrt(1 + 4 * detuning * detuning));
    }
    return place;
  }

  voltsOf(place: Float64Array): number[] {
    return this.antenna.voltsFor(this.antenna.loads.map((_, k) => this.#reactanceOhm(k, place[k])));
  }

  #reactanceOhm(element: number, t: number): number {
    return this.#resonantOhm[element] + (this.#selfOhm[element] * t) / (1 - t * t);
  }
}

/** The place this share of the way from one to another. */
export function between(from: Float64Array, to: Float64Array, share: number): Float64Array {
  const place = from.slice();
  for (let k = 0; k < place.length; k++) place[k] += share * (to[k] - from[k]);
  return place;
}
