import { dot, zeroVector, type ComplexVector } from '../../common/complex-matrix.js';
import {
  abs,
  add,
  angleRad,
  complex,
  conjugate,
  multiply,
  ONE,
  polar,
  scale,
  subtract,
  type Complex,
} from '../../common/complex.js';
import { clamp, mean, median, toDb } from '../../common/numbers.js';
import type { AimedSite, Comparison, Instrument, Observer } from './instrument.js';
import type { FeedReading } from './readings.js';
import type { Circuit } from './response.js';

/** The cable's loss and phase, then the two parts of the directivity. */
const UNKNOWNS_A_SITE = 4;
const CABLE_SPREAD = 1;
/** What a connector, or an analyser's imperfect calibration, adds to every reading. */
const DIRECTIVITY_SPREAD = 0.01;

/** The power-wave reflection is 1 − 2·R_radio·I₀, and a lossless match only turns its phase. */
function tap({ impedanceOhm, radioOhm }: Circuit): ComplexVector {
  const weights = zeroVector(impedanceOhm.size);
  weights.re[0] = -2 * radioOhm.re;
  return weights;
}

/** The round trip along the cable, from a sum that no one outlier can sway. */
function guessCable({ circuit, readings, currentsA }: AimedSite<FeedReading>): Complex {
  const reflections = currentsA.map((currents) => add(ONE, dot(tap(circuit), currents)));
  const turn = readings
    .map(({ s11 }, n) => scale(multiply(s11, conjugate(reflections[n])), 1 / Math.max(abs(s11), 1)))
    .reduce(add, complex(0));
  const share = median(readings.map(({ s11 }) => abs(s11))) / median(reflections.map(abs));
  return polar(clamp(share || 1, 0.01, 1.2), angleRad(turn));
}

function observer(cables: readonly Complex[]): Observer<FeedReading> {
  const cableAt = (site: number, own: Float64Array): Complex => {
    const [loss, turn] = own.subarray(UNKNOWNS_A_SITE * site);
    return multiply(cables[site], polar(Math.exp(CABLE_SPREAD * loss), CABLE_SPREAD * turn));
  };
  return {
    count: UNKNOWNS_A_SITE * cables.length,
    azimuthDeg: () => 0,
    comparer(site, own) {
      const first = UNKNOWNS_A_SITE * site;
      const cable = cableAt(site, own);
      const directivity = scale(complex(own[first + 2], own[first + 3]), DIRECTIVITY_SPREAD);
      const forImaginary = complex(cable.im, -cable.re);
      return ({ s11 }, output): Comparison[] => {
        const seen = multiply(cable, add(ONE, output));
        const residual = subtract(add(seen, directivity), s11);
        const byOwn = (loss: number, turn: number, at: number): Comparison['byOwn'] => [
          [first, CABLE_SPREAD * loss],
          [first + 1, CABLE_SPREAD * turn],
          [first + at, DIRECTIVITY_SPREAD],
        ];
        return [
          { residual: residual.re, byOutput: cable, byOwn: byOwn(seen.re, -seen.im, 2) },
          { residual: residual.im, byOutput: forImaginary, byOwn: byOwn(seen.im, seen.re, 3) },
        ];
      };
    },
    findings: (own) => ({ cableLossDb: -mean(cables.map((_, s) => toDb(abs(cableAt(s, own))))) }),
  };
}

/** An analyser in the radio's place: S11 = cable·Γ + directivity. */
export const FEED_INSTRUMENT: Instrument<FeedReading> = {
  parts: 2,
  minNoise: 5e-4,
  scatter({ readings }) {
    const re = median(readings.map(({ s11 }) => s11.re));
    const im = median(readings.map(({ s11 }) => s11.im));
    return readings.flatMap(({ s11 }) => [re - s11.re, im - s11.im]);
  },
  tap,
  aim: (sites) => observer(sites.map(guessCable)),
};
