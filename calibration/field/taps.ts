import { zeroVector, type ComplexVector } from '../../common/complex-matrix.js';
import type { Expansion, Linear } from './expansion.js';
import type { Instrument } from './instrument.js';
import type { Reading } from './readings.js';

/** A parabola through nodes this close misses the field of a ring a wavelength across by under 0.1%. */
const NODE_STEP_DEG = 4;
const NODE_COUNT = 360 / NODE_STEP_DEG;

export interface Tap extends Linear<ComplexVector> {
  readonly perDeg: ComplexVector;
}

/** An instrument's tap toward any azimuth, for one build. On a drive each reading has its own. */
export class Taps<R extends Reading> {
  readonly #nodes: (Linear<ComplexVector> | undefined)[] = [];
  readonly #value: ComplexVector;
  readonly #perDeg: ComplexVector;

  constructor(
    private readonly instrument: Instrument<R>,
    private readonly expansion: Expansion,
    private readonly frequencyMhz: number,
    private readonly unknowns: Float64Array,
  ) {
    const { size } = expansion.circuit(frequencyMhz).impedanceOhm;
    [this.#value, this.#perDeg] = [zeroVector(size), zeroVector(size)];
  }

  /** Its arrays are written over by the next call. */
  toward(azimuthDeg: number, added?: ComplexVector): Tap {
    const nearest = Math.round(azimuthDeg / NODE_STEP_DEG) || 0;
    const x = azimuthDeg / NODE_STEP_DEG - nearest;
    const [before, at, after] = [this.#at(nearest - 1), this.#at(nearest), this.#at(nearest + 1)];
    const interpolate = (part: 're' | 'im'): void => {
      const [a, b, c] = [before.value[part], at.value[part], after.value[part]];
      const [value, perDeg, more] = [this.#value[part], this.#perDeg[part], added?.[part]];
      for (let k = 0; k < b.length; k++) {
        const slope = (c[k] - a[k]) / 2;
        const bend = c[k] + a[k] - 2 * b[k];
        value[k] = b[k] + x * (slope + (x * bend) / 2) + (more ? more[k] : 0);
        perDeg[k] = (slope + x * bend) / NODE_STEP_DEG;
      }
    };
    interpolate('re');
    interpolate('im');
    return { value: this.#value, perDeg: this.#perDeg, derivatives: at.derivatives };
  }

  #at(step: number): Linear<ComplexVector> {
    const node = ((step % NODE_COUNT) + NODE_COUNT) % NODE_COUNT;
    return (this.#nodes[node] ??= this.expansion.expand(
      `tap ${node}`,
      this.frequencyMhz,
      this.unknowns,
      (circuit) => this.instrument.tap(circuit, node * NODE_STEP_DEG),
    ));
  }
}
