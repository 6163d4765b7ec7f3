// Each kind of reading is searched with a simple instrument. What the search leaves unexplained
// then shows what a fuller one should be.

import { clamp, fromDb, indices, sum } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { checkCoverage, checkSites } from './coverage.js';
import { descend, startAt, type Candidate } from './descent.js';
import { driveInstrument, searched, type Link } from './drive-instrument.js';
import { fadingModelOf, STEPPING } from './fading-model.js';
import { FEED_INSTRUMENT } from './feed-instrument.js';
import { HeadingSearch, likeliestResponse } from './heading-search.js';
import { sitesOf, type Instrument, type Site } from './instrument.js';
import { linkInstrument } from './link-instrument.js';
import { Posterior } from './posterior.js';
import type { Predictor } from './predictor.js';
import type { DriveReading, FeedReading, FieldMethod, LinkReading, Reading } from './readings.js';
import { repeatsOf, type Repeats } from './repeats.js';
import { seriesOf, stretchesOf, type TurningReading } from './stretches.js';

/** With more sites than this, reflections average out, and are too many to solve for. */
const MAX_REFLECTING_SITES = 12;
const REFLECTED_DB = { first: -12, least: -36, most: 0 };
const REFLECTION_ROUNDS = 3;
/** A few sites tell the strength of reflections only to a factor of two, and too little is the worse error. */
const REFLECTION_MARGIN = 2;
/** The radio's response is searched for with a heading for each this many readings, as a miswired ring needs. */
const READINGS_A_HEADING = 400;

export interface Approach<R extends Reading> {
  readonly method: FieldMethod;
  readonly instrument: Instrument<R>;
  readonly sites: readonly Site<R>[];
  /** The search for the right valley needs no more readings than this. */
  readonly searchCount: number;
  readonly randomStartCount: number;
  /** Readings that differ only in their fading. */
  readonly repeats?: Repeats;
  /** The search's end, through the fuller instrument. */
  refined(best: Candidate<R>): Candidate<R>;
}

/** A predictor of the antenna as it is believed to be now. */
export type Believed = <R extends Reading>(instrument: Instrument<R>) => Predictor<R>;

const through = <R extends Reading>(
  instrument: Instrument<R>,
  { predictor, unknowns }: Candidate<R>,
  sites: readonly Site<R>[],
): Candidate<R> =>
  startAt(predictor.through(instrument), sites, unknowns.subarray(0, predictor.antennaCount));

function stationary<R extends Reading>(
  method: FieldMethod,
  instrument: Instrument<R>,
  readings: readonly R[],
): Approach<R> {
  const sites = sitesOf(new Random(1).shuffled(readings));
  checkCoverage(method, readings);
  checkSites(sites);
  return {
    method,
    instrument,
    sites,
    searchCount: 600,
    randomStartCount: 4,
    refined: (best) => best,
  };
}

export const atFeed = (readings: readonly FeedReading[]): Approach<FeedReading> =>
  stationary('feed', FEED_INSTRUMENT, readings);

/** How strong the reflections are is learnt by MacKay's rule: share · Σz² / Σ(1 − variance of z). */
export function parked(readings: readonly LinkReading[]): Approach<LinkReading> {
  const approach = { ...stationary('link', linkInstrument(), readings), randomStartCount: 2 };
  const { sites } = approach;
  if (sites.length > MAX_REFLECTING_SITES) return approach;
  const refined = (found: Candidate<LinkReading>): Candidate<LinkReading> => {
    let [best, share] = [found, fromDb(REFLECTED_DB.first)];
    for (let round = 0; round < REFLECTION_ROUNDS; round++) {
      best = descend(through(linkInstrument(share), best, sites), sites, 5);
      const [rays, variances] = [best.unknowns, new Posterior(best, sites).variances()].map(
        (all) => [...all.slice(found.predictor.count)],
      );
      const factor = sum(rays.map((z) => z * z)) / sum(variances.map((one) => 1 - one));
      const next = clamp(share * factor, fromDb(REFLECTED_DB.least), fromDb(REFLECTED_DB.most));
      if (!(Math.abs(Math.log(next / share)) > 0.3)) break;
      share = next;
    }
    return through(linkInstrument(REFLECTION_MARGIN * share), best, sites);
  };
  return { ...approach, refined };
}

export function driving(
  readings: readonly DriveReading[],
  believed: Believed,
): Approach<TurningReading> {
  const series = seriesOf(readings);
  checkCoverage('drive', series.flat());
  const blocks = series.flatMap((run) =>
    indices(Math.ceil(run.length / READINGS_A_HEADING)).map((i) => ({
      frequencyMhz: run[0].frequencyMhz,
      readings: run.slice(i * READINGS_A_HEADING, (i + 1) * READINGS_A_HEADING),
    })),
  );
  const solved = believed<TurningReading>(linkInstrument()).solved(blocks, new Float64Array(0));
  const response = likeliestResponse(solved.map((site) => searched(new HeadingSearch(), site)));
  const stepping = { response, whitening: STEPPING };
  const steps = driveInstrument(stepping);
  const sites = stretchesOf(series, steps.leadCount ?? 0);
  const rows = sites.flatMap((site) => site.readings.slice(steps.leadCount));
  checkCoverage('drive', rows);
  const linkBy = ({ residuals }: Candidate<TurningReading>): Link => {
    const { whitening, weights } = fadingModelOf(residuals);
    return { response, whitening, weights: new Map(rows.map((row, n) => [row, weights[n]])) };
  };
  return {
    method: 'drive',
    instrument: driveInstrument(linkBy(startAt(believed(steps), sites))),
    sites,
    searchCount: 700,
    // Bearings all round leave few false minima.
    randomStartCount: 1,
    repeats: repeatsOf(sites, steps.leadCount ?? 0, response.delay),
    refined(found) {
      const { headingDeg } = found.predictor.findings(found.unknowns);
      const at = (link: Link): Candidate<TurningReading> =>
        through(driveInstrument(link, headingDeg), found, sites);
      return at(linkBy(at(stepping)));
    },
  };
}
