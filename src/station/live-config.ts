import { statSync } from 'node:fs';
import type { Clock } from '../../common/clock.js';
import { differences, merged, without } from '../home/config-change.js';
import {
  changedConfig,
  configPath,
  readConfig,
  updateConfig,
  type Config,
  type ConfigChange,
} from '../home/config.js';
import type { Home } from '../home/home.js';
import { ThrottledWriter } from '../home/throttled-writer.js';
import { storeChange } from '../model/settings-change.js';
import { SOURCE_ROLES } from '../sources/flags.js';
import type { Flagged } from './requests.js';

/** A configuration that is not yet in force. Nothing is stored until it is committed. */
export interface Proposal {
  readonly config: Config;
  commit(): Promise<void>;
}

/**
 * The configuration of a running station. It comes from the file, from flags and from the API, and
 * for each setting the latest change wins. Only those from the API are written back.
 */
export class LiveConfig {
  /** In force. */
  config: Config;
  readonly writer: ThrottledWriter;
  /** The file holds changes that have been seen, but are not in force. */
  isBehind = false;
  #stored: Config;
  #stamp: string;
  #unsaved: ConfigChange = {};

  /** @param mustStore a change that cannot be stored at once is refused */
  constructor(
    readonly home: Home,
    flags: (stored: Config) => Partial<Config>,
    clock: Clock,
    private readonly mustStore = false,
  ) {
    this.#stamp = this.#stampNow();
    this.#stored = readConfig(home);
    this.config = { ...this.#stored, ...flags(this.#stored) };
    this.writer = new ThrottledWriter(() => this.#save(), clock, home.notify);
  }

  hasChanged(): boolean {
    return this.#stampNow() !== this.#stamp;
  }

  /** At the next proposal, the file's values of these replace any that flags gave. */
  dropFlags(keys: readonly Flagged[]): void {
    const { antenna, frequencyMhz, sources } = this.config;
    const roles = SOURCE_ROLES.filter((role) => keys.includes(`sources.${role}`));
    this.#stored = merged(this.#stored, {
      ...(keys.includes('antenna') && { antenna }),
      ...(keys.includes('frequencyMhz') && { frequencyMhz }),
      sources: Object.fromEntries(roles.map((role) => [role, sources[role]])),
    });
  }

  /**
   * The settings in force, with the file's edits and this change.
   * @throws InputError if the file is wrong
   */
  propose(change: ConfigChange = {}): Proposal {
    this.#stamp = this.#stampNow();
    this.isBehind = true;
    const edits = without(differences(this.#stored, changedConfig(this.home, change)), change);
    return {
      config: merged(merged(this.config, edits), change),
      commit: () => {
        this.isBehind = false;
        this.#stored = merged(this.#stored, edits);
        this.#unsaved = without(this.#unsaved, edits);
        this.config = merged(this.config, edits);
        return this.change(change);
      },
    };
  }

  /** In force at once. Resolves when it is stored, or when that is put off. */
  change(change: ConfigChange): Promise<void> {
    if (!this.mustStore) this.#unsaved = merged(this.#unsaved, change);
    else if (Object.keys(change).length > 0) updateConfig(this.home, change);
    this.config = merged(this.config, change);
    return Object.keys(this.#unsaved).length > 0 ? this.writer.request() : Promise.resolve();
  }

  #save(): void {
    storeChange(this.home, () => this.#unsaved);
    this.#stored = merged(this.#stored, this.#unsaved);
    this.#unsaved = {};
  }

  #stampNow(): string {
    try {
      const { ino, mtimeMs, size } = statSync(configPath(this.home));
      return `${ino} ${mtimeMs} ${size}`;
    } catch {
      return 'absent';
    }
  }
}
