import { InputError } from '../common/errors.js';
import { clamp, roundTo } from '../common/numbers.js';

/** No profile can widen these: forward bias burns a varicap, and so does breakdown. */
export const LOWEST_BIAS_V = 0;
export const HIGHEST_BIAS_V = 20;

/** Lets a limit survive a round trip through decimal text. */
const ROUNDING_V = 1e-9;

export interface VoltRange {
  readonly minV: number;
  readonly maxV: number;
}

/** One element's path from the chip to the diode: volts = offsetV + code·stepV. */
export interface BiasPath {
  readonly stepV: number;
  readonly offsetV: number;
}

declare const CHECKED: unique symbol;

/** One code an element, within the limits. Only a {@link BiasScale} makes these; drivers take nothing else. */
export type Codes = readonly number[] & { readonly [CHECKED]: true };

/** The one place where volts become a chip's codes, and so the keeper of the limits. */
export class BiasScale {
  readonly limits: VoltRange;
  readonly #codeRanges: readonly (readonly [number, number])[];

  constructor(
    readonly paths: readonly BiasPath[],
    readonly maxCode: number,
    limits: VoltRange = { minV: LOWEST_BIAS_V, maxV: HIGHEST_BIAS_V },
  ) {
    const minV = Math.max(limits.minV, LOWEST_BIAS_V);
    const maxV = Math.min(limits.maxV, HIGHEST_BIAS_V);
    this.limits = { minV, maxV };
    this.#codeRanges = paths.map(({ stepV, offsetV }, k) => {
      let lowest = Math.max(Math.ceil((minV - offsetV) / stepV), 0);
      let highest = Math.min(Math.floor((maxV - offsetV) / stepV), maxCode);
      if (offsetV + lowest * stepV < minV) lowest++;
      if (offsetV + highest * stepV > maxV) highest--;
      if (stepV > 0 && lowest < highest) return [lowest, highest];
      throw new InputError(
        'BIAS_SCALE',
        `Element ${k + 1} cannot be moved between ${minV} and ${maxV} V. ` +
          "Check the board's gain, offset and voltage limits.",
      );
    });
  }

  get elementCount(): number {
    return this.paths.length;
  }

  /** What each element can be given: the limits, less what its amplifier cannot reach. */
  get reach(): VoltRange[] {
    return this.#codeRanges.map(([lowest, highest], k) => ({
      minV: this.#voltsAt(k, lowest),
      maxV: this.#voltsAt(k, highest),
    }));
  }

  /** The nearest codes that keep within the limits. Volts outside them are refused, not clipped. */
  codesFor(volts: readonly number[]): Codes {
    if (volts.length !== this.elementCount) {
      throw new InputError(
        'BIAS_COUNT',
        `The antenna has ${this.elementCount} elements, but ${volts.length} voltages were given. ` +
          'Give one for each, starting with element 1.',
      );
    }
    const { minV, maxV } = this.limits;
    const codes = this.paths.map(({ stepV, offsetV }, k) => {
      const wantedV = volts[k];
      const isNumber = Number.isFinite(wantedV);
      if (isNumber && wantedV >= minV - ROUNDING_V && wantedV <= maxV + ROUNDING_V) {
        const range = this.#codeRanges[k];
        return clamp(Math.round((wantedV - offsetV) / stepV), range[0], range[1]) + 0;
      }
      throw new InputError(
        'BIAS_RANGE',
        `Element ${k + 1} cannot be given ${isNumber ? roundTo(wantedV, 6) : wantedV} V. ` +
          `Use ${minV} to ${maxV} V.`,
      );
    });
    return codes as readonly number[] as Codes;
  }

  /** The volts at the diodes for these codes, which may come from a chip and lie anywhere. */
  voltsOf(codes: readonly number[]): number[] {
    return codes.map((code, k) => this.#voltsAt(k, code));
  }

  /** The volts that the diodes really get when these are asked for. */
  quantise(volts: readonly number[]): number[] {
    return this.voltsOf(this.codesFor(volts));
  }

  #voltsAt(element: number, code: number): number {
    return this.paths[element].offsetV + code * this.paths[element].stepV;
  }
}
