import { clamp, indices } from '../../common/numbers.js';
import { capacitorOhm, inductorOhm, wavelengthMm } from '../../common/radio.js';
import type { Corrections } from '../calibration.js';
import { diodeCurve, type Curve, type Diode } from '../curves/curve.js';

/** A physical thing as a function of unknowns, each in standard deviations from its prior. */
export interface Prior<T> {
  readonly count: number;
  at(unknowns: Float64Array): T;
}

/** No soldered diode has less lead than this, though the nominal one has none. */
const USUAL_LEAD_NH = 0.3;
/** Past this a load is as good as open. */
const OPEN_OHM = 1400;

export const known = <T>(value: T): Prior<T> => ({ count: 0, at: () => value });

const around = (value: number, spread: number, unknown: number): number =>
  value * Math.exp(clamp(spread * unknown, -2, 2));

export const asSoldered = (diode: Diode): Diode => ({
  ...diode,
  leadNh: diode.leadNh || USUAL_LEAD_NH,
});

/** Long leads, and rods cut to suit them: what following the advice on trimming leaves. */
export const TRIMMED = { leadNh: 0.8, rodDeviations: -4 };

/** A working varicap. The spreads are about half of what ordinary parts differ by at most. */
export const varicapNear = (diode: Diode): Prior<Curve> => ({
  count: 6,
  at: (unknowns) =>
    diodeCurve({
      ...diode,
      junctionPf: around(diode.junctionPf, 0.1, unknowns[0]),
      junctionV: around(diode.junctionV, 0.04, unknowns[1]),
      exponent: around(diode.exponent, 0.07, unknowns[2]),
      packagePf: around(diode.packagePf, 0.3, unknowns[3]),
      leadNh: clamp(diode.leadNh + 0.2 * unknowns[4], -50, 50),
      resistanceOhm: around(diode.resistanceOhm, 0.25, unknowns[5]),
    }),
});

/**
 * A load that ignores its bias, with any reactance: X = 50 Ω·tan φ, so that a fit can pass through
 * an open circuit from either side.
 */
export const stuckNear = (reactanceOhm: number, frequencyMhz: number): Prior<Curve> => ({
  count: 2,
  at: ([turn, loss]) => {
    const angleRad = Math.atan(reactanceOhm / 50) + 0.3 * turn;
    const ohm = clamp(50 * Math.tan(angleRad), -OPEN_OHM, OPEN_OHM);
    const elastancePerPf = Math.max(ohm / capacitorOhm(1, frequencyMhz), 0);
    return {
      kind: 'points',
      elastancePerPf: [
        [0, elastancePerPf],
        [20, elastancePerPf],
      ],
      leadNh: clamp(ohm / inductorOhm(1, frequencyMhz), 0, 100),
      resistanceOhm: around(1, 0.7, loss),
      minV: 0,
      maxV: 20,
    };
  },
});

/** The unknowns of a build: the match's two parts, then each rod's three, the driven rod's first. */
const MATCH_UNKNOWNS = 2;
const ROD_UNKNOWNS = ['height', 'front', 'right'] as const;

const buildUnknownCount = (elementCount: number): number =>
  MATCH_UNKNOWNS + ROD_UNKNOWNS.length * (elementCount + 1);

const rodUnknown = (rod: number, part: (typeof ROD_UNKNOWNS)[number]): number =>
  MATCH_UNKNOWNS + ROD_UNKNOWNS.length * rod + ROD_UNKNOWNS.indexOf(part);

/** Rods cut to 0.5 mm and placed to 0.3 mm at 2.4 GHz, and a match of parts good to 4%. */
export function builtNearDrawing(elementCount: number, frequencyMhz: number): Prior<Corrections> {
  const heightMm = wavelengthMm(frequencyMhz) / 250;
  const placeMm = wavelengthMm(frequencyMhz) / 420;
  return {
    count: buildUnknownCount(elementCount),
    at: (unknowns) => ({
      rods: indices(elementCount + 1).map((k) => ({
        heightMm: heightMm * unknowns[rodUnknown(k, 'height')],
        frontMm: placeMm * unknowns[rodUnknown(k, 'front')],
        rightMm: placeMm * unknowns[rodUnknown(k, 'right')],
      })),
      match: { series: around(1, 0.04, unknowns[0]), shunt: around(1, 0.04, unknowns[1]) },
    }),
  };
}

/** The unknowns of {@link builtNearDrawing}, with only the parasitic rods' heights moved. */
export function withRodsAt(elementCount: number, deviations: number): number[] {
  const unknowns = indices(buildUnknownCount(elementCount)).map(() => 0);
  for (const k of indices(elementCount)) unknowns[rodUnknown(k + 1, 'height')] = deviations;
  return unknowns;
}
