import type { CalibrationJobView, Mode, StationState } from '../../server/api-types.js';
import { isTracking } from '../words.js';
import { Refused } from './api.js';
import { stationEvents, type StationEvent } from './events.js';
import { withSightings, type Sightings } from './sightings.js';
import { paced, type Paces } from './steadiness.js';
import { recall, remember } from './stored.js';
import { Trail } from './trail.js';

/** The station speaks every second. A link that drops says nothing, so silence is the only sign. */
const STALE_MS = 3000;
const GIVE_UP_MS = 8000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 2000;
const WATCH_MS = 250;

export type Reach = 'connecting' | 'live' | 'lost' | 'locked';

/** Tracking has been left if it has stopped, or if another mode has nothing to follow. */
function leftModeOf(
  left: Mode | undefined,
  was: StationState | undefined,
  { mode, activity, isRaw, beam }: StationState,
): Mode | undefined {
  // Raw volts are for metering, which a beam must not interrupt.
  if (activity === 'following' || mode === left || isRaw || !beam) return undefined;
  const isLeft =
    was && was.mode !== mode && (isTracking(mode) ? was.activity === 'following' : was.activity);
  return isLeft ? (left ?? was.mode) : left;
}

/** Keeps a stream to the station open, and holds what it last said. */
export class Connection {
  reach: Reach = 'connecting';
  /** Why the station turned the page away, if it did. */
  refusal?: string;
  paces?: Paces;
  job?: CalibrationJobView;
  trail = new Trail();
  /** The tracking mode that has been left, by whoever, until tracking is resumed. */
  leftMode?: Mode;
  sightings: Sightings = {};
  /** Rises with each new stream, after which anything fetched may be out of date. */
  streamCount = 0;
  onChange?: () => void;
  #heardMs = Date.now();
  #shownMs = 0;
  #triedMs = 0;
  #isResting = false;
  #retryMs = FIRST_RETRY_MS;
  #retry?: number;
  #attempt?: AbortController;

  /** By the wall clock, which unlike the page's own goes on while a phone sleeps. */
  get silenceS(): number {
    return (Date.now() - this.#heardMs) / 1000;
  }

  start(): void {
    setInterval(() => this.#watch(), WATCH_MS);
    // A hidden tab listens on, for its alarms. But a browser has only six connections to a host, so
    // it lets go when another tab of the same station is shown.
    const tabs = new BroadcastChannel('espar');
    tabs.onmessage = () => {
      if (!document.hidden || this.reach === 'locked') return;
      this.#hangUp();
      [this.reach, this.#isResting] = ['connecting', true];
      this.onChange?.();
    };
    document.addEventListener('visibilitychange', () => {
      if (document.hidden || this.reach === 'locked') return;
      tabs.postMessage('shown');
      // A phone that has slept holds a dead stream.
      if (this.reach === 'live' && 1000 * this.silenceS < STALE_MS) return;
      [this.reach, this.#isResting, this.#shownMs] = ['connecting', false, Date.now()];
      void this.#listen();
      this.onChange?.();
    });
    tabs.postMessage('shown');
    void this.#listen();
  }

  /** Undefined forgets the token. */
  useToken(token: string | undefined): void {
    remember('token', token);
    this.refusal = undefined;
    void this.#listen();
  }

  /** Takes a command's answer, which is ahead of the stream. */
  readonly take = (state: StationState): void => {
    if (state.timeMs < (this.paces?.state.timeMs ?? 0)) return;
    this.leftMode = leftModeOf(this.leftMode, this.paces?.state, state);
    this.sightings = withSightings(this.sightings, state.lastSeen, Date.now());
    this.paces = paced(this.paces, state);
    this.onChange?.();
  };

  readonly takeJob = (job: CalibrationJobView): void => {
    if (job.revision < (this.job?.revision ?? 0)) return;
    this.job = job;
    this.onChange?.();
  };

  #hangUp(): void {
    clearTimeout(this.#retry);
    this.#attempt?.abort();
    this.#attempt = undefined;
  }

  async #listen(): Promise<void> {
    this.#hangUp();
    const attempt = (this.#attempt = new AbortController());
    this.#triedMs = Date.now();
    let refused: Refused | undefined;
    try {
      let isFirst = true;
      for await (const event of stationEvents(attempt.signal)) {
        if (isFirst) this.#beginAfresh();
        isFirst = false;
        this.#hear(event);
      }
    } catch (error) {
      if (error instanceof Refused) refused = error;
    }
    if (this.#attempt === attempt) this.#end(refused);
  }

  /** The station may have restarted, with its clock and its counts at zero. */
  #beginAfresh(): void {
    this.paces = this.refusal = undefined;
    this.job &&= { ...this.job, revision: 0 };
    this.trail = new Trail();
    this.streamCount++;
    this.#retryMs = FIRST_RETRY_MS;
  }

  #hear({ name, data }: StationEvent): void {
    this.#heardMs = Date.now();
    this.reach = 'live';
    if (name === 'state') this.take(data);
    if (name === 'calibration') this.takeJob(data);
    if (name === 'record') this.trail.append(data);
  }

  #end(refused: Refused | undefined): void {
    this.#hangUp();
    if (refused?.status === 401) {
      this.reach = 'locked';
      this.refusal = recall('token') && 'The station did not accept that token.';
      remember('token', undefined);
    } else {
      this.reach = 'lost';
      this.refusal = refused?.message;
      this.#retry = window.setTimeout(() => void this.#listen(), this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    }
    this.onChange?.();
  }

  #watch(): void {
    const nowMs = Date.now();
    if (nowMs - Math.max(this.#heardMs, this.#triedMs) > GIVE_UP_MS) this.#attempt?.abort();
    const isOverdue = nowMs - Math.max(this.#heardMs, this.#shownMs) > STALE_MS;
    if (!isOverdue || this.reach === 'locked' || this.#isResting) return;
    this.reach = 'lost';
    this.onChange?.();
  }
}

/** What every view is given. */
export interface ViewProps extends Paces {
  readonly connection: Connection;
}
