import { existsSync } from 'node:fs';
import * as z from 'zod';
import { boardProfileSchema } from '../../boards/profile-schema.js';
import { BOARD_PROFILES } from '../../boards/profiles.js';
import { diodeSchema, NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { BusyError } from '../../common/errors.js';
import { parseInput } from '../../common/schema.js';
import { printable } from '../../common/text.js';
import { antennaSchema, frequencySchema } from '../antenna/antenna.js';
import { trackingSchema } from '../tracking/settings.js';
import { ANTENNA_NAMES } from './antenna-file.js';
import { merged, type Change } from './config-change.js';
import { readEdited, updateEdited } from './edited-file.js';
import { foundHeadingOf, foundHeadingSchema, rehearsedHeadingWords } from './found-heading.js';
import type { Home } from './home.js';
import { whileLocked } from './lock.js';
import { logSchema } from './log/settings.js';
import {
  radioSchema,
  serverSchema,
  siteSchema,
  sourcesSchema,
  targetSchema,
} from './station-settings.js';

export const configSchema = z.strictObject({
  antenna: z.union([z.enum(ANTENNA_NAMES), antennaSchema]).default('rovim'),
  /** Channel 1 if left out. */
  frequencyMhz: frequencySchema.optional(),
  board: boardProfileSchema.default(BOARD_PROFILES.simulated.profile),
  /** Stands for every element until a calibration is active, and is where each fit starts. */
  diode: diodeSchema.default(NOMINAL_DIODE),
  /** The part that `diode` stands for, and the most reverse voltage that it can take. */
  varicap: z
    .strictObject({
      part: z.string().regex(/^[ -~]{1,40}$/, 'must be 1 to 40 plain characters'),
      ratingV: z.number().min(4).max(1000).optional(),
    })
    .optional(),
  /** The number of the active calibration, or 0 for the nominal diode by choice. */
  calibration: z.int().min(0).optional(),
  site: siteSchema.prefault({}),
  foundHeading: foundHeadingSchema.optional(),
  target: targetSchema.optional(),
  sources: sourcesSchema.prefault({}),
  tracking: trackingSchema.prefault({}),
  radio: radioSchema.prefault({}),
  server: serverSchema.prefault({}),
  /** The log of outings. It is on if this is left out. */
  log: logSchema.optional(),
});

export type Config = z.infer<typeof configSchema>;

export type ConfigChange = Change<Config>;

export const configPath = (home: Home): string => home.path('config.json');

const storedFields = (home: Home): Record<string, unknown> =>
  existsSync(configPath(home)) ? readEdited(configPath(home), configSchema) : {};

export const readConfig = (home: Home): Config => changedConfig(home, {});

/** The configuration as it would be with these settings changed. */
export function changedConfig(home: Home, change: ConfigChange): Config {
  const fields = merged(storedFields(home), withOrigin(change));
  const config = parseInput(configSchema, fields, printable(configPath(home)));
  const found = foundHeadingOf(config);
  if (!found?.simulated || config.board.chip === 'simulated') return config;
  home.notify(rehearsedHeadingWords(found));
  return { ...config, site: { ...config.site, headingDeg: found.beforeDeg } };
}

/** A heading that comes with no origin was typed. */
const withOrigin = (change: ConfigChange): ConfigChange =>
  change.site?.headingDeg === undefined ? change : { foundHeading: undefined, ...change };

/**
 * Changes some settings, and leaves the others as the user wrote them. No other process changes any
 * meanwhile, so a change that depends on the present settings is given as a function.
 */
export function updateConfig(home: Home, change: ConfigChange | (() => ConfigChange)): Config {
  const update = (): Config => {
    const wanted = typeof change === 'function' ? change() : change;
    const config = changedConfig(home, wanted);
    updateEdited(configPath(home), configSchema, merged(storedFields(home), withOrigin(wanted)));
    return config;
  };
  const refusal = (): Error =>
    new BusyError('BUSY', `Another process is changing ${printable(configPath(home))}. Try again.`);
  return whileLocked(home.lockName('config'), update, refusal);
}
