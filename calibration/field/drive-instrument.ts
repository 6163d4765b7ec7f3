// A radio that hears a robot as it drives. Fading and shadow are the same through every beam, and
// change little from one reading to the next, so what they will add to a level can partly be told
// from the levels before it. Only the rest is noise.

import { RAD_PER_DEG, wholeDeg, wrapDeg } from '../../common/angles.js';
import { dot, type ComplexVector } from '../../common/complex-matrix.js';
import { absSquared } from '../../common/complex.js';
import { clamp, indices, sum, toDb } from '../../common/numbers.js';
import { headingBy, HeadingSearch, HEADINGS_DEG, type Response } from './heading-search.js';
import type { AimedSite, Instrument, Observer, Rows, Site } from './instrument.js';
import { DB_PER_LOG, gainDb, levelOf, MIN_NOISE_DB, tap, tapsAround } from './level.js';
import type { Circuit } from './response.js';
import { averaged, centred, convolved, type Filter } from './series-filter.js';
import type { TurningReading } from './stretches.js';

const HEADING_SPREAD_DEG = 20;
const FIX_LATE_S = { usual: 0.2, spread: 0.4 };
/** Of the site's position, and of the part of the fixes' error that lasts the whole lap. */
const OFFSET_SPREAD_M = 1.5;
const USUAL_RANGE_M = 30;
/** The reflections' power over the direct ray's, and the spreads of its log: in all, and from each side. */
const REFLECTED = { usual: 0.03, spread: 1.5, sideSpread: 0.8 };
/** Of the log of an average's weight, and of the share of a level that comes a reading early or late. */
const [WEIGHT_SPREAD, SLIP_SPREAD] = [0.4, 0.2];

/** The instrument's own unknowns. Those of the reflections from each side come last. */
const OWN = { heading: 0, late: 1, east: 2, north: 3, weight: 4, early: 5, slow: 6, reflected: 7 };
const FIRST_SIDE = 8;

/** How the levels of one drive follow the beam, and how their noise follows its own past. */
export interface Link {
  readonly response: Response;
  /** What makes the noise white. Its terms sum to 0, which takes out the unknown level. */
  readonly whitening: Filter;
  /** How much a reading counts, if not as much as any other. */
  readonly weights?: ReadonlyMap<TurningReading, number>;
}

const circles = new WeakMap<Circuit, ComplexVector[]>();

/** Feeds a search with a site's readings. Each direction from the antenna is taken to 2°. */
export function searched(search: HeadingSearch, site: AimedSite<TurningReading>): HeadingSearch {
  const { circuit, readings, currentsA } = site;
  const taps = circles.get(circuit) ?? tapsAround(circuit, 180);
  circles.set(circuit, taps);
  const gainsDb = new Float64Array(HEADINGS_DEG.length);
  readings.forEach(({ bearingDeg, rssiDbm }, n) => {
    for (let h = 0; h < gainsDb.length; h++)
      gainsDb[h] = gainDb(taps[wholeDeg(bearingDeg - HEADINGS_DEG[h]) >> 1], currentsA[n]);
    search.add(gainsDb, rssiDbm);
  });
  return search;
}

function observer(
  link: Link,
  guessDeg: number,
  rays: readonly ComplexVector[],
): Observer<TurningReading> {
  const count = FIRST_SIDE + rays.length;
  const headingDeg = (own: Float64Array): number =>
    guessDeg + HEADING_SPREAD_DEG * own[OWN.heading];
  /** The slopes of the azimuth in the first four unknowns. */
  const turnsDeg = ({ bearingDeg, rateDegPerS, rangeM }: TurningReading): number[] => {
    const offsetDeg = OFFSET_SPREAD_M / (rangeM ?? USUAL_RANGE_M) / RAD_PER_DEG;
    return [
      -HEADING_SPREAD_DEG,
      FIX_LATE_S.spread * rateDegPerS,
      offsetDeg * Math.cos(bearingDeg * RAD_PER_DEG),
      -offsetDeg * Math.sin(bearingDeg * RAD_PER_DEG),
    ];
  };
  const sharesOf = (own: Float64Array): number[] =>
    rays.map((_, m) => {
      const log =
        REFLECTED.spread * own[OWN.reflected] + REFLECTED.sideSpread * own[FIRST_SIDE + m];
      return (REFLECTED.usual / rays.length) * Math.exp(clamp(log, -20, 20));
    });
  return {
    count,
    azimuthDeg: (_, own, reading) =>
      turnsDeg(reading).reduce(
        (deg, turnDeg, i) => deg + turnDeg * own[i],
        reading.bearingDeg + FIX_LATE_S.usual * reading.rateDegPerS - guessDeg,
      ),
    comparer(_, own, isDifferentiated) {
      const shares = sharesOf(own);
      return (reading, output, outputPerDeg, currentsA) => {
        // As the robot moves, the phases of its reflections turn, and on average only their power counts.
        const echoes = rays.map((ray, m) => shares[m] * absSquared(dot(ray, currentsA)));
        const echoed = sum(echoes);
        const { gainDb, power, byOutput, dbPerDeg } = levelOf(output, outputPerDeg, echoed);
        if (!isDifferentiated) return [{ residual: gainDb, byOutput, byOwn: [] }];
        const byOwn = turnsDeg(reading).map((deg, i): [number, number] => [i, deg * dbPerDeg]);
        byOwn.push([OWN.reflected, (DB_PER_LOG * REFLECTED.spread * echoed) / power]);
        echoes.forEach((echo, m) =>
          byOwn.push([FIRST_SIDE + m, (DB_PER_LOG * REFLECTED.sideSpread * echo) / power]),
        );
        return [{ residual: gainDb, byOutput, byOwn }];
      };
    },
    whiten: (site, own, rows) => whiten(link, site, own, rows),
    findings: (own) => ({
      headingDeg: wrapDeg(headingDeg(own)),
      reflectedDb: toDb(sum(sharesOf(own))),
    }),
  };
}

const leadCountOf = ({ response, whitening }: Link): number => response.delay + whitening.length;

/** Puts the predicted gains through the radio's response, takes off the levels, and whitens what is left. */
function whiten(
  link: Link,
  site: Site<TurningReading>,
  own: Float64Array,
  { residuals, jacobian }: Rows,
): void {
  const { response, whitening } = link;
  const [leadCount, length] = [leadCountOf(link), residuals.length];
  const isAveraged = response.weight < 1;
  const weight = isAveraged ? response.weight * Math.exp(WEIGHT_SPREAD * own[OWN.weight]) : 1;
  const at = (delay: number, share: number): number[] =>
    indices(response.delay + 2).map((k) => (k === delay ? share : 0));
  const slip = (delay: number): number[] =>
    delay < 0 ? at(0, 0) : at(delay, SLIP_SPREAD).with(response.delay, -SLIP_SPREAD);
  const [early, slow] = [slip(response.delay - 1), slip(response.delay + 1)];
  const timing = at(response.delay, 1).map(
    (share, k) => share + own[OWN.early] * early[k] + own[OWN.slow] * slow[k],
  );
  const filtered = (values: Float64Array, taps: Filter, width = 1): Float64Array =>
    convolved(convolved(values, taps, width), whitening, width);

  // A stretch's average starts from its mean gain.
  const gainsDb = centred(residuals);
  const averagesDb = averaged(gainsDb, weight);
  const levelsDb = whitenedLevels(link, site);
  const counts = site.readings.slice(leadCount).map((one) => link.weights?.get(one) ?? 1);
  filtered(averagesDb, timing).forEach((db, n) => (residuals[n] = counts[n] * db - levelsDb[n]));
  if (!jacobian) return;
  const width = jacobian.length / length;
  const rows = filtered(
    isAveraged ? averaged(centred(jacobian, width), weight, width) : jacobian,
    timing,
    width,
  );
  const gapsDb = gainsDb.map((db, n) => db - (n > 0 ? averagesDb[n - 1] : 0));
  const byWeight = averaged(gapsDb, weight).map((db) => (isAveraged ? WEIGHT_SPREAD * db : 0));
  const columns = [
    filtered(byWeight, timing),
    ...[early, slow].map((taps) => filtered(averagesDb, taps)),
  ];
  const first = width - own.length + OWN.weight;
  counts.forEach((count, n) => {
    columns.forEach((column, i) => (rows[n * width + first + i] = column[n]));
    for (let i = n * width; i < (n + 1) * width; i++) jacobian[i] = count * rows[i];
  });
}

function whitenedLevels(link: Link, { readings }: Site<TurningReading>): Float64Array {
  const leadCount = leadCountOf(link);
  const levelsDbm = Float64Array.from(
    readings.slice(link.response.delay + 1),
    (one) => one.rssiDbm,
  );
  return convolved(levelsDbm, link.whitening).map(
    (db, n) => db * (link.weights?.get(readings[leadCount + n]) ?? 1),
  );
}

/** @param headingDeg near enough to start from. Without it, each aim searches for one. */
export const driveInstrument = (link: Link, headingDeg?: number): Instrument<TurningReading> => ({
  parts: 1,
  minNoise: MIN_NOISE_DB,
  leadCount: leadCountOf(link),
  scatter: (site) => Array.from(whitenedLevels(link, site), (db) => -db),
  tap,
  aim(sites) {
    const found = (): number =>
      headingBy(sites.reduce(searched, new HeadingSearch([link.response])).chances).headingDeg;
    return observer(link, headingDeg ?? found(), tapsAround(sites[0].circuit));
  },
});
