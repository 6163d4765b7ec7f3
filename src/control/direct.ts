import { isDeepStrictEqual } from 'node:util';
import { failed } from '../../boards/diagnosis-check.js';
import { describeOutputs, holdsAfterExit } from '../../boards/profiles.js';
import { wrapDeg } from '../../common/angles.js';
import { systemClock } from '../../common/clock.js';
import { HardwareError, InputError } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import type { Aim } from '../beams/shape.js';
import { readConfig } from '../home/config.js';
import { readLastState, writeLastState, type LastState } from '../home/last-state.js';
import { azimuthOf } from '../model/aim.js';
import { Rig, type Progress } from '../model/rig.js';
import { loadSetup, type Setup } from '../model/setup.js';
import { siteFrom, targetViewOf, type TargetView } from '../model/target.js';
import { eirpDbmOf, powerWarnings } from '../model/transmit-power.js';
import type { BorrowedBoard } from '../station/board/board-lease.js';
import { isSameHardware } from '../station/board/board-lock.js';
import type { Hardware } from '../station/board/board-owner.js';
import { commonLimits, isWithin } from '../station/board/limits.js';
import type { HeadingRequest, SiteRequest } from '../station/requests.js';
import { fullStateOf, siteViewOf, stateOf } from '../station/state.js';
import { BeamView } from '../station/steering/beam-view.js';
import { modeForTarget, onMount, ordersFrom } from '../station/steering/orders.js';
import { checkupOf, type Checkup } from '../tasks/checkup.js';
import { firstRunOf, type FirstRun } from '../tasks/first-run.js';
import type { OnRadioProgress } from '../tasks/radio/radio-checks.js';
import {
  namedIn,
  type SourcesRequest,
  type SourcesView,
  type SourceTests,
} from '../tasks/sources/schemas.js';
import { sourcesViewOf } from '../tasks/sources/source-settings.js';
import type { LatLon } from '../tracking/geodesy.js';
import { checkUp, withOwnSources } from './check-up.js';
import { areSameVolts, foundVolts, withStation, type CommandStation } from './command-station.js';
import {
  configuredStatus,
  homeOf,
  isOmni,
  isPlainOmni,
  rigOf,
  steeredOf,
  type Biased,
  type Control,
  type Hold,
  type SiteView,
  type Status,
  type Steered,
  type Target,
} from './control.js';
import { followChange } from './follow-change.js';

const A_COMMAND = 'an espar command';

/** With no station running: each call makes one, and runs the station's own commands on it. */
export class DirectControl implements Control {
  #rig?: Rig;

  constructor(
    private readonly target: Target,
    private readonly hardware: Hardware,
    private readonly onProgress?: Progress,
  ) {}

  setup(): Promise<Setup> {
    return Promise.resolve(this.#setup());
  }

  async status(): Promise<Status> {
    const rig = rigOf(this.target);
    const { home, config } = rig.setup;
    let [volts, fault]: [readonly number[] | undefined, string | null] = [undefined, null];
    try {
      const purpose = rig.basis.simulated ? undefined : 'espar status';
      if (holdsAfterExit(config.board))
        volts = await withStation(() => rig, { ...this.hardware, purpose }, foundVolts);
    } catch (error) {
      if (!(error instanceof HardwareError)) throw error;
      fault = error.message;
    }
    const last = readLastState(home);
    const isHeld =
      last && volts?.length === rig.setup.elementCount && areSameVolts(last.volts, volts);
    const headingDeg = wrapDeg(config.site.headingDeg);
    const view = isHeld ? lastBeam(rig, last) : undefined;
    const beam = view?.onMount(headingDeg).beam ?? null;
    const { minV, maxV } = config.board.limits;
    const outside = isWithin(config.board, volts ?? [])
      ? []
      : [
          `The board holds volts outside its limits of ${minV} to ${maxV} V. Steer, to bring them within.`,
        ];
    return {
      ...configuredStatus(rig),
      headingDeg,
      target: targetViewOf(config.target, config.site),
      mode: isHeld ? last.mode : null,
      // As it was asked for, unless the heading has changed under it.
      bearingDeg:
        beam && last?.mode === 'manual' && last.aim && last.headingDeg === headingDeg
          ? wrapDeg(last.aim.bearingDeg)
          : (beam?.bearingDeg ?? null),
      beam: last?.aim ? beam : null,
      volts: volts?.map((bias) => roundTo(bias, 4)) ?? null,
      fault,
      warnings: [
        ...outside,
        ...powerWarnings(
          config.radio,
          eirpDbmOf(config.radio, () => view?.peakDbi),
        ),
      ],
      station: null,
    };
  }

  steer(aim: Aim, hold?: Hold<Steered>): Promise<Steered> {
    const rig = this.#latestRig();
    checkLasting(rig.setup, hold);
    // Before the lock, which others wait for only briefly.
    rig.table(this.onProgress);
    return withStation(
      this.#latestRig,
      { ...this.hardware, purpose: A_COMMAND },
      async ({ station, commands }) => {
        await (isPlainOmni(aim) ? commands.setMode('omni') : commands.steer(aim));
        const steered = steeredOf(fullStateOf(station));
        if (isOmni(aim)) await commands.setMode('omni');
        await hold?.(steered);
        return steered;
      },
    );
  }

  setBias(volts: readonly number[], hold?: Hold<Biased>): Promise<Biased> {
    checkLasting(this.#setup(), hold);
    return this.#withStation(A_COMMAND, async ({ station: { keeper }, commands }) => {
      await commands.setBias(volts);
      const biased = { volts: keeper.held?.volts ?? [], boardLabel: keeper.label };
      await hold?.(biased);
      return biased;
    });
  }

  site(request?: SiteRequest): Promise<SiteView> {
    return this.#changeSite(({ commands }) => request && commands.setSite(request));
  }

  async siteFromRobot(): Promise<SiteView> {
    const { firstFix } = await import('../tasks/sources/first-fix.js');
    const { clock = systemClock } = this.hardware;
    return this.site(siteFrom(await firstFix(this.#setup().config.sources.robot, clock)));
  }

  async fixedTarget(place?: LatLon | null): Promise<TargetView | null> {
    const { home, config } = this.#setup();
    if (place && holdsAfterExit(config.board)) {
      this.#latestRig().table(this.onProgress);
      const needs = { ...this.hardware, purpose: A_COMMAND };
      await withStation(this.#latestRig, needs, async ({ station, commands }) => {
        await commands.setTarget(place);
        stateOf(station).warnings.forEach(home.notify);
      });
    } else if (place !== undefined) {
      await this.#withStation(undefined, async ({ station, last }) => {
        await station.change({ target: place ?? undefined });
        if (place && last)
          await writeLastState(home, {
            ...last,
            mode: modeForTarget(last.mode),
            aim: station.pilot.orders.aim,
            volts: [],
          });
      });
    }
    if (place)
      home.notify('The beam is kept on the target only while a station runs: see "espar serve".');
    const { target, site } = readConfig(home);
    return targetViewOf(target, site);
  }

  findHeading(request: HeadingRequest): Promise<SiteView> {
    return this.#changeSite(async ({ station, commands, last }) => {
      const aim = request.method === 'beam' && last?.mode === 'manual' ? last.aim : undefined;
      if (!last || !aim) return commands.findHeading(request);
      // The beam is where the heading of its own time put it.
      await commands.findHeading({
        ...request,
        robotAzimuthDeg: azimuthOf(aim.bearingDeg, last.headingDeg),
      });
      const { home, config } = station.setup;
      await writeLastState(home, {
        ...last,
        aim: station.pilot.orders.aim,
        headingDeg: config.site.headingDeg,
      });
    });
  }

  firstRun(): Promise<FirstRun> {
    return Promise.resolve().then(() => firstRunOf(this.#setup()));
  }

  sources(): Promise<SourcesView> {
    const { sources } = readConfig(homeOf(this.target));
    return Promise.resolve(sourcesViewOf(sources, sources));
  }

  async testSources(request: SourcesRequest): Promise<SourceTests> {
    const { testSources } = await import('../tasks/sources/source-test.js');
    const { clock = systemClock } = this.hardware;
    const tested = namedIn(request).length > 0 ? request : readConfig(homeOf(this.target)).sources;
    return testSources(tested, { clock });
  }

  async changeSettings<T>(work: () => T | Promise<T>): Promise<T> {
    const home = homeOf(this.target);
    // The change may be the one that repairs the file.
    const was = await Promise.resolve()
      .then(() => ({ config: readConfig(home), last: readLastState(home) }))
      .catch(() => undefined);
    const result = await work();
    if (was) await followChange(home, was, this.hardware, this.onProgress);
    return result;
  }

  doctor(signal?: AbortSignal, onProgress?: OnRadioProgress): Promise<Checkup> {
    const { clock = systemClock } = this.hardware;
    return checkUp(this.target, (setup) =>
      withOwnSources(setup.config.sources, clock, (sources) =>
        this.#withStation('espar doctor', ({ commands }) =>
          commands.doctor({ ...sources, signal, onProgress }),
        ),
      ).catch((error: unknown) => {
        if (!(error instanceof HardwareError)) throw error;
        return checkupOf(setup, [failed('Board free', error)]);
      }),
    );
  }

  borrow<T>(purpose: string, work: (board: BorrowedBoard) => Promise<T>): Promise<T> {
    return this.#withStation(purpose, async (made) => {
      const { keeper, lender, pilot } = made.station;
      const found = await foundVolts(made);
      try {
        return await lender.during(purpose, work);
      } finally {
        const { rig } = pilot;
        const { scale } = rig;
        const isSafe = found?.length === scale.elementCount && isWithin(scale, found);
        // A board that has failed cannot be put back, and its first fault is the one to report.
        if (keeper.held)
          await keeper.put({ volts: isSafe ? found : scale.reach.map(({ minV }) => minV), rig });
      }
    });
  }

  #setup(): Setup {
    const { target } = this;
    if (!(target instanceof Rig)) return loadSetup(target.home, target.overrides);
    // A program may have kept its rig since before the limits were narrowed.
    const { setup } = target;
    const [own, stored] = [setup.config.board, readConfig(setup.home).board];
    const limits = isSameHardware(own, stored) ? commonLimits(own, stored) : own.limits;
    return { ...setup, config: { ...setup.config, board: { ...own, limits } } };
  }

  readonly #latestRig = (): Rig => {
    const setup = this.#setup();
    const given = this.target instanceof Rig ? this.target : undefined;
    const known = this.#rig ?? given;
    if (known && isDeepStrictEqual(known.setup.config, setup.config)) return known;
    return (this.#rig = new Rig(setup, given && (given.record ?? null)));
  };

  /** For work that needs no calibration, and so must not fail for want of one. */
  #withStation<T>(
    purpose: string | undefined,
    work: (made: CommandStation) => Promise<T>,
  ): Promise<T> {
    return withStation(() => new Rig(this.#setup(), null), { ...this.hardware, purpose }, work);
  }

  #changeSite(change: (made: CommandStation) => unknown): Promise<SiteView> {
    return this.changeSettings(() =>
      this.#withStation(undefined, async (made) => {
        await change(made);
        return siteViewOf(made.station);
      }),
    );
  }
}

function checkLasting({ config: { board } }: Setup, hold: unknown): void {
  if (holdsAfterExit(board) || hold) return;
  throw new InputError(
    'BOARD_FORGETS',
    `Nothing was set: the outputs of "${board.name}" do not outlive this command. ` +
      `${describeOutputs(board).onExit} Add --hold, or run "espar serve".`,
  );
}

/** The stored volts, as the beam that they were made for. */
function lastBeam({ setup, record }: Rig, last: LastState): BeamView {
  const { volts, aim, frequencyMhz } = last;
  const rig = new Rig({ ...setup, frequencyMhz }, record ?? null);
  const wanted = { volts, rig, ...(aim && onMount(ordersFrom(last, setup), last.headingDeg)) };
  return new BeamView({ wanted, volts, number: 0, settledAtMs: 0 });
}
