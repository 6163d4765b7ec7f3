import { bestOf, indices, sum } from '../../../common/numbers.js';
import { NEARLY_ALL, type Heard } from './lag.js';
import { isTelling, scoreResponses, type Response } from './response-fit.js';

/** A level that ignores the beam, and one that hardly shows it, as when it is capped. */
const DEAF: readonly Response[] = [
  { weight: 0, delay: 0 },
  { weight: 1, delay: 0, swing: 0.15 },
];
const PROMPT: Response = { weight: 1, delay: 0 };
const WEIGHTS = [0.7, 0.5, 0.35, 0.25, 0.18, 0.125, 0.09, 0.06, 0.04];
const DELAYS = [1, 2, 3, 4, 5, 6, 8, 10];
const DELAYED_WEIGHTS = [1, 0.5, 0.25, 0.125];
const ANY: readonly Response[] = [
  ...DEAF,
  PROMPT,
  ...WEIGHTS.map((weight) => ({ weight, delay: 0 })),
  ...DELAYS.flatMap((delay) => DELAYED_WEIGHTS.map((weight) => ({ weight, delay }))),
];

const logPriorOf = ({ weight, delay, swing }: Response): number =>
  weight === 0
    ? -2
    : (swing || weight < 1 ? -4 : 0) + (weight < 0.1 ? -2 : 0) + (delay > 0 ? -6 : 0);

/** The robot is taken to stay at one azimuth for a run of this many readings, and no longer than this. */
const RUN = { count: 32, lengthS: 6, leastCount: 8, tellingCount: 16 };
const SCORED_EVERY = 4;
/** No response falls further behind than this log of odds, and each run leaves this share of the earlier ones. */
const [MOST_ODDS, MEMORY] = [18, 0.9];
const SURE_SHARE = 0.99;
/** In fewer readings, a long average may not have shown itself. */
const DEAF_AFTER = 48;
/** Another response is taken up once it is this many times as likely. */
const SWITCH_ODDS = 10;

/** Whether the level follows the beam. */
export type Answer = 'unknown' | 'follows' | 'deaf';

/** Learns how a level averages and how late it comes, from runs of readings through unlike beams. */
export class ResponseLearner {
  response = PROMPT;
  answer: Answer = 'unknown';
  /** The share of the belief that lies near `response`. */
  confidence = 0;
  /** The level is likelier to show a little of the beam than none. */
  isFaint = false;
  readonly #responses: readonly Response[];
  readonly #earlierCount: number;
  /** Logs of the odds, before this run and with it. */
  #past: number[];
  #present: number[];
  /** The run, after the readings whose beams a delayed level may still show. */
  #readings: Heard[] = [];
  #first = 0;
  #count = 0;
  #runS = 0;

  /** @param isPrompt any lag has been undone, so the only question is whether the level follows */
  constructor(isPrompt: boolean) {
    this.#responses = isPrompt ? [...DEAF, PROMPT] : ANY;
    this.#earlierCount = Math.max(...this.#responses.map(({ delay }) => delay));
    this.#past = this.#present = this.#responses.map(logPriorOf);
    this.#conclude();
  }

  add(reading: Heard, stepS: number): void {
    this.#readings.push(reading);
    this.#runS += stepS;
    this.#count++;
    const count = this.#readings.length - this.#first;
    if (count < RUN.leastCount || count % SCORED_EVERY !== 0) return;
    const goesOn = isTelling(this.#readings.slice(-Math.min(count, RUN.tellingCount)));
    if (goesOn) this.#score();
    if (!goesOn || count >= RUN.count || this.#runS > RUN.lengthS) this.#endRun(goesOn);
  }

  #score(): void {
    if (this.confidence > SURE_SHARE && this.response.weight === 1) {
      // A radio that is known to answer at once, and still does, is not worth scoring in full.
      const [known, ...deaf] = scoreResponses(this.#readings, this.#first, [
        this.response,
        ...DEAF,
      ]);
      if (known > Math.max(...deaf)) return;
    }
    const scores = scoreResponses(this.#readings, this.#first, this.#responses);
    const logs = scores.map((score, i) => {
      const prior = logPriorOf(this.#responses[i]);
      return prior + MEMORY * (this.#past[i] - prior) + score;
    });
    const best = Math.max(...logs);
    this.#present = logs.map((log) => Math.max(log - best, -MOST_ODDS));
    this.#conclude();
  }

  #endRun(wasTelling: boolean): void {
    const isScored = this.#present !== this.#past;
    this.#past = this.#present;
    // Readings that no score has used may begin the next run.
    const keptCount = wasTelling || isScored ? 0 : RUN.leastCount - SCORED_EVERY;
    this.#readings = this.#readings.slice(-(this.#earlierCount + keptCount || 1));
    this.#first = Math.max(this.#readings.length - keptCount, 0);
    this.#runS = 0;
  }

  #conclude(): void {
    const responses = this.#responses;
    const odds = this.#present.map((log) => Math.exp(log));
    const total = sum(odds);
    const deafShare = sum(odds.slice(0, DEAF.length)) / total;
    this.isFaint = odds[1] > odds[0];
    if (deafShare < 1 - SURE_SHARE) this.answer = 'follows';
    else if (deafShare > SURE_SHARE && this.#count >= DEAF_AFTER) this.answer = 'deaf';
    else if (this.answer === 'deaf' && deafShare < 0.5) this.answer = 'unknown';
    const live = indices(responses.length).slice(DEAF.length);
    const near = ({ weight, delay }: Response): number[] =>
      live.filter(
        (i) =>
          responses[i].delay === delay && Math.abs(Math.log(responses[i].weight / weight)) < 0.5,
      );
    const shareOf = (response: Response): number => sum(near(response).map((i) => odds[i])) / total;
    const best = responses[bestOf(live, (i) => odds[i])];
    const isKept = deafShare > 0.5 || shareOf(best) < SWITCH_ODDS * shareOf(this.response);
    const centre = isKept ? this.response : best;
    this.confidence = shareOf(centre);
    if (deafShare > 0.5) return;
    const logWeight = sum(near(centre).map((i) => odds[i] * Math.log(responses[i].weight)));
    const weight = Math.exp(logWeight / total / this.confidence);
    this.response = { ...centre, weight: weight > NEARLY_ALL ? 1 : weight };
  }
}
