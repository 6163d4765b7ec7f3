import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../common/errors.js';
import { Latest } from '../../common/latest.js';
import { tracer } from '../../common/trace.js';
import { differences, merged } from '../home/config-change.js';
import type { ConfigChange } from '../home/config.js';
import { Rig } from '../model/rig.js';
import { changesRig, checkChange } from '../model/settings-change.js';
import { setupOf, type Setup } from '../model/setup.js';
import type { BoardLease } from './board/board-lease.js';
import type { BoardOwner } from './board/board-owner.js';
import type { Worker } from './jobs/worker.js';
import type { LiveConfig } from './live-config.js';
import type { Observations } from './observe/observations.js';
import type { BeamController } from './steering/beam-controller.js';
import type { Choice } from './steering/orders.js';

const trace = tracer('settings');

/** What a change of settings acts on. */
export interface Reconfigured {
  readonly keeper: BoardOwner<Choice>;
  readonly pilot: BeamController;
  readonly senses: Observations;
  readonly lender: BoardLease;
  readonly closing: AbortSignal;
  isBuildingTable: boolean;
}

/** A rig with its table. One that is not stored is built by the worker. */
export async function rigFor(setup: Setup, builder: Worker): Promise<Rig> {
  const rig = new Rig(setup);
  rig.useTable(rig.tableFile.read() ?? (await builder.run('table', setup, undefined)));
  return rig;
}

/** Builds, then commits: a change is stored and comes into force only once its table is ready. */
export class Reconfiguration {
  /** Why the file's settings are not in force. */
  fault?: string;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #reloads = new Latest(() => this.#inTurn());

  /** @param onFollowed called once the beam follows a change */
  constructor(
    private readonly station: Reconfigured,
    private readonly settings: LiveConfig,
    private readonly builder: Worker,
    private readonly onFollowed: () => Promise<void>,
  ) {}

  /** A change that needs no table waits for none. */
  async change(change: ConfigChange): Promise<void> {
    if (changesRig(change)) return this.#inTurn(change);
    const stored = this.settings.change(change);
    await this.#follow(this.station.pilot.rig, change);
    await stored;
  }

  async reload(): Promise<void> {
    const { settings, station } = this;
    try {
      // Narrower limits do not wait for their table.
      const { board } = settings.propose().config;
      station.keeper.restrict(board);
      if (!isDeepStrictEqual(board, settings.config.board)) void station.lender.recall();
      await this.#reloads.request();
    } catch (error) {
      const fault = `${messageOf(error)} The station goes on with its last sound settings.`;
      if (fault !== this.fault && !station.closing.aborted) settings.home.notify(fault);
      this.fault = fault;
      throw error;
    }
  }

  async idle(): Promise<void> {
    await this.#queue;
  }

  #inTurn(change?: ConfigChange): Promise<void> {
    const done = this.#queue.then(() => this.#takeUp(change));
    this.#queue = done.catch(() => undefined);
    return done;
  }

  /** The file's edits, with this change. All is checked again after a build, which takes seconds. */
  async #takeUp(change?: ConfigChange): Promise<void> {
    const { settings, station } = this;
    for (let { rig } = station.pilot; ;) {
      const proposal = settings.propose(change);
      const changed = differences(settings.config, proposal.config);
      if (change) checkChange(settings.home, change);
      // A procedure must end on the antenna that it began on.
      if (change && changesRig(changed)) station.lender.checkFree();
      if (station.lender.purpose && changesRig(changed) && !changed.board) return;
      if (!changesRig(differences(rig.setup.config, proposal.config))) {
        const stored = proposal.commit();
        this.fault = undefined;
        if (Object.keys(changed).length > 0) await this.#follow(rig, merged(changed, change ?? {}));
        return stored;
      }
      station.isBuildingTable = true;
      try {
        rig = await rigFor(setupOf(settings.home, proposal.config), this.builder);
      } finally {
        station.isBuildingTable = false;
      }
    }
  }

  /** Brings every part into line with the settings in force. They stand, whatever the board does. */
  async #follow(built: Rig, changed: ConfigChange): Promise<void> {
    trace('changed %j', Object.keys(changed));
    const { keeper, pilot, senses, lender, closing } = this.station;
    const { config } = this.settings;
    const rig = built.with({ ...built.setup, config });
    keeper.change(rig.setup);
    pilot.setRig(rig);
    if (changed.site) senses.mount.change(changed.site);
    senses.shareSite();
    await Promise.all([
      senses.useTarget(config.target),
      changed.board && lender.purpose ? lender.recall() : pilot.steerOrReport(),
      closing.aborted || senses.inputs.use(config.sources),
    ]);
    await this.onFollowed();
  }
}
