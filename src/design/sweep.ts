import { abs, add, complex, scale, subtract, type Complex } from '../../common/complex.js';
import { bestOf, indices } from '../../common/numbers.js';
import { swrOf } from '../../common/radio.js';
import type { OperatingPoint } from '../antenna/operating-point.js';

export interface SweepPoint {
  readonly frequencyMhz: number;
  /** Of the bare feed. */
  readonly impedanceOhm: Complex;
  /** Through the match, against 50 Ω, as is the SWR. */
  readonly s11: Complex;
  readonly swr: number;
  readonly gainDbi: number;
  readonly realizedGainDbi: number;
  readonly frontToBackDb: number;
}

/** The unbroken band about the best match in which the SWR keeps within a limit. */
export interface Bandwidth {
  readonly swrLimit: number;
  readonly lowMhz: number;
  readonly highMhz: number;
  readonly widthMhz: number;
  /** True if the band runs past an end of the sweep, and so is wider than this. */
  readonly isCutShort: boolean;
}

const BISECTIONS = 30;

/** A reactance moved to another frequency, as the capacitor or inductor that it is. */
export const retuned = ({ re, im }: Complex, fromMhz: number, toMhz: number): Complex =>
  complex(re, im * (im < 0 ? fromMhz / toMhz : toMhz / fromMhz));

export const sweepPoint = (point: OperatingPoint, azimuthDeg: number): SweepPoint => ({
  frequencyMhz: point.model.frequencyMhz,
  impedanceOhm: point.impedanceOhm,
  s11: point.reflection,
  swr: point.swr,
  gainDbi: point.gainDbi(azimuthDeg),
  realizedGainDbi: point.realizedGainDbi(azimuthDeg),
  frontToBackDb: point.gainDbi(azimuthDeg) - point.gainDbi(azimuthDeg + 180),
});

type Reading = Pick<SweepPoint, 'frequencyMhz' | 's11'>;

/** Null if the SWR is above the limit at every point. */
export function bandwidthOf(points: readonly Reading[], swrLimit: number): Bandwidth | null {
  const isWithin = (s11: Complex): boolean => swrOf(s11) <= swrLimit;
  const best = bestOf(indices(points.length), (i) => -abs(points[i].s11));
  if (!isWithin(points[best].s11)) return null;
  const [low, high] = [points.slice(0, best + 1).reverse(), points.slice(best)].map((outward) => {
    const past = outward.findIndex(({ s11 }) => !isWithin(s11));
    return past < 0
      ? { edgeMhz: outward[outward.length - 1].frequencyMhz, isCutShort: true }
      : { edgeMhz: crossingMhz(outward[past - 1], outward[past], isWithin), isCutShort: false };
  });
  return {
    swrLimit,
    lowMhz: low.edgeMhz,
    highMhz: high.edgeMhz,
    widthMhz: high.edgeMhz - low.edgeMhz,
    isCutShort: low.isCutShort || high.isCutShort,
  };
}

/** Between two points the reflection runs nearly straight, which the SWR does not. */
function crossingMhz(inside: Reading, outside: Reading, isWithin: (s: Complex) => boolean): number {
  let share = 0;
  for (let step = 1; step <= BISECTIONS; step++) {
    const trial = share + 2 ** -step;
    if (isWithin(add(inside.s11, scale(subtract(outside.s11, inside.s11), trial)))) share = trial;
  }
  return inside.frequencyMhz + share * (outside.frequencyMhz - inside.frequencyMhz);
}
