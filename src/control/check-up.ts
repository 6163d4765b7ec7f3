import { failed, skipped } from '../../boards/diagnosis-check.js';
import { scaleOf } from '../../boards/profile.js';
import type { Clock } from '../../common/clock.js';
import { InputError } from '../../common/errors.js';
import type { SourceSettings } from '../home/station-settings.js';
import { Rig } from '../model/rig.js';
import { loadSetup, type Setup } from '../model/setup.js';
import type { DoctorOptions } from '../station/doctor.js';
import { openFeeds } from '../station/observe/inputs.js';
import type { Checkup } from '../tasks/checkup.js';
import type { Target } from './control.js';

/** The whole checklist. The board is tried only if the configuration is sound. */
export async function checkUp(
  target: Target,
  diagnose: (setup: Setup) => Promise<Checkup>,
): Promise<Checkup> {
  let setup: Setup;
  try {
    setup = target instanceof Rig ? target.setup : loadSetup(target.home, target.overrides);
    scaleOf(setup.config.board, setup.elementCount);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const checks = [failed('Configuration', error), skipped('Board', 'An earlier check failed.')];
    return { ok: false, simulated: false, fault: 'settings', checks };
  }
  return diagnose(setup);
}

/** Opens the configured sources for as long as the work lasts, since no station has them open. */
export async function withOwnSources<T>(
  sources: SourceSettings,
  clock: Clock,
  work: (opened: DoctorOptions) => Promise<T>,
): Promise<T> {
  const { configuredSources } = await import('../station/observe/configured-sources.js');
  const openers = configuredSources(clock);
  const [source, feeds] = [openers.signal(sources), openFeeds(openers, sources, () => undefined)];
  try {
    return await work({ source, feeds });
  } finally {
    await Promise.all([source?.close(), ...feeds.map(([, feed]) => feed.close())]);
  }
}
