// A procedure sets a bias state and wants its level. Through a radio that averages or holds, the
// next reading is mostly of the state before. So the radio is tested first, and then waited for.

import type { Bias } from '../../../calibration/procedures/take-readings.js';
import type { SignalSource } from '../../../calibration/signal-source.js';
import type { Clock } from '../../../common/clock.js';
import { roundTo } from '../../../common/numbers.js';
import { INSTANT, responseS, weightOf } from '../../tracking/lag/lag.js';
import type { Renewal } from '../../tracking/lag/step-fit.js';
import { POSTED_STEP_S, ReadingClock } from '../../tracking/reading-clock.js';

/** An average is read until this much of it is new. Rounding to whole dBm then costs about 0.6 dB. */
const NEW_SHARE = 0.65;
/** A renewal that comes before this share of its period is partly of the state before. */
const WHOLE_SHARE = 0.65;

export interface LinkParts {
  readonly source: SignalSource;
  readonly bias: Bias;
  readonly clock: Clock;
  readonly signal?: AbortSignal;
}

/** Reads the level of one bias state after another from a parked robot, through a known lag. */
export class LinkReader {
  lag = INSTANT;
  readonly #times = new ReadingClock();

  constructor(
    readonly parts: LinkParts,
    private readonly onReading?: () => void,
  ) {}

  async set(volts: readonly number[]): Promise<void> {
    const { bias, clock, signal } = this.parts;
    await bias.set(volts);
    await clock.sleep(bias.settlingMs, signal);
  }

  /** Sets a state, and gives its level: undefined if nothing was heard. */
  async readThrough(volts: readonly number[], newShare?: number): Promise<number | undefined> {
    await this.set(volts);
    return this.read(newShare);
  }

  /**
   * The level of the state that has just settled: x = Σ(y − (1 − w) · the last y) / Σw, over its renewals.
   * @param newShare how much of an average is to be of this state
   */
  async read(newShare = NEW_SHARE): Promise<number | undefined> {
    if (this.lag.holdS + this.lag.averagingS === 0) return this.#afterDelay();
    let [totalDb, totalWeight] = [0, 0];
    for await (const { lastDbm, rssiDbm, stepS } of this.renewals()) {
      const weight = weightOf(this.lag, stepS);
      totalDb += rssiDbm - (1 - weight) * lastDbm;
      totalWeight += weight;
      if (totalWeight >= newShare) return roundTo(totalDb / totalWeight, 1);
    }
    return undefined;
  }

  /** Each renewal that is wholly of the state that has just settled, until nothing is heard. */
  async *renewals(): AsyncGenerator<Renewal> {
    const { holdS } = this.lag;
    for (let [lastDbm, sinceS] = [await this.#afterDelay(), 0]; lastDbm !== undefined;) {
      const { rssiDbm, stepS } = await this.next();
      if (rssiDbm === undefined) return;
      sinceS += stepS;
      const isSame = holdS > 0 && rssiDbm === lastDbm;
      if (isSame && sinceS < holdS + stepS / 2) continue;
      if (sinceS + stepS >= WHOLE_SHARE * holdS) yield { lastDbm, rssiDbm, stepS: holdS || stepS };
      // A renewal that changed nothing was due a little earlier.
      [lastDbm, sinceS] = [rssiDbm, isSame ? sinceS - holdS : 0];
    }
  }

  /**
   * The radio's next report, as it is.
   * @param isPaced read no faster than the tracker would. A poster keeps its own pace.
   */
  async next(
    isPaced = responseS(this.lag) > 0,
  ): Promise<{ rssiDbm: number | undefined; stepS: number }> {
    const { source, clock, signal } = this.parts;
    const earlyS = POSTED_STEP_S - (this.#times.ageS(clock.nowMs()) ?? Infinity);
    if (isPaced && !source.isPosted && earlyS > 0) await clock.sleep(1000 * earlyS, signal);
    const rssiDbm = await source.read(signal);
    const stepS = this.#times.tick(clock.nowMs(), source.isPosted ? 'posted' : 'polled');
    this.onReading?.();
    return { rssiDbm, stepS };
  }

  async #afterDelay(): Promise<number | undefined> {
    let [last, sinceS] = [await this.next(), 0];
    while (last.rssiDbm !== undefined && sinceS < this.lag.delayS - POSTED_STEP_S / 2) {
      last = await this.next();
      sinceS += last.stepS;
    }
    return last.rssiDbm;
  }
}
