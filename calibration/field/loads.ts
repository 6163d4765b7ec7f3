import type { Curve } from '../curves/curve.js';
import { Load } from '../curves/load.js';
import type { Prior } from './priors.js';

const STEP = 1e-5;

/** What is supposed of each element, and which bias line it is really on. */
export interface Elements {
  readonly priors: readonly Prior<Curve>[];
  readonly lines: readonly number[];
}

/** The elements' loads at one point in their unknowns. Many biases recur, so each is worked out once. */
export class Loads {
  /** For each element: its load, and then the same with each of its unknowns in turn moved a little. */
  readonly #loads: Load[][];
  readonly #known: Map<number, number[]>[];

  /** @param owns each element's unknowns */
  constructor(
    private readonly elements: Elements,
    owns: readonly Float64Array[],
    frequencyMhz: number,
    isDifferentiated: boolean,
  ) {
    this.#loads = owns.map((own, k) => {
      const stepped = isDifferentiated ? Array.from(own, (one, j) => own.with(j, one + STEP)) : [];
      return [own, ...stepped].map((one) => new Load(elements.priors[k].at(one), frequencyMhz));
    });
    this.#known = owns.map(() => new Map<number, number[]>());
  }

  /** For each element: R and X, and then their slopes in each of its unknowns. */
  at(volts: readonly number[]): number[][] {
    return this.#loads.map((loads, k) => {
      const bias = volts[this.elements.lines[k]];
      let ohms = this.#known[k].get(bias);
      if (ohms) return ohms;
      this.#known[k].set(bias, (ohms = []));
      for (let j = 0; j < loads.length; j++) {
        const step = j === 0 ? 1 : STEP;
        ohms[2 * j] = (loads[j].resistanceOhm(bias) - (j === 0 ? 0 : ohms[0])) / step;
        ohms[2 * j + 1] = (loads[j].reactanceOhm(bias) - (j === 0 ? 0 : ohms[1])) / step;
      }
      return ohms;
    });
  }
}
