import type { BiasScale, VoltRange } from '../../boards/bias-scale.js';
import type { Curve } from '../../calibration/curves/curve.js';
import { Load } from '../../calibration/curves/load.js';
import { InputError } from '../../common/errors.js';
import { indices, roundTo, toDb } from '../../common/numbers.js';
import type { Match } from '../antenna/match.js';
import { OperatingPoint } from '../antenna/operating-point.js';
import type { PortModel } from '../antenna/port-model.js';
import { LoadedNetwork } from './network.js';

const ALL_ROUND = Int32Array.from(indices(360));

/** @throws InputError if an element's curve and its board have no volts in common */
export const reachOf = (scale: BiasScale, curves: readonly Curve[]): VoltRange[] =>
  scale.reach.map((board, k) => {
    const minV = Math.max(board.minV, curves[k].minV);
    const maxV = Math.min(board.maxV, curves[k].maxV);
    if (minV < maxV) return { minV, maxV };
    throw new InputError(
      'BIAS_REACH',
      `Element ${k + 1} was calibrated from ${curves[k].minV} to ${curves[k].maxV} V, but the ` +
        `board gives ${roundTo(board.minV, 2)} to ${roundTo(board.maxV, 2)} V. ` +
        "Widen the board's limits, or measure within them.",
    );
  });

/** The antenna at one frequency, with its varicaps, match and bias board: volts in, pattern out. */
export class BiasedAntenna {
  readonly loads: readonly Load[];
  /** For each element, the volts that its board can give and its curve covers. */
  readonly reach: readonly VoltRange[];
  readonly network: LoadedNetwork;

  constructor(
    readonly model: PortModel,
    curves: readonly Curve[],
    readonly scale: BiasScale,
    readonly match?: Match,
  ) {
    this.network = new LoadedNetwork(model, match);
    if (curves.length !== this.network.size || scale.elementCount !== this.network.size) {
      throw new InputError(
        'ELEMENT_COUNT',
        `The antenna has ${this.network.size} elements, but there are ${curves.length} curves ` +
          `and ${scale.elementCount} bias channels. Give one of each for every element.`,
      );
    }
    this.loads = curves.map((curve) => new Load(curve, model.frequencyMhz));
    this.reach = reachOf(scale, curves);
  }

  get frequencyMhz(): number {
    return this.model.frequencyMhz;
  }

  /** The volts, as the board will quantise them, that come nearest to these reactances. */
  voltsFor(reactancesOhm: readonly number[]): number[] {
    return this.scale.quantise(
      this.loads.map((load, k) =>
        load.voltsFor(reactancesOhm[k], this.reach[k].minV, this.reach[k].maxV),
      ),
    );
  }

  operatingPoint(volts: readonly number[]): OperatingPoint {
    const loadsOhm = this.loads.map((load, k) => load.impedanceOhm(volts[k]));
    return new OperatingPoint(this.model, loadsOhm, this.match);
  }

  /** Realized gain on the horizon, as a power ratio, for each whole degree of azimuth. */
  horizonGains(volts: readonly number[]): Float64Array {
    return this.gainsToward(volts, ALL_ROUND);
  }

  /** @internal The same for just these whole degrees. */
  gainsToward(volts: readonly number[], azimuthsDeg: Int32Array): Float64Array {
    const { network } = this;
    this.loads.forEach((load, k) => {
      network.loadsOhm.re[k] = load.resistanceOhm(volts[k]);
      network.loadsOhm.im[k] = load.reactanceOhm(volts[k]);
    });
    network.solve();
    const gains = new Float64Array(azimuthsDeg.length);
    network.gains(azimuthsDeg, gains);
    return gains;
  }

  /** {@link horizonGains} in dBi. */
  horizonGainsDb(volts: readonly number[]): Float32Array {
    const gains = this.horizonGains(volts);
    const gainsDb = new Float32Array(360);
    for (let deg = 0; deg < 360; deg++) gainsDb[deg] = toDb(gains[deg]);
    return gainsDb;
  }
}
