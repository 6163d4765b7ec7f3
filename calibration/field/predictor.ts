import {
  dot,
  factorSymmetric,
  solveFactored,
  zeroMatrix,
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../common/complex-matrix.js';
import { sum } from '../../common/numbers.js';
import type { Calibration } from '../calibration.js';
import { Adjoint } from './adjoint.js';
import type { Expansion } from './expansion.js';
import type { AimedSite, Findings, Instrument, Observer, Rows, Site } from './instrument.js';
import { Loads, type Elements } from './loads.js';
import type { Reading } from './readings.js';
import { Taps } from './taps.js';

/**
 * Predicts readings from unknowns: those of the build, then of each element, then of the
 * instrument. With M = Z + Z_load, the currents are I = M⁻¹·e₀.
 */
export class Predictor<R extends Reading> {
  readonly count: number;
  /** The unknowns of the antenna, which come before the instrument's. */
  readonly antennaCount: number;
  readonly #firsts: number[];
  readonly #factors: ComplexMatrix;
  /** A descent asks for one point's residuals up to three times running. */
  #last?: { sites: readonly Site<R>[]; unknowns: Float64Array; residuals: Float64Array };

  constructor(
    readonly instrument: Instrument<R>,
    readonly expansion: Expansion,
    readonly elements: Elements,
    readonly observer?: Observer<R>,
  ) {
    const counts = [expansion.build.count, ...elements.priors.map(({ count }) => count)];
    this.#firsts = elements.priors.map((_, k) => sum(counts.slice(0, k + 1)));
    this.antennaCount = sum(counts);
    this.count = this.antennaCount + (observer?.count ?? 0);
    this.#factors = zeroMatrix(counts.length);
  }

  /** The same antenna, read another way and not yet aimed. */
  through(instrument: Instrument<R>): Predictor<R> {
    return new Predictor(instrument, this.expansion, this.elements);
  }

  /** The sites, with the currents of each reading. */
  solved(sites: readonly Site<R>[], unknowns: Float64Array): AimedSite<R>[] {
    return sites.map(({ frequencyMhz, readings }) => {
      const { value } = this.expansion.matrix(frequencyMhz, unknowns);
      const loads = this.#loads(frequencyMhz, unknowns);
      const currentsA = readings.map(({ volts }) => this.#solve(value, loads.at(volts)));
      return { frequencyMhz, readings, currentsA, circuit: this.expansion.circuit(frequencyMhz) };
    });
  }

  /** With the instrument's unknowns centred on what suits this antenna. */
  aimedAt(sites: readonly Site<R>[], unknowns: Float64Array): Predictor<R> {
    const observer = this.instrument.aim(this.solved(sites, unknowns));
    return new Predictor(this.instrument, this.expansion, this.elements, observer);
  }

  /** Exact at these unknowns. */
  expandedAt(unknowns: Float64Array): Predictor<R> {
    const expansion = this.expansion.movedTo(unknowns);
    return new Predictor(this.instrument, expansion, this.elements, this.observer);
  }

  calibration(unknowns: Float64Array): Calibration {
    return {
      curves: this.elements.priors.map((prior, k) => prior.at(unknowns.subarray(this.#firsts[k]))),
      corrections: this.expansion.build.at(unknowns),
    };
  }

  /** The antenna's unknowns, with those of one element replaced by `count` at their prior's centre. */
  withElementReset(unknowns: Float64Array, element: number, count: number): Float64Array {
    const first = this.#firsts[element];
    const rest = unknowns.subarray(first + this.elements.priors[element].count, this.antennaCount);
    return Float64Array.from([...unknowns.subarray(0, first), ...new Float64Array(count), ...rest]);
  }

  findings(unknowns: Float64Array): Findings {
    return this.observer?.findings(unknowns.subarray(this.antennaCount)) ?? {};
  }

  /** Prediction less reading, site after site. */
  residuals(sites: readonly Site<R>[], unknowns: Float64Array): Float64Array {
    if (this.#last?.sites !== sites || this.#last.unknowns.some((one, k) => one !== unknowns[k])) {
      const { residuals } = this.#rows(sites, unknowns, false);
      this.#last = { sites, unknowns: unknowns.slice(), residuals };
    }
    return this.#last.residuals.slice();
  }

  /** One row a residual. */
  jacobian(sites: readonly Site<R>[], unknowns: Float64Array): Float64Array {
    return this.#rows(sites, unknowns, true).jacobian ?? new Float64Array(0);
  }

  #rows(sites: readonly Site<R>[], unknowns: Float64Array, isDifferentiated: boolean): Rows {
    const { instrument, expansion, observer, count, antennaCount } = this;
    if (!observer) throw new Error('A predictor must be aimed first.');
    const own = unknowns.subarray(antennaCount);
    const rowCount = residualCount(instrument, sites);
    const leadCount = instrument.leadCount ?? 0;
    const residuals = new Float64Array(rowCount + leadCount);
    const jacobian = isDifferentiated ? new Float64Array(residuals.length * count) : undefined;
    const adjoint = new Adjoint(this.#factors.size);
    const frequenciesMhz = [...new Set(sites.map(({ frequencyMhz }) => frequencyMhz))];
    const channels = frequenciesMhz.map((frequencyMhz) => ({
      matrix: expansion.matrix(frequencyMhz, unknowns),
      taps: new Taps(instrument, expansion, frequencyMhz, unknowns),
      loads: this.#loads(frequencyMhz, unknowns, isDifferentiated),
    }));
    let row = 0;
    sites.forEach((site, s) => {
      const { matrix, taps, loads } = channels[frequenciesMhz.indexOf(site.frequencyMhz)];
      const compare = observer.comparer(s, own, isDifferentiated);
      const reflected = observer.reflectedTap?.(s, own);
      const firstRow = row;
      for (const reading of site.readings) {
        const tap = taps.toward(observer.azimuthDeg(s, own, reading), reflected);
        const loadsOhm = loads.at(reading.volts);
        const currentsA = this.#solve(matrix.value, loadsOhm);
        const [output, perDeg] = [dot(tap.value, currentsA), dot(tap.perDeg, currentsA)];
        if (jacobian) solveFactored(this.#factors, tap.value);
        for (const { residual, byOutput, byOwn } of compare(reading, output, perDeg, currentsA)) {
          const at = row * count;
          residuals[row++] = residual;
          if (!jacobian) continue;
          const slopes = jacobian.subarray(at, at + count).fill(0);
          adjoint.fill(slopes, byOutput, { matrix, tap, loadsOhm, currentsA });
          for (const [index, slope] of byOwn) slopes[antennaCount + index] = slope;
        }
      }
      if (!observer.whiten || row === firstRow) return;
      observer.whiten(site, own, {
        residuals: residuals.subarray(firstRow, row),
        jacobian: jacobian?.subarray(firstRow * count, row * count),
      });
      row -= leadCount;
    });
    return {
      residuals: residuals.subarray(0, rowCount),
      jacobian: jacobian?.subarray(0, rowCount * count),
    };
  }

  /** The currents for 1 V behind the radio. It leaves the factors of M for the adjoint. */
  #solve(matrix: ComplexMatrix, loadsOhm: readonly (readonly number[])[]): ComplexVector {
    const factors = this.#factors;
    factors.re.set(matrix.re);
    factors.im.set(matrix.im);
    for (let k = 0; k < loadsOhm.length; k++) {
      factors.re[(k + 1) * (matrix.size + 1)] += loadsOhm[k][0];
      factors.im[(k + 1) * (matrix.size + 1)] += loadsOhm[k][1];
    }
    factorSymmetric(factors);
    const currentsA = zeroVector(matrix.size);
    currentsA.re[0] = 1;
    solveFactored(factors, currentsA);
    return currentsA;
  }

  #loads(frequencyMhz: number, unknowns: Float64Array, isDifferentiated = false): Loads {
    const owns = this.elements.priors.map(({ count }, k) =>
      unknowns.slice(this.#firsts[k], this.#firsts[k] + count),
    );
    return new Loads(this.elements, owns, frequencyMhz, isDifferentiated);
  }
}

const residualCount = <R extends Reading>(
  { parts, leadCount = 0 }: Instrument<R>,
  sites: readonly Site<R>[],
): number => parts * sum(sites.map(({ readings }) => Math.max(readings.length - leadCount, 0)));
