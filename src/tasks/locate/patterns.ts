import { InputError } from '../../../common/errors.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { biasedAntenna, type Rig } from '../../model/rig.js';

const MAX_FREQUENCIES = 14;
export const MAX_STATES = 20_000;

/** The horizon pattern of each bias state in a log, at the frequency that it was read at. */
export class LoggedPatterns {
  readonly #antennas = new Map<number, BiasedAntenna>();
  readonly #patterns = new Map<string, Float32Array>();

  constructor(
    private readonly rig: Rig,
    private readonly fileName: string,
  ) {}

  get stateCount(): number {
    return this.#patterns.size;
  }

  gainsDb({
    frequencyMhz,
    volts,
  }: {
    frequencyMhz: number;
    volts: readonly number[];
  }): Float32Array {
    const key = `${frequencyMhz} ${volts.join()}`;
    const known = this.#patterns.get(key);
    if (known) return known;
    const antennas = this.#antennas;
    if (
      this.stateCount >= MAX_STATES ||
      (!antennas.has(frequencyMhz) && antennas.size >= MAX_FREQUENCIES)
    ) {
      throw new InputError(
        'TOO_LARGE',
        `${this.fileName} has more than ${MAX_FREQUENCIES} frequencies or ${MAX_STATES} bias states. Keep fewer rows.`,
      );
    }
    const { setup, calibration } = this.rig;
    const antenna =
      antennas.get(frequencyMhz) ?? biasedAntenna({ ...setup, frequencyMhz }, calibration);
    const gainsDb = antenna.horizonGainsDb(volts);
    antennas.set(frequencyMhz, antenna);
    this.#patterns.set(key, gainsDb);
    return gainsDb;
  }
}
