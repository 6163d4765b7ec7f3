import { HIGHEST_BIAS_V } from '../../boards/bias-scale.js';
import { systemClock } from '../../common/clock.js';
import { codeOf, messageOf } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import type { Antenna } from '../antenna/antenna.js';
import type { Aim } from '../beams/shape.js';
import { ANTENNA_NAMES, antennaOf } from '../home/antenna-file.js';
import { merged } from '../home/config-change.js';
import { readConfig, type Config } from '../home/config.js';
import type { Mode } from '../home/last-state.js';
import { Rig } from '../model/rig.js';
import { settingsFrom, setupOf, type Setup } from '../model/setup.js';
import type { TargetView } from '../model/target.js';
import { powerWarnings } from '../model/transmit-power.js';
import { httpRefusal } from '../sources/http-guard.js';
import type { BorrowedBoard } from '../station/board/board-lease.js';
import {
  antennaDigest,
  type Flagged,
  type HeadingRequest,
  type SignInCode,
  type SiteRequest,
} from '../station/requests.js';
import type { SourceView, StationState } from '../station/state-schema.js';
import type { Checkup } from '../tasks/checkup.js';
import { firstRunOf, type FirstRun } from '../tasks/first-run.js';
import type { Scan } from '../tasks/locate/scanning.js';
import type { OnRadioProgress, RadioProgress } from '../tasks/radio/radio-checks.js';
import {
  namedIn,
  type SourcesRequest,
  type SourcesView,
  type SourceTests,
} from '../tasks/sources/schemas.js';
import type { LiveSurvey } from '../tasks/survey/schema.js';
import { bearingByFix } from '../tracking/track-view.js';
import type { LatLon } from '../tracking/geodesy.js';
import { checkUp } from './check-up.js';
import type { StationClient } from './client.js';
import {
  basisOf,
  configuredStatus,
  homeOf,
  isOmni,
  isPlainOmni,
  rigOf,
  steeredOf,
  unfollowedWarning,
  type Biased,
  type Control,
  type Hold,
  type JobControl,
  type RunningStation,
  type SiteView,
  type Status,
  type Steered,
  type Target,
} from './control.js';

/** Well inside the station's lease. */
const RENEW_MS = 2000;
const PROGRESS_MS = 500;

/** Asks the running station, over its public API. */
export class RemoteControl implements Control, RunningStation {
  readonly station: RunningStation = this;
  readonly calibration: JobControl = {
    run: (order) => this.#order('POST', '/api/calibration/run', order),
    view: () => this.client.ask('GET', '/api/calibration'),
    answer: () => this.client.ask('POST', '/api/calibration/answer', {}),
    cancel: () => this.client.ask('DELETE', '/api/calibration'),
  };
  #loanId?: string;

  constructor(
    private readonly target: Target,
    private readonly client: StationClient,
  ) {}

  get url(): string {
    return this.client.url;
  }

  async setup(): Promise<Setup> {
    const home = homeOf(this.target);
    const stored = readConfig(home);
    const state = await this.client.ask('GET', '/api/state', undefined, { expects: {} });
    const steered = merged(stored, {
      antenna:
        ANTENNA_NAMES.find((one) => one === state.antenna) ??
        (await this.client.ask<Antenna>('GET', '/api/antenna')),
      frequencyMhz: state.frequencyMhz,
      calibration: state.calibration ?? stored.calibration,
      site: { headingDeg: state.site.headingDeg },
    });
    return setupOf(home, { ...steered, ...this.#named() });
  }

  async status(): Promise<Status> {
    const state = await this.client.ask('GET', '/api/state');
    const { mode, bearingDeg, beam } = state;
    return {
      ...configuredStatus(rigOf(this.target)),
      ...basisOf(state),
      headingDeg: state.site.headingDeg,
      target: state.target,
      mode,
      bearingDeg,
      beam: state.isRaw ? null : beam,
      volts: beam?.volts ?? null,
      fault: state.board.fault,
      warnings: powerWarnings(state.radio, state.radio.eirpDbm),
      station: { url: this.url, ...state },
    };
  }

  async steer(aim: Aim, hold?: Hold<Steered>): Promise<Steered> {
    const omni = (): Promise<Steered> => this.#set('/api/mode', { mode: 'omni' });
    const steered = await (isPlainOmni(aim) ? omni() : this.#set('/api/beam', aim));
    if (isOmni(aim) && !isPlainOmni(aim)) await omni();
    await hold?.(steered);
    return steered;
  }

  async setBias(volts: readonly number[], hold?: Hold<Biased>): Promise<Biased> {
    const { beam, boardLabel } = await this.#set('/api/bias', { volts });
    // The state has four decimals.
    const isAsAsked = beam.volts.every((one, k) => one === roundTo(volts[k], 4));
    const biased = { volts: isAsAsked ? volts : beam.volts, boardLabel };
    await hold?.(biased);
    return biased;
  }

  async site(request?: SiteRequest): Promise<SiteView> {
    if (!request) return (await this.client.ask('GET', '/api/state')).site;
    return this.#warn(await this.client.ask('PUT', '/api/site', request)).site;
  }

  async siteFromRobot(): Promise<SiteView> {
    return this.#warn(await this.client.ask('POST', '/api/site/from-robot')).site;
  }

  async fixedTarget(place?: LatLon | null): Promise<TargetView | null> {
    if (place === undefined) return (await this.client.ask('GET', '/api/state')).target;
    const method = place ? 'PUT' : 'DELETE';
    return this.#warn(await this.client.ask(method, '/api/target', place ?? undefined)).target;
  }

  async findHeading(request: HeadingRequest): Promise<SiteView> {
    return this.#warn(await this.#order('POST', '/api/heading', request)).site;
  }

  firstRun(): Promise<FirstRun> {
    return this.client.ask<FirstRun>('GET', '/api/setup').catch((error: unknown) => {
      // A station of an earlier release may still be running.
      if (codeOf(error) !== 'NOT_FOUND') throw error;
      return firstRunOf(rigOf(this.target).setup);
    });
  }

  sources(): Promise<SourcesView> {
    return this.client.ask('GET', '/api/sources');
  }

  /** The station tests what it may, since it may have the port. The rest is tested here. */
  async testSources(request: SourcesRequest): Promise<SourceTests> {
    const named = namedIn(request);
    const here = named.filter(([role, settings]) => httpRefusal(role, settings));
    const there = named.filter((one) => !here.includes(one));
    const { testSources } = await import('../tasks/sources/source-test.js');
    const [own, asked] = await Promise.all([
      testSources(Object.fromEntries(here), { clock: systemClock }),
      there.length > 0 || named.length === 0
        ? this.client.ask<SourceTests>('POST', '/api/sources/test', Object.fromEntries(there))
        : { tests: [] },
    ]);
    return { tests: [...asked.tests, ...own.tests] };
  }

  signInCode(): Promise<SignInCode> {
    return this.client.ask('POST', '/api/sign-in/code');
  }

  async changeSettings<T>(
    work: () => T | Promise<T>,
    unflagged: readonly Flagged[] = [],
  ): Promise<T> {
    const { notify } = homeOf(this.target);
    // The station stores any change that it has put off, so that this later one wins.
    await this.client.ask('GET', '/api/state', undefined, { expects: {} }).catch(() => undefined);
    const result = await work();
    try {
      const { busy } = this.#warn(await this.client.ask('POST', '/api/reload', { unflagged }));
      if (busy) notify(`The station takes up any change once ${busy} has ended.`);
    } catch (error) {
      // The change was sound, and is stored.
      notify(`The running station has not taken it up: ${messageOf(error)}`);
    }
    return result;
  }

  async doctor(signal?: AbortSignal, onProgress?: OnRadioProgress): Promise<Checkup> {
    const ask = (): Promise<Checkup> => this.client.ask<Checkup>('POST', '/api/doctor');
    let isRunning = true;
    const poll = async (): Promise<void> => {
      const { progress } = await this.client.ask<{ progress: RadioProgress | null }>(
        'GET',
        '/api/doctor',
      );
      if (progress && isRunning) onProgress?.(progress);
    };
    // A station that is lost fails the checkup itself.
    const polling =
      onProgress && setInterval(() => void poll().catch(() => undefined), PROGRESS_MS);
    try {
      return await checkUp(this.target, () => this.#sweeping(ask, signal));
    } finally {
      isRunning = false;
      clearInterval(polling);
    }
  }

  async borrow<T>(purpose: string, work: (board: BorrowedBoard) => Promise<T>): Promise<T> {
    const { id } = await this.#order<{ id: string }>('POST', '/api/loan', { purpose });
    const keep = (volts?: readonly number[]): Promise<{ volts: number[] }> =>
      this.client.ask('PUT', '/api/loan', { id, volts });
    const renewing = setInterval(() => void keep().catch(() => undefined), RENEW_MS);
    const board = {
      // The station answers only once the diodes have settled.
      settlingMs: 0,
      volts: undefined as number[] | undefined,
      set: async (asked: readonly number[]): Promise<number[]> =>
        (board.volts = (await keep(asked)).volts),
    };
    this.#loanId = id;
    try {
      return await work(board);
    } finally {
      clearInterval(renewing);
      // If this does not get through, the lease runs out.
      await this.client.ask('DELETE', `/api/loan?id=${id}`).catch(() => undefined);
    }
  }

  setMode(mode: Mode): Promise<StationState> {
    return this.client.ask('PUT', '/api/mode', { mode });
  }

  record(asCsv: boolean): Promise<string> {
    return this.client.text('GET', asCsv ? '/api/record.csv' : '/api/record');
  }

  async signalSource(): Promise<SourceView | undefined> {
    return (await this.client.ask('GET', '/api/state')).sources.find(
      ({ role }) => role === 'signal',
    );
  }

  async robotBearingDeg(): Promise<number | undefined> {
    return bearingByFix((await this.client.ask('GET', '/api/state')).track);
  }

  async read(signal?: AbortSignal): Promise<number | undefined> {
    const body = { id: this.#loanId };
    const { rssiDbm } = await this.client.ask<{ rssiDbm: number | null }>(
      'POST',
      '/api/loan/reading',
      body,
      { signal },
    );
    return rssiDbm ?? undefined;
  }

  scan(count?: number, signal?: AbortSignal): Promise<Scan> {
    return this.#sweeping(() => this.#order<Scan>('POST', '/api/scan', { count }), signal);
  }

  survey(durationS?: number, signal?: AbortSignal): Promise<LiveSurvey> {
    return this.#sweeping(
      () => this.#order<LiveSurvey>('POST', '/api/survey', { durationS }),
      signal,
    );
  }

  async #sweeping<T>(ask: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const cancel = (): void => void this.client.ask('DELETE', '/api/scan').catch(() => undefined);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', cancel);
    return ask().finally(() => signal?.removeEventListener('abort', cancel));
  }

  /** The antenna and the frequency, where the caller has said which. */
  #named(): Partial<Config> {
    const { target } = this;
    if (!(target instanceof Rig)) return settingsFrom(target.overrides);
    return { antenna: target.setup.config.antenna, frequencyMhz: target.setup.frequencyMhz };
  }

  #order<T = StationState>(method: 'PUT' | 'POST', path: string, body: object): Promise<T> {
    const { antenna, frequencyMhz } = this.#named();
    const expects = { antenna: antenna && antennaDigest(antennaOf(antenna)), frequencyMhz };
    return this.client.ask<T>(method, path, body, { expects });
  }

  async #set(path: string, body: object): Promise<Steered> {
    const steered = steeredOf(await this.#order('PUT', path, body));
    return { ...steered, boardLabel: `${steered.boardLabel}, through the station at ${this.url}` };
  }

  #warn(state: StationState): StationState {
    const { notify } = homeOf(this.target);
    const { fault, minV, maxV } = state.board;
    for (const warning of state.warnings) notify(warning);
    if (fault !== null) notify(unfollowedWarning(fault, maxV - minV < HIGHEST_BIAS_V));
    return state;
  }
}
