import { copyMatrix, type ComplexMatrix, type ComplexVector } from '../../common/complex-matrix.js';
import { clamp } from '../../common/numbers.js';
import type { Corrections } from '../calibration.js';
import type { Prior } from './priors.js';
import type { AntennaResponse, Circuit } from './response.js';

/** In standard deviations: large beside the solver's rounding, and small beside its curvature. */
const STEP = 0.05;
/** Rods further out than this many deviations may touch, so no solve is asked for them. */
const MAX_DEVIATIONS = 10;

/** A value, and its slope in each unknown of the build. */
export interface Linear<T extends ComplexVector> {
  readonly value: T;
  readonly derivatives: readonly ComplexVector[];
}

/**
 * The antenna's response to first order about one build. A solve takes a thousand times as long as
 * a reading's prediction, so a search works on this, and only its end point is solved afresh.
 */
export class Expansion {
  readonly #about: Float64Array;
  /** For each frequency: the circuit about which it is expanded, then one a step away in each unknown. */
  readonly #circuits = new Map<number, Circuit[]>();
  readonly #linears = new Map<string, Linear<ComplexVector>>();

  constructor(
    private readonly response: AntennaResponse,
    readonly build: Prior<Corrections | undefined>,
    about: Float64Array = new Float64Array(build.count),
  ) {
    this.#about = about.map((one) => clamp(one, -MAX_DEVIATIONS, MAX_DEVIATIONS));
  }

  movedTo(unknowns: Float64Array): Expansion {
    return new Expansion(this.response, this.build, unknowns.slice(0, this.build.count));
  }

  /** The circuit that it is expanded about. */
  circuit(frequencyMhz: number): Circuit {
    return this.#circuitsAt(frequencyMhz)[0];
  }

  /** The impedance matrix with the radio on the feed. */
  matrix(frequencyMhz: number, unknowns: Float64Array): Linear<ComplexMatrix> {
    const matrix = this.expand('matrix', frequencyMhz, unknowns, ({ impedanceOhm, radioOhm }) => {
      const loaded = copyMatrix(impedanceOhm);
      loaded.re[0] += radioOhm.re;
      loaded.im[0] += radioOhm.im;
      return loaded;
    });
    const { size } = this.circuit(frequencyMhz).impedanceOhm;
    return { ...matrix, value: { size, ...matrix.value } };
  }

  /**
   * @param name of what `of` gives, under which its slopes are kept
   * @param of returns arrays of its own, which are written over
   */
  expand(
    name: string,
    frequencyMhz: number,
    unknowns: Float64Array,
    of: (circuit: Circuit) => ComplexVector,
  ): Linear<ComplexVector> {
    const key = `${name} ${frequencyMhz}`;
    const about = this.#linears.get(key) ?? differenced(this.#circuitsAt(frequencyMhz).map(of));
    this.#linears.set(key, about);
    const value = { re: about.value.re.slice(), im: about.value.im.slice() };
    about.derivatives.forEach(({ re, im }, j) => {
      const move = unknowns[j] - this.#about[j];
      for (let i = 0; i < re.length; i++) {
        value.re[i] += move * re[i];
        value.im[i] += move * im[i];
      }
    });
    return { value, derivatives: about.derivatives };
  }

  #circuitsAt(frequencyMhz: number): Circuit[] {
    let circuits = this.#circuits.get(frequencyMhz);
    if (!circuits) {
      const about = this.#about;
      const builds = [about, ...Array.from(about, (one, j) => about.with(j, one + STEP))];
      circuits = builds.map((build) => this.response(frequencyMhz, this.build.at(build)));
      this.#circuits.set(frequencyMhz, circuits);
    }
    return circuits;
  }
}

function differenced([value, ...derivatives]: readonly ComplexVector[]): Linear<ComplexVector> {
  for (const { re, im } of derivatives) {
    for (let i = 0; i < re.length; i++) {
      re[i] = (re[i] - value.re[i]) / STEP;
      im[i] = (im[i] - value.im[i]) / STEP;
    }
  }
  return { value, derivatives };
}
