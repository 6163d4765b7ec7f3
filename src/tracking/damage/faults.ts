import { indices, toDb } from '../../../common/numbers.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';

export const FAULT_KINDS = ['open', 'shorted', 'stuck-high'] as const;

/** A load that no longer follows its bias. A short and a bias stuck at 0 V look alike. */
export interface Fault {
  /** From 0. */
  readonly element: number;
  readonly kind: (typeof FAULT_KINDS)[number];
}

/** One beam's pattern under each hypothesis: the sound antenna first, then each fault. */
export interface Patterns {
  /** The mean power gain all round, which is what even scatter meets. */
  readonly meansDb: Float32Array;
  /** Over that mean, a row of azimuths for each hypothesis. The first is repeated at the row's end. */
  readonly shapesDb: Float32Array;
}

export const AZIMUTH_COUNT = 45;
export const AZIMUTH_STEP_DEG = 360 / AZIMUTH_COUNT;

/** About 0.1 pF of pads. */
const OPEN_OHM = -600;
const DEEPEST_SHARE = 1e-4;
/** A ring has 360 beams, and beams that null interference come and go. */
const BEAMS_KEPT = 512;
const AZIMUTHS_DEG = Int32Array.from(indices(AZIMUTH_COUNT), (i) => i * AZIMUTH_STEP_DEG);

/** What each fault would make of any beam, by the calibrated model. */
export class FaultPatterns {
  readonly faults: readonly Fault[];
  /** The least lately used first. */
  readonly #known = new Map<string, Patterns>();
  readonly #gains = new Float64Array(AZIMUTH_COUNT);

  constructor(readonly antenna: BiasedAntenna) {
    this.faults = FAULT_KINDS.flatMap((kind) =>
      antenna.loads.map((_, element) => ({ element, kind })),
    );
  }

  of(volts: readonly number[]): Patterns {
    const key = volts.join();
    const patterns = this.#known.get(key) ?? this.#solve(volts);
    this.#known.delete(key);
    this.#known.set(key, patterns);
    if (this.#known.size > BEAMS_KEPT) this.#known.delete(this.#known.keys().next().value ?? key);
    return patterns;
  }

  #solve(volts: readonly number[]): Patterns {
    const { network, loads } = this.antenna;
    const gains = this.#gains;
    const reactancesOhm = loads.map((load, k) => load.reactanceOhm(volts[k]));
    network.loadsOhm.re.set(loads.map((load, k) => load.resistanceOhm(volts[k])));
    const meansDb = new Float32Array(this.faults.length + 1);
    const shapesDb = new Float32Array(meansDb.length * (AZIMUTH_COUNT + 1));
    [undefined, ...this.faults].forEach((fault, h) => {
      network.loadsOhm.im.set(reactancesOhm);
      if (fault) network.loadsOhm.im[fault.element] = this.#reactanceOhm(fault);
      network.solve();
      network.gains(AZIMUTHS_DEG, gains);
      const meanGain = gains.reduce((total, gain) => total + gain) / AZIMUTH_COUNT;
      meansDb[h] = toDb(meanGain);
      for (let i = 0, at = h * (AZIMUTH_COUNT + 1); i <= AZIMUTH_COUNT; i++)
        shapesDb[at + i] = toDb(gains[i % AZIMUTH_COUNT] / meanGain + DEEPEST_SHARE);
    });
    return { meansDb, shapesDb };
  }

  #reactanceOhm({ element, kind }: Fault): number {
    if (kind === 'open') return OPEN_OHM;
    const { minV, maxV } = this.antenna.reach[element];
    return this.antenna.loads[element].reactanceOhm(kind === 'shorted' ? minV : maxV);
  }
}
