import { wrapDeg } from '../../common/angles.js';
import { dot, zeroVector, type ComplexVector } from '../../common/complex-matrix.js';
import { absSquared, multiply } from '../../common/complex.js';
import { bestOf, clamp, indices, mean, median, sum, toDb } from '../../common/numbers.js';
import type { AimedSite, Instrument, Observer } from './instrument.js';
import { DB_PER_LOG, gainDb, levelOf, MIN_NOISE_DB, tap, tapsAround } from './level.js';
import type { LinkReading } from './readings.js';

const HEADING_STEP_DEG = 6;
const HEADING_SPREAD_DEG = 20;
/** How well the bearing of a parked robot is known. */
const BEARING_SPREAD_DEG = 1;
const LEVEL_SPREAD_DB = 10;
/** While the heading is looked for, no reading counts as further off than this. */
const MAX_RESIDUAL_DB = 8;
/** Enough to tell one heading from the next. */
const READINGS_TO_AIM = 100;
/** The natural log of a late echo's power lies about this far from that of the early ones. */
const ECHO_SPREAD = 1.2;
/** Each ray has a field's two parts, and the power of its late echo. */
const UNKNOWNS_A_RAY = 3;

/** The level that an isotropic antenna would have read, by each of a site's first readings. */
function levelsDbm(site: AimedSite<LinkReading>, headingDeg: number): number[] {
  const weights = tap(site.circuit, site.readings[0].bearingDeg - headingDeg);
  return site.readings
    .slice(0, READINGS_TO_AIM)
    .map(({ rssiDbm }, n) => rssiDbm - gainDb(weights, site.currentsA[n]));
}

function likelyHeadingDeg(sites: readonly AimedSite<LinkReading>[]): number {
  const middlesDbm = sites.map(({ readings }) => median(readings.map(({ rssiDbm }) => rssiDbm)));
  const roughness = (headingDeg: number): number =>
    sum(
      sites.map((site, s) => {
        const levels = levelsDbm(site, headingDeg).map((dbm) =>
          clamp(dbm, middlesDbm[s] - 40, middlesDbm[s] + 30),
        );
        const middle = mean(levels);
        return sum(levels.map((dbm) => Math.min(Math.abs(dbm - middle), MAX_RESIDUAL_DB)));
      }),
    );
  const headings = indices(360 / HEADING_STEP_DEG).map((i) => i * HEADING_STEP_DEG);
  return bestOf(headings, (headingDeg) => -roughness(headingDeg));
}

/** The unknowns are the heading, each site's level and the error in its bearing, and then each site's rays. */
function aim(sites: readonly AimedSite<LinkReading>[], share: number): Observer<LinkReading> {
  const guessDeg = likelyHeadingDeg(sites);
  const levels = sites.map((site) => median(levelsDbm(site, guessDeg)));
  const headingDeg = (own: Float64Array): number => guessDeg + HEADING_SPREAD_DEG * own[0];
  const rays = sites.map(({ circuit }) => (share > 0 ? tapsAround(circuit) : []));
  const rayCount = rays[0].length;
  const firstOf = (s: number, ray = 0): number =>
    1 + 2 * sites.length + UNKNOWNS_A_RAY * (s * rayCount + ray);
  const fieldSpread = Math.sqrt(share / rayCount / 2);
  return {
    count: firstOf(sites.length),
    azimuthDeg: (s, own, { bearingDeg }) =>
      bearingDeg + BEARING_SPREAD_DEG * own[2 + 2 * s] - headingDeg(own),
    reflectedTap(s, own): ComplexVector {
      const total = zeroVector(sites[s].circuit.impedanceOhm.size);
      rays[s].forEach(({ re, im }, m) => {
        const [a, b] = own.subarray(firstOf(s, m));
        re.forEach((_, k) => {
          total.re[k] += fieldSpread * (a * re[k] - b * im[k]);
          total.im[k] += fieldSpread * (a * im[k] + b * re[k]);
        });
      });
      return total;
    },
    comparer(s, own, isDifferentiated) {
      const levelDbm = levels[s] + LEVEL_SPREAD_DB * own[1 + 2 * s];
      const echoShares = rays[s].map(
        (_, m) => (share / rayCount / 2) * Math.exp(ECHO_SPREAD * own[firstOf(s, m) + 2]),
      );
      return ({ rssiDbm }, output, outputPerDeg, currentsA) => {
        const fields = rays[s].map((ray) => dot(ray, currentsA));
        const echoes = fields.map((field, m) => echoShares[m] * absSquared(field));
        const { gainDb, power, byOutput, dbPerDeg } = levelOf(output, outputPerDeg, sum(echoes));
        const residual = levelDbm + gainDb - rssiDbm;
        if (!isDifferentiated) return [{ residual, byOutput, byOwn: [] }];
        const byOwn: [number, number][] = [
          [0, -HEADING_SPREAD_DEG * dbPerDeg],
          [1 + 2 * s, LEVEL_SPREAD_DB],
          [2 + 2 * s, BEARING_SPREAD_DEG * dbPerDeg],
        ];
        fields.forEach((field, m) => {
          const [first, { re, im }] = [firstOf(s, m), multiply(byOutput, field)];
          byOwn.push(
            [first, fieldSpread * re],
            [first + 1, -fieldSpread * im],
            [first + 2, (DB_PER_LOG * ECHO_SPREAD * echoes[m]) / power],
          );
        });
        return [{ residual, byOutput, byOwn }];
      };
    },
    findings: (own) => ({
      headingDeg: wrapDeg(headingDeg(own)),
      ...(share > 0 && { reflectedDb: toDb(share) }),
    }),
  };
}

/**
 * A radio that hears a parked robot: RSSI = level + realized gain toward bearing − heading.
 * @param reflectedShare the expected power of each site's reflections over that of its direct ray
 */
export const linkInstrument = (reflectedShare = 0): Instrument<LinkReading> => ({
  parts: 1,
  minNoise: MIN_NOISE_DB,
  scatter({ readings }) {
    const middleDbm = median(readings.map(({ rssiDbm }) => rssiDbm));
    return readings.map(({ rssiDbm }) => middleDbm - rssiDbm);
  },
  tap,
  aim: (sites) => aim(sites, reflectedShare),
});
