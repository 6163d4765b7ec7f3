import { isDeepStrictEqual } from 'node:util';
import { wrapDeg } from '../../../common/angles.js';
import type { Clock } from '../../../common/clock.js';
import { HardwareError, messageOf } from '../../../common/errors.js';
import { Latest } from '../../../common/latest.js';
import { tracer } from '../../../common/trace.js';
import { DEFAULT_NULL_DEPTH_DB, type BeamShape } from '../../beams/shape.js';
import { differences } from '../../home/config-change.js';
import type { Rig } from '../../model/rig.js';
import { changesRig } from '../../model/settings-change.js';
import { BeamBook } from '../../tracking/beam-book.js';
import { sameApartFromAdapting } from '../../tracking/settings.js';
import { Tracker, type Site, type TrackedBeam, type TrackingMode } from '../../tracking/tracker.js';
import type { BoardOwner } from '../board/board-owner.js';
import { clipped, clippedWarning, isWithin } from '../board/limits.js';
import type { Worker } from '../jobs/worker.js';
import { isTracking, onMount, type Choice, type Orders } from './orders.js';

const WARMED_AT_ONCE = 10;

const trace = tracer('steering');

/** Turns the orders, and what the tracker knows, into the beam on the antenna. */
export class BeamController {
  /** While the board is lent, orders are kept and nothing is steered. See {@link pause}. */
  isPaused = false;
  /** @internal Until a command gives orders, the board is left as it was found. */
  isIdle = false;
  /** @internal Set while the raw volts are not those that were asked for. */
  warning?: string;
  #rig: Rig;
  #site: Site = { headingDeg: 0 };
  #tracker?: Tracker;
  /** The tracker's beams: the shape that they were made for, and how many have their patterns. */
  #book?: { readonly book: BeamBook; readonly shape: BeamShape; warmCount: number };
  #solved?: Choice;
  #tracked?: TrackedBeam;
  #isHeldStale = false;
  #ringSolve?: AbortController;
  /** The last orders that were not refused. */
  #accepted: Orders;
  readonly #solves = new Latest(() => this.#solve());

  constructor(
    rig: Rig,
    public orders: Orders,
    private readonly board: BoardOwner<Choice>,
    private readonly worker: Worker,
    private readonly clock: Clock,
  ) {
    this.#rig = rig;
    this.#accepted = orders;
  }

  get rig(): Rig {
    return this.#rig;
  }

  /** Made when first needed, since it takes the table. */
  get tracker(): Tracker {
    if (!this.#tracker) {
      this.#book ??= this.#plainBook();
      this.#tracker = new Tracker(this.#book.book, this.#rig.setup.config.tracking);
      this.#tracker.setSite(this.#site);
      this.#tellCalibrated();
    }
    return this.#tracker;
  }

  set tracker(tracker: Tracker) {
    this.#tracker = tracker;
  }

  /** @internal Forgets all that the tracker has learnt. */
  restartTracking(): void {
    this.#tracker = undefined;
  }

  /** @param rig with its table ready */
  setRig(rig: Rig): void {
    const [before, { tracking }] = [this.#rig.setup.config, rig.setup.config];
    const changes = differences(before, rig.setup.config);
    this.#rig = rig;
    if (!sameApartFromAdapting(before.tracking, tracking)) this.#tracker = undefined;
    else if (changes.tracking) this.#tracker?.setAdapting(tracking);
    this.#tellCalibrated();
    if (!changesRig(changes)) return;
    // No beam made for another antenna or board is ever put on this one.
    this.#solved = undefined;
    this.#isHeldStale = true;
    if (this.#book) this.#useBook(this.#plainBook());
    if (this.orders.rawVolts && this.orders.rawVolts.length !== rig.setup.elementCount)
      this.#accepted = this.orders = { ...this.orders, rawVolts: undefined };
  }

  setHeading(headingDeg: number): void {
    this.setSite({ ...this.#site, headingDeg });
  }

  /** @internal See {@link Tracker.setSite}. */
  setSite(site: Site, hasTurned = false): void {
    this.#site = site;
    this.#tracker?.setSite(site, hasTurned);
  }

  /** @internal */
  pause(): void {
    this.isPaused = true;
  }

  /** @internal */
  resume(): Promise<void> {
    this.isPaused = false;
    return this.steerOrReport();
  }

  /** The bearing that the beam serves when it is not probing. */
  bearingDeg(): number | undefined {
    const { mode, aim, rawVolts } = this.orders;
    if (isTracking(mode)) return this.tracker.view(this.clock.nowMs()).bearingDeg ?? undefined;
    return mode === 'manual' && !rawVolts ? wrapDeg(aim.bearingDeg) : undefined;
  }

  /**
   * @internal Steers by new orders. A failed board takes them up when it is back; any other failure
   * undoes them.
   * @param check throws if they are to be refused after all, once they have been solved
   */
  async obey(orders: Orders, check: () => void): Promise<void> {
    trace('orders %j', orders);
    if (orders.rawVolts) this.#rig.scale.codesFor(orders.rawVolts);
    [this.orders, this.isIdle, this.warning] = [orders, false, undefined];
    if (!isTracking(orders.mode)) this.#ringSolve?.abort();
    try {
      await this.steer();
      check();
      this.#accepted = orders;
    } catch (error) {
      if (error instanceof HardwareError) this.#accepted = orders;
      else if (this.orders === orders) {
        this.orders = this.#accepted;
        this.steerSoon();
      }
      throw error;
    }
  }

  /** @internal Orders for the beam that is held already, in other terms. */
  restate(orders: Orders): void {
    this.orders = this.#accepted = orders;
  }

  /**
   * Resolves once the present orders, or later ones, are on the antenna. It waits for one solve: a
   * mount that turns meanwhile asks for another, which nobody waits for.
   */
  async steer(): Promise<void> {
    while (!this.isIdle && !this.isPaused && !this.isReady()) {
      const { antenna } = this.#rig;
      // The plain beam stands in for one that was made for the last rig.
      if (this.#isHeldStale) this.#put(this.#choose()).catch(this.#report);
      await this.#solves.request();
      if (antenna === this.#rig.antenna) break;
    }
    if (!this.isIdle && this.isReady()) await this.#put(this.#choose());
  }

  /** As {@link steer}, for when nobody waits for the answer. */
  steerSoon(): void {
    void this.steerOrReport();
  }

  /** @internal As {@link steer}, for a caller whose own work stands even if this fails. */
  steerOrReport(): Promise<void> {
    return this.steer().catch(this.#report);
  }

  /** After news, or as time passes. It waits for no solve, and a board's faults are reported elsewhere. */
  async follow(): Promise<void> {
    if (!isTracking(this.orders.mode) || this.isPaused || this.isIdle) return;
    const before = this.#tracked;
    const choice = this.#choose();
    if (this.#tracked !== before) await this.#put(choice).catch(this.#report);
  }

  /** Works out a few more of the tracker's patterns, so that no one reading pays for them all. */
  warm(): void {
    const cold = (this.#book ??= this.#plainBook());
    for (let count = 0; count < WARMED_AT_ONCE && cold.warmCount < 360; count++)
      cold.book.beam(cold.warmCount++);
  }

  /** @internal Whether the beam that the orders call for is at hand, with no solve. */
  isReady(): boolean {
    if (this.orders.rawVolts) return true;
    const { azimuthDeg, shape } = onMount(this.orders, this.#site.headingDeg);
    const table = this.#rig.table();
    const ring = table.storedRing(shape);
    if (!isTracking(this.orders.mode)) {
      const solved = this.#solved;
      return (
        ring !== undefined ||
        (solved?.azimuthDeg === azimuthDeg && isDeepStrictEqual(solved.shape, shape))
      );
    }
    if (isDeepStrictEqual(this.#book?.shape, shape)) return true;
    if (ring) this.#useBook({ book: new BeamBook(table, ring), shape });
    return ring !== undefined;
  }

  readonly #report = (error: unknown): void => {
    if (!(error instanceof HardwareError)) this.#rig.setup.home.notify(messageOf(error));
  };

  async #put(choice: Choice): Promise<void> {
    if (this.isPaused) return;
    this.#isHeldStale = false;
    await this.board.put(choice);
  }

  #tellCalibrated(): void {
    this.#tracker?.setCalibrated(this.#rig.calibration.corrections !== undefined);
  }

  #plainBook(): { book: BeamBook; shape: BeamShape; warmCount: number } {
    return { book: new BeamBook(this.#rig.table()), shape: {}, warmCount: 0 };
  }

  #useBook({ book, shape }: { book: BeamBook; shape: BeamShape }): void {
    this.#book = { book, shape, warmCount: 0 };
    this.#tracker?.setBook(book);
  }

  /** Puts its result on the antenna even if it is a little behind, as during a drag or a turn. */
  async #solve(): Promise<void> {
    if (this.isReady()) return;
    const [rig, wasTracking] = [this.#rig, isTracking(this.orders.mode)];
    const { azimuthDeg, shape } = onMount(this.orders, this.#site.headingDeg);
    const isCurrent = (): boolean => rig.antenna === this.#rig.antenna;
    trace('solving %j toward %s', shape, wasTracking ? 'every degree' : azimuthDeg);
    if (wasTracking) {
      const { signal } = (this.#ringSolve = new AbortController());
      const solved = await this.worker
        .run('ring', rig.setup, shape, { signal })
        .catch((error: unknown) => {
          if (!signal.aborted) throw error;
        });
      if (!solved || !isCurrent()) return;
      const { nullsDeg: azimuthsDeg, nullDepthDb: depthDb = DEFAULT_NULL_DEPTH_DB } = shape;
      const nulls = azimuthsDeg && { azimuthsDeg, depthDb };
      const options = { holdsNulls: nulls !== undefined, nulls, omni: solved.omni };
      this.#useBook({ book: new BeamBook(rig.table(), solved.ring, options), shape });
    } else {
      const volts = await this.worker.run('beam', rig.setup, { azimuthDeg, shape });
      if (!isCurrent()) return;
      this.#solved = { volts, rig, azimuthDeg, shape };
    }
    if (wasTracking === isTracking(this.orders.mode) && !this.isReady())
      await this.#put(this.#choose());
  }

  /** The best that is at hand for the orders. It is always for the present rig. */
  #choose(): Choice {
    const rig = this.#rig;
    const { mode, rawVolts } = this.orders;
    if (isTracking(mode)) return this.#track(mode);
    if (rawVolts) return this.#raw(rawVolts);
    const { azimuthDeg, shape: asked } = onMount(this.orders, this.#site.headingDeg);
    const isStored = rig.table().storedRing(asked) !== undefined;
    if (!isStored && this.#solved) return this.#solved;
    const shape = isStored ? asked : {};
    return { volts: rig.table().volts(azimuthDeg, shape), rig, azimuthDeg, shape };
  }

  /** Raw volts may date from wider limits. */
  #raw(asked: readonly number[]): Choice {
    const {
      scale,
      setup: { home },
    } = this.#rig;
    const volts = clipped(scale, asked);
    if (!isWithin(scale, asked)) home.notify((this.warning = clippedWarning(scale)));
    if (!isDeepStrictEqual(volts, asked)) this.orders = { ...this.orders, rawVolts: volts };
    return { volts, rig: this.#rig };
  }

  #track(mode: TrackingMode): Choice {
    const { tracker } = this;
    const shape = this.#book?.shape;
    tracker.mode = mode;
    tracker.settlingMs = this.board.settlingMs;
    const { volts, azimuthDeg, widthDeg, isProbe } = (this.#tracked = tracker.next(
      this.clock.nowMs(),
    ));
    const lowRear = shape?.lowRear && widthDeg === 0;
    return { volts, rig: this.#rig, azimuthDeg, shape: { ...shape, widthDeg, lowRear }, isProbe };
  }
}
