import * as z from 'zod';
import type { SignalSource } from '../../../calibration/signal-source.js';
import type { Clock } from '../../../common/clock.js';
import { within } from '../../../common/deadline.js';
import { HardwareError } from '../../../common/errors.js';
import { Topic } from '../../../common/topic.js';
import { tracer } from '../../../common/trace.js';
import { positionOf } from '../../model/heading.js';
import type { RoleFeed } from '../../sources/position/position-feed.js';
import type { PositionReport, PositionRole } from '../../sources/position/reports.js';
import { isNoiseDbm } from '../../sources/signal/signal-host.js';
import type { LatLon } from '../../tracking/geodesy.js';
import type { Others } from '../../tracking/interference/reading.js';
import type { Origin } from '../../tracking/reading-clock.js';
import { checkedFix, type Fix } from '../../tracking/fix.js';
import type { BoardOwner, Held } from '../board/board-owner.js';
import type { BeamController } from '../steering/beam-controller.js';
import { BeamView } from '../steering/beam-view.js';
import type { Choice } from '../steering/orders.js';
import { Inputs, type SourceOpeners } from './inputs.js';
import { LiveSite } from './live-site.js';
import { PeakHold } from './peak-hold.js';
import { RobotPosition, type TimedFix } from './robot-position.js';
import type { Level } from './signal-poller.js';

/** How long a procedure waits for the station's next reading. */
const READING_PATIENCE_MS = 10_000;

/** Probes change the peak gain many times a second, and an alarm must not come and go with them. */
const PEAK_HOLD_MS = 5000;

const [traceReading, traceFix] = [tracer('readings'), tracer('fixes')];

export const receiptSchema = z.object({ accepted: z.boolean(), reason: z.string().optional() });

/** What became of a posted position or reading. */
export type Receipt = z.infer<typeof receiptSchema>;

/** A level, with the beam that was settled for the whole of its measurement. */
export interface BeamReading {
  readonly atMs: number;
  readonly rssiDbm: number | undefined;
  readonly beam: BeamView;
  readonly origin: Origin;
  /** How many captured frames it is the mean of; 0 if nothing was heard. */
  readonly frameCount?: number;
  readonly others?: Others;
}

/** Stamps all that the station learns of the world, and publishes it. */
export class Observations {
  readonly inputs: Inputs;
  readonly mount: LiveSite;
  /** @internal */
  readonly robot: RobotPosition;
  /** @internal */
  readonly readings = new Topic<BeamReading>();
  /** @internal */
  readonly fixes = new Topic<TimedFix>();
  readingCount = 0;
  fixCount = 0;
  lastRssiDbm?: number;
  #view?: BeamView;
  readonly #peakDbi = new PeakHold(PEAK_HOLD_MS);
  /** Most procedures want their readings as fast as they come. */
  #procedureIntervalMs = 0;

  /** @param guard runs work that nobody waits for, and reports its failure */
  constructor(
    private readonly board: BoardOwner<Choice>,
    private readonly controller: BeamController,
    private readonly clock: Clock,
    openers: SourceOpeners,
    guard: (work: () => unknown) => void,
  ) {
    const { home, config } = controller.rig.setup;
    this.mount = new LiveSite(config.site, clock, home.notify);
    this.robot = new RobotPosition(config.target, clock);
    const intervalMs = (): number =>
      controller.isPaused
        ? this.#procedureIntervalMs
        : controller.rig.setup.config.sources.signalIntervalMs;
    const polling = { board, clock, intervalMs, onLevel: (level: Level) => this.observe(level) };
    this.inputs = new Inputs(
      openers,
      polling,
      (role, report) => guard(() => this.#take(role, report)),
      () => this.mount.fault,
    );
    this.shareSite();
  }

  /** The model's account of the beam on the antenna. */
  get beamView(): BeamView | undefined {
    return this.board.held && this.#viewOf(this.board.held);
  }

  /**
   * @internal The greatest peak gain of the beams that were on when this was lately called.
   * @param isHeld false for the present beam's alone
   */
  recentPeakDbi(isHeld: boolean): number | undefined {
    if (!isHeld) this.#peakDbi.clear();
    const view = this.beamView;
    return view && this.#peakDbi.add(view.peakDbi, this.clock.nowMs());
  }

  /** @param hasTurned the mount has moved, as against its heading having been corrected */
  shareSite(hasTurned = false): void {
    const { site } = this.mount;
    this.controller.setSite({ position: positionOf(site), headingDeg: site.headingDeg }, hasTurned);
  }

  /** @internal Takes up a fixed target, or its end. */
  async useTarget(target: LatLon | undefined): Promise<void> {
    // The tracker would take the change for a move of the robot, and the target's end for its loss.
    if (this.robot.setTarget(target)) this.controller.restartTracking();
    // A command's station has no tracker until it is to steer.
    if (!this.controller.isIdle) await this.repeatTarget();
  }

  /** @internal Call it several times a second. */
  async repeatTarget(): Promise<void> {
    const fix = this.robot.repeat();
    if (fix) await this.fixes.publish(fix);
  }

  /**
   * @internal The one rule for every level, however it came.
   * @returns false if no one beam was settled for it; else true, once the subscribers have acted
   */
  async observe(level: Level): Promise<boolean> {
    const held = this.#beamOf(level);
    traceReading('%j for beam %s', level, held?.number ?? 'none');
    if (!held) return false;
    const { rssiDbm, endMs, origin, frameCount, others } = level;
    this.readingCount++;
    this.lastRssiDbm = rssiDbm;
    const beam = this.#viewOf(held);
    await this.readings.publish({ atMs: endMs, rssiDbm, beam, origin, frameCount, others });
    return true;
  }

  async postFix(fields: Omit<Fix, 'kind'>): Promise<Receipt> {
    const fix = checkedFix(fields);
    this.inputs.notePost('robot', fix.kind === 'fix');
    if (fix.kind === 'dropped') return { accepted: false, reason: `Dropped: ${fix.reason}.` };
    await this.#addFix(fix, true);
    return this.robot.target
      ? { accepted: false, reason: 'Not used: a target is fixed. Clear it to follow the robot.' }
      : { accepted: true };
  }

  /**
   * @param beamNumber the beam that the sender read through, if it knows
   * @param interferenceDbm all else that was heard through it, noise included
   */
  async postReading(
    rssiDbm: number | undefined,
    beamNumber?: number,
    interferenceDbm?: number,
  ): Promise<Receipt> {
    const nowMs = this.clock.nowMs();
    const isLevel = rssiDbm === undefined || rssiDbm < 0;
    const isKnown = interferenceDbm !== undefined && isNoiseDbm(interferenceDbm);
    const others = isKnown ? { levelDbm: interferenceDbm } : undefined;
    const level: Level = {
      rssiDbm,
      startMs: nowMs,
      endMs: nowMs,
      beamNumber,
      origin: 'posted',
      others,
    };
    const accepted = isLevel && (await this.observe(level));
    this.inputs.notePost('signal', accepted);
    if (accepted) return { accepted };
    const why = isLevel
      ? 'the beam has changed or not yet settled'
      : 'a level in dBm is below 0. Drivers give 0 for none, and a quality in percent is no level';
    return { accepted, reason: `Dropped: ${why}.` };
  }

  /** The station's readings, from its own source or from posts, for a procedure that has the board. */
  asSource(): SignalSource {
    const late = (): Error =>
      new HardwareError(
        'SIGNAL_NONE',
        `No signal reading has come. ${this.inputs.signalFault ?? 'Set sources.signal, or post readings to /api/signal.'}`,
      );
    const { inputs } = this;
    let interferenceDbm: number | undefined;
    return {
      get unheard() {
        return inputs.signalUnheard;
      },
      get interferenceDbm() {
        return interferenceDbm;
      },
      label: this.inputs.signalLabel ?? 'posted readings',
      isSimulated: false,
      isPrompt: this.inputs.isSignalPrompt || this.controller.tracker.isRadioPrompt,
      isPosted: this.inputs.signalLabel === undefined,
      close: () => Promise.resolve(),
      read: (signal) => {
        let unsubscribe: () => void;
        const heard = new Promise<number | undefined>((resolve) => {
          unsubscribe = this.readings.subscribe(({ rssiDbm, beam, others }) => {
            if (beam.held.number !== this.board.held?.number) return;
            interferenceDbm = others?.levelDbm;
            resolve(rssiDbm);
          });
        });
        const deadline = { clock: this.clock, limitMs: READING_PATIENCE_MS, late, signal };
        return within(heard, deadline).finally(() => unsubscribe());
      },
    };
  }

  /** @internal For a procedure that runs for a set time, in which a fast source would fill the record. */
  async paced<T>(intervalMs: number, work: () => Promise<T>): Promise<T> {
    this.#procedureIntervalMs = intervalMs;
    try {
      return await work();
    } finally {
      this.#procedureIntervalMs = 0;
    }
  }

  #beamOf({ startMs, endMs, beamNumber }: Level): Held<Choice> | undefined {
    const held = this.board.timeline.during(startMs, endMs);
    return held && (beamNumber ?? held.number) === held.number ? held : undefined;
  }

  #viewOf(held: Held<Choice>): BeamView {
    return (this.#view = held === this.#view?.held ? this.#view : new BeamView(held));
  }

  async #take(role: PositionRole, report: PositionReport): Promise<void> {
    traceFix('%s: %j', role, report);
    // The robot's own heading says nothing of the mount's, nor a compass's position of the antenna's.
    if (role === 'robot') {
      if (report.kind === 'fix') await this.#addFix(report, false);
    } else if (this.#isOfMount(role, report) && this.mount.take(report)) {
      this.shareSite(true);
      if (report.kind === 'heading') this.controller.steerSoon();
    }
  }

  /** A source that is there for the heading outranks the site's, for as long as it gives one. */
  #isOfMount(role: PositionRole, report: PositionReport): boolean {
    if (report.kind === 'fix') return role === 'site';
    const isLive = ([one, feed]: RoleFeed): boolean =>
      one === 'heading' && feed.state.status === 'live';
    return role === 'heading' || !this.inputs.feeds.some(isLive);
  }

  async #addFix(fix: Fix, isTrusted: boolean): Promise<void> {
    this.fixCount++;
    const taken = this.robot.take(fix, isTrusted);
    if (taken) await this.fixes.publish(taken);
  }
}
