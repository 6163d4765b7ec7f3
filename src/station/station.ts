// The station is the only code that moves the board. `espar serve` keeps one running, with its
// sources and its loop, and a command that finds none makes one for as long as it lasts. So there
// is one account of what an order or a change of setting does.

import { systemClock, type Clock } from '../../common/clock.js';
import { slept } from '../../common/deadline.js';
import { HardwareError, messageOf } from '../../common/errors.js';
import { differences, merged } from '../home/config-change.js';
import type { Config, ConfigChange } from '../home/config.js';
import type { Home } from '../home/home.js';
import { readLastState, type LastState } from '../home/last-state.js';
import type { Lock } from '../home/lock.js';
import { LogFolder, type LogDisk } from '../home/log/folder.js';
import { Rig } from '../model/rig.js';
import { setupOf, type Setup } from '../model/setup.js';
import { BoardLease } from './board/board-lease.js';
import { BoardOwner, type Hardware } from './board/board-owner.js';
import { inlineWorker, type Worker } from './jobs/worker.js';
import { LiveConfig } from './live-config.js';
import type { OutingLog } from './log/outing-log.js';
import type { SourceOpeners } from './observe/inputs.js';
import { Observations } from './observe/observations.js';
import { Recorder } from './observe/recorder.js';
import { Reconfiguration, rigFor } from './reconfiguration.js';
import type { Flagged } from './requests.js';
import { BeamController } from './steering/beam-controller.js';
import { ordersFrom, type Choice, type Orders } from './steering/orders.js';
import { lastStateOf, StoredOrders } from './steering/stored-orders.js';

/** Dead reckoning moves the beam between fixes. */
const TICK_MS = 100;
const TICKS_A_LOOK_AT_CONFIG = 5;
/** A fault may lie in another file than the configuration, or in a worker that died. */
const TICKS_A_RETRY = 30;

/** A simulated world round a station. */
export interface World extends SourceOpeners {
  /** A setup with the site as it truly is, whatever the operator has set. */
  truth(setup: Setup): Setup;
}

export interface StationOptions extends Hardware {
  /** Settings in place of the stored ones, for as long as the station runs. */
  readonly flags?: (stored: Config) => Partial<Config>;
  /** A simulated robot in place of the configured sources. */
  readonly world?: (station: Station) => World;
  readonly sources?: SourceOpeners;
  readonly newWorker?: () => Worker;
  /** Called on every turn of the steering loop. */
  readonly onTick?: (station: Station) => void;
  /** @internal In place of the home folder's disk, for the log. */
  readonly logDisk?: LogDisk;
}

type Parts = StationOptions & Required<Pick<StationOptions, 'clock' | 'sources' | 'newWorker'>>;

export class Station {
  readonly clock: Clock;
  readonly keeper: BoardOwner<Choice>;
  readonly pilot: BeamController;
  readonly senses: Observations;
  readonly lender: BoardLease;
  readonly recorder: Recorder;
  readonly world?: World;
  /** For fits and the like, which must not hold up a table or a beam. */
  readonly fitter: Worker;
  isBuildingTable = false;
  /** @internal A command's station has none. */
  log?: OutingLog;
  #lastFailure?: string;
  #isServing = false;
  readonly #startMs: number;
  readonly #solver: Worker;
  readonly #stored: StoredOrders;
  readonly #changes: Reconfiguration;
  readonly #closing = new AbortController();

  /**
   * Resolves once the last mode and beam are back on the antenna, or the board is known to be absent.
   * @throws InputError if the configuration or calibration is wrong; HardwareError if the board is taken
   */
  static async start(home: Home, options: StationOptions = {}): Promise<Station> {
    const { clock = systemClock, flags = () => ({}) } = options;
    const { ChildWorker } = await import('./jobs/child-worker.js');
    const { configuredSources } = await import('./observe/configured-sources.js');
    const { newWorker = () => new ChildWorker(), sources = configuredSources(clock) } = options;
    const settings = new LiveConfig(home, flags, clock);
    const last = readLastState(home);
    const builder = newWorker();
    let station: Station | undefined;
    try {
      const rig = await rigFor(setupOf(home, settings.config), builder);
      // pigpio takes over SIGCHLD, and Node claims it again only for a first child.
      await builder.rest();
      station = new Station(settings, rig, last, builder, {
        ...options,
        clock,
        sources,
        newWorker,
      });
      await station.#serve(options);
      return station;
    } catch (error) {
      builder.close();
      await station?.close();
      throw error;
    }
  }

  /** @internal With no sources and no loop. The board is left as it is until orders are given. */
  static forCommand(
    rig: Rig,
    last: LastState | undefined,
    hardware: Hardware & { lock?: Lock },
  ): Station {
    const { clock = systemClock } = hardware;
    const settings = new LiveConfig(rig.setup.home, () => rig.setup.config, clock, true);
    const worker = inlineWorker(() => station.pilot.rig);
    const sources = { position: () => undefined, signal: () => undefined };
    const station: Station = new Station(settings, rig, last, worker, {
      ...hardware,
      clock,
      sources,
      newWorker: () => worker,
    });
    station.pilot.isIdle = true;
    return station;
  }

  private constructor(
    private readonly settings: LiveConfig,
    rig: Rig,
    last: LastState | undefined,
    private readonly builder: Worker,
    parts: Parts,
  ) {
    const { clock, newWorker } = parts;
    this.clock = clock;
    this.#startMs = clock.nowMs();
    this.#solver = newWorker();
    this.fitter = newWorker();
    const keeper: BoardOwner<Choice> = new BoardOwner(rig.setup, parts, () => {
      if (keeper.held) this.recorder.addBeam(keeper.held, pilot.orders.mode);
    });
    const pilot = new BeamController(rig, ordersFrom(last, rig.setup), keeper, this.#solver, clock);
    this.keeper = keeper;
    this.pilot = pilot;
    this.lender = new BoardLease(keeper, pilot, clock, () => this.#note());
    this.world = parts.world?.(this);
    this.senses = new Observations(keeper, pilot, clock, this.world ?? parts.sources, this.guard);
    this.recorder = new Recorder(this.senses, clock, this.#startMs);
    this.senses.readings.subscribe(({ beam, rssiDbm, atMs, origin, others }) => {
      const { volts } = beam.held;
      const interference = others && { ...others, volts };
      // During a procedure the robot may be anywhere, or the radio off the antenna.
      if (!pilot.isPaused) {
        pilot.tracker.addReading(beam.gainsDb, rssiDbm, atMs, origin, interference, volts);
      }
      return pilot.follow();
    });
    this.senses.fixes.subscribe(({ fix, atMs, isTrusted }) => {
      pilot.tracker.addFix(fix, atMs, isTrusted);
      return pilot.follow();
    });
    const present = (): LastState =>
      lastStateOf(pilot, this.senses.mount.site.headingDeg, keeper.held?.volts);
    this.#stored = new StoredOrders(settings.home, clock, present, last);
    this.#changes = new Reconfiguration(this, settings, builder, () => this.#note());
  }

  get config(): Config {
    return this.settings.config;
  }

  /** As it is steered by now, with the site that the sources give. */
  get setup(): Setup {
    const { setup } = this.pilot.rig;
    return { ...setup, config: { ...setup.config, site: this.senses.mount.site } };
  }

  /** What is wrong with the home folder. */
  get faults(): string[] {
    const faults = [this.#changes.fault, this.#stored.writer.fault ?? this.settings.writer.fault];
    return faults.filter((fault) => fault !== undefined);
  }

  /** @internal Why the outing is no longer logged. */
  get logFault(): string | undefined {
    return this.log?.fault;
  }

  get fileWriteCount(): number {
    return this.#stored.writer.writeCount + this.settings.writer.writeCount;
  }

  /** Aborts when the station stops. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  timeMs(): number {
    return this.clock.nowMs() - this.#startMs;
  }

  /** @internal Runs work that nobody waits for. If it fails, that is reported, and the station goes on. */
  readonly guard = (work: () => unknown): void => {
    (async () => await work())().catch((error: unknown) => {
      const failure = `The station goes on after a failure: ${messageOf(error)}`;
      if (failure !== this.#lastFailure) this.settings.home.notify((this.#lastFailure = failure));
    });
  };

  /** Resolves once these orders, or later ones, are on the antenna. */
  async order(orders: Orders): Promise<void> {
    const checkFree = (): void => this.lender.checkFree();
    checkFree();
    await this.pilot.obey(orders, checkFree).finally(() => this.#note());
  }

  /** @internal Steers by the orders that a command's station was made with. */
  async resume(): Promise<void> {
    this.pilot.isIdle = false;
    await this.pilot.steer();
    await this.#note();
  }

  /** Replaces these parts of the configuration, stores them, and resolves once the beam follows them. */
  configure(changes: Partial<Config>): Promise<void> {
    return this.change(merged(differences(this.config, { ...this.config, ...changes }), changes));
  }

  /** @internal The same for single settings. */
  change(change: ConfigChange): Promise<void> {
    return this.#changes.change(change);
  }

  /**
   * Takes up whatever has changed in the home folder, and resolves once the beam follows it. A change
   * that needs another table waits while the board is lent; one of the board itself ends the loan.
   * @param unflagged settings that are from now on the file's, whatever the flags said
   */
  reload(unflagged: readonly Flagged[] = []): Promise<void> {
    this.settings.dropFlags(unflagged);
    return this.#changes.reload();
  }

  /** @internal Stores any settings whose writing has been put off. */
  flush(): Promise<void> {
    return this.settings.writer.flush();
  }

  async close(): Promise<void> {
    if (this.closing.aborted) return;
    this.#closing.abort();
    await this.lender.recall();
    await this.#note();
    this.pilot.pause();
    for (const worker of [this.builder, this.#solver, this.fitter]) worker.close();
    await this.#changes.idle();
    await this.senses.inputs.close();
    await Promise.all([this.#stored.writer.close(), this.settings.writer.close()]);
    await this.keeper.close().finally(() => this.log?.close());
  }

  async #serve({ onTick, logDisk }: StationOptions): Promise<void> {
    const { OutingLog } = await import('./log/outing-log.js');
    this.#isServing = true;
    await this.keeper.start();
    // Only now, so that a station that is refused the board leaves no outing behind.
    const disk = logDisk ?? new LogFolder(this.settings.home);
    this.log = new OutingLog(this, disk);
    await this.log.open();
    await this.senses.repeatTarget();
    await this.pilot.steer().catch((error: unknown) => {
      if (!(error instanceof HardwareError)) throw error;
    });
    await this.#note();
    await this.senses.inputs.use(this.config.sources);
    void this.#loop(onTick);
  }

  async #loop(onTick: StationOptions['onTick']): Promise<void> {
    const { guard, lender, pilot, settings } = this;
    for (let tick = 1; await slept(this.clock, TICK_MS, this.closing); tick++) {
      const isRetryDue = tick % TICKS_A_RETRY === 0;
      const isLate = settings.isBehind && (isRetryDue || this.#changes.fault === undefined);
      // A failed reload has been reported, and the last sound settings serve on.
      if (tick % TICKS_A_LOOK_AT_CONFIG === 0 && (isLate || settings.hasChanged()))
        this.reload().catch(() => undefined);
      guard(() => lender.expire());
      guard(() => pilot.warm());
      guard(() => this.senses.repeatTarget());
      guard(() => (isRetryDue && !pilot.isReady() ? pilot.steerSoon() : pilot.follow()));
      guard(() => this.log?.tick());
      guard(() => onTick?.(this));
    }
  }

  /** A procedure's volts are not those of the orders, and a command that set nothing stores nothing. */
  async #note(): Promise<void> {
    const { isPaused, isIdle } = this.pilot;
    if (!isPaused && !isIdle && (this.#isServing || this.keeper.held)) await this.#stored.note();
  }
}
