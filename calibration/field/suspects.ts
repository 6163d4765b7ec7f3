import { Load } from '../curves/load.js';
import { descend, startAt, type Candidate } from './descent.js';
import type { Expansion } from './expansion.js';
import { keyOf, OPEN_LOAD_OHM, supposing, suspicions, type Suspicion } from './faults.js';
import { fewerOf, type Instrument, type Site } from './instrument.js';
import { Predictor } from './predictor.js';
import type { Reading } from './readings.js';

export const SUSPECTS_FITTED = 4;
/** Enough for a few steps to tell a true suspicion from a false one. */
const READINGS_TO_TRY = 100;
/** Over the air, enough to rank them with no step at all. */
const READINGS_TO_RANK = 300;

export interface Suspect<R extends Reading> {
  readonly suspicion: Suspicion;
  readonly candidate: Candidate<R>;
}

export interface Inquiry<R extends Reading> {
  readonly instrument: Instrument<R>;
  readonly sites: readonly Site<R>[];
  readonly expansion: Expansion;
  readonly seesDirection: boolean;
}

const byScore = <R extends Reading>(suspects: readonly Suspect<R>[]): Suspect<R>[] =>
  suspects.toSorted((a, b) => a.candidate.score - b.candidate.score);

/** The best first, and each suspicion once. */
export function bestOfEach<R extends Reading>(suspects: readonly Suspect<R>[]): Suspect<R>[] {
  const sorted = byScore(suspects);
  const keys = sorted.map(({ suspicion }) => keyOf(suspicion));
  return sorted.filter((_, i) => keys.indexOf(keys[i]) === i);
}

/** The few further faults, of all that could be, that are worth a whole fit; each with its start. */
export function likelySuspects<R extends Reading>(
  { instrument, sites, expansion, seesDirection }: Inquiry<R>,
  best: Candidate<R>,
  believed: readonly Suspicion[],
): Suspect<R>[] {
  const { elements } = best.predictor;
  const [{ frequencyMhz }] = sites;
  const predictorFor = (suspicion: Suspicion): Predictor<R> =>
    new Predictor(instrument, expansion, supposing(elements, suspicion, frequencyMhz));
  const all = suspicions(elements.lines.length, believed, seesDirection);
  const screened = seesDirection ? fewerOf(sites, READINGS_TO_RANK, instrument.leadCount) : sites;
  let fresh = bestOfEach(
    all.map((suspicion) => ({ suspicion, candidate: startAt(predictorFor(suspicion), screened) })),
  );
  // At the feed, ordinary errors in the match hide any fault until a few steps have taken them up.
  if (!seesDirection) {
    const few = fewerOf(sites, READINGS_TO_TRY);
    fresh = byScore(fresh.map((one) => ({ ...one, candidate: descend(one.candidate, few, 0, 1) })));
  }

  // A fit that takes a stuck element for sound has flattened its curve, near the right reactance.
  const { curves } = best.predictor.calibration(best.unknowns);
  const moving = new Set(all.flatMap((one) => (one.kind === 'stuck' ? one.elements : [])));
  const flattened = [...moving].map((k): Suspect<R> => {
    const nearOhm = new Load(curves[k], frequencyMhz).reactanceOhm(10);
    const suspicion = { kind: 'stuck', elements: [k], nearOhm } as const;
    const predictor = predictorFor(suspicion);
    const antenna = best.predictor.withElementReset(
      best.unknowns,
      k,
      predictor.elements.priors[k].count,
    );
    return { suspicion, candidate: startAt(predictor, sites, antenna) };
  });
  return [...byScore(flattened).slice(0, 1), ...fresh.slice(0, SUSPECTS_FITTED - 1)];
}

/**
 * An element that seems stuck may be open. A fit that took it for sound has then bent the rods to
 * suit, and no descent leads from there to an open, so that has a start of its own.
 */
export function openInstead<R extends Reading>(
  { instrument, sites, expansion }: Inquiry<R>,
  { predictor }: Candidate<R>,
  found: Suspicion,
): Suspect<R>[] {
  if (found.kind !== 'stuck' || found.nearOhm === OPEN_LOAD_OHM) return [];
  const suspicion = { ...found, nearOhm: OPEN_LOAD_OHM };
  const elements = supposing(predictor.elements, suspicion, sites[0].frequencyMhz);
  return [{ suspicion, candidate: startAt(new Predictor(instrument, expansion, elements), sites) }];
}
