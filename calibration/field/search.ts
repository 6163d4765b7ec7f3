import { bestOf, indices } from '../../common/numbers.js';
import type { Random } from '../../common/random.js';
import { descend, startAt, type Candidate } from './descent.js';
import type { Suspicion } from './faults.js';
import type { Elements } from './loads.js';
import { Predictor } from './predictor.js';
import type { Reading } from './readings.js';
import {
  bestOfEach,
  likelySuspects,
  openInstead,
  SUSPECTS_FITTED,
  type Inquiry,
  type Suspect,
} from './suspects.js';

/** In deviations of the priors. */
const START_SPREAD = 0.7;
const MAX_FAULTS = 3;
/** A fault is believed only if it lowers the score by this: odds of e¹⁵ to one. */
const FAULT_SCORE = 30;
/** Two explanations whose scores lie closer than this cannot be told apart. */
const CLOSE_SCORE = 10;
const ROUGH_GAIN = 4;

export interface Search<R extends Reading> extends Inquiry<R> {
  readonly random: Random;
  readonly randomStartCount: number;
  /** Called after each descent. */
  readonly onStep: () => void;
}

export interface Centre {
  readonly elements: Elements;
  /** The build's unknowns, if not the drawing's. */
  readonly build?: readonly number[];
}

export interface Explanation<R extends Reading> {
  readonly best: Candidate<R>;
  readonly believed: readonly Suspicion[];
  /** Other end points, of the same suppositions, that explain the readings about as well. */
  readonly rivals: readonly Candidate<R>[];
  /** A fault that the readings hint at, but cannot prove or tell from the one believed. */
  readonly hinted?: Suspect<R>;
}

/** The descents in a search that finds no fault. */
export const usualStepCount = (startCount: number): number => startCount + SUSPECTS_FITTED;

/**
 * The best explanation of the readings: a sound antenna fitted from several starts, and then one
 * fault after another for as long as each explains much more.
 * @param centres what the antenna may be near, each of which is started from
 */
export function explain<R extends Reading>(
  search: Search<R>,
  centres: readonly Centre[],
): Explanation<R> {
  const { instrument, sites, expansion, random } = search;
  const fit = (start: Candidate<R>, rivalScore?: number): Candidate<R> => {
    const end = descend(start, sites, ROUGH_GAIN, undefined, rivalScore);
    search.onStep();
    return end;
  };
  const start = ({ elements, build = [] }: Centre, spread = 0): Candidate<R> => {
    const predictor = new Predictor(instrument, expansion, elements);
    const antenna = new Float64Array(predictor.antennaCount).map(() => random.normal(spread));
    antenna.set(build);
    return startAt(predictor, sites, antenna);
  };
  const withRandomStarts = (ends: readonly Candidate<R>[]): Candidate<R>[] => {
    const { predictor, score } = bestOf(ends, (end) => -end.score);
    const { elements } = predictor;
    const more = indices(search.randomStartCount).map(() =>
      fit(start({ elements }, START_SPREAD), score),
    );
    return [...ends, ...more].sort((a, b) => a.score - b.score);
  };

  const believed: Suspicion[] = [];
  let hinted: Explanation<R>['hinted'];
  let ends = withRandomStarts(centres.map((centre) => fit(start(centre))));
  while (believed.length < MAX_FAULTS) {
    const [sound] = ends;
    const fitted = ({ suspicion, candidate }: Suspect<R>): Suspect<R> => ({
      suspicion,
      candidate: fit(candidate, sound.score),
    });
    const likely = bestOfEach(likelySuspects(search, sound, believed).map(fitted));
    const leader = likely.find(({ candidate }) => sound.score - candidate.score > CLOSE_SCORE);
    const suspects = bestOfEach([
      ...likely,
      ...(leader ? openInstead(search, sound, leader.suspicion).map(fitted) : []),
    ]);
    const [first, second] = [suspects.at(0), suspects.at(1)];
    if (!first) break;
    const lead = ends[0].score - first.candidate.score;
    if (lead < FAULT_SCORE) {
      if (lead > CLOSE_SCORE) hinted = first;
      break;
    }
    const isClose = second && second.candidate.score - first.candidate.score < CLOSE_SCORE;
    hinted = isClose ? second : undefined;
    believed.push(first.suspicion);
    ends = withRandomStarts([first.candidate]);
  }
  const [best, ...others] = ends;
  const rivals = others.filter(({ score }) => score - best.score < CLOSE_SCORE);
  return { best, believed, rivals, hinted };
}
