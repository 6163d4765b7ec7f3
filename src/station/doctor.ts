import { warning } from '../../boards/diagnosis-check.js';
import type { Check } from '../../boards/diagnosis.js';
import type { Bias } from '../../calibration/procedures/take-readings.js';
import type { SignalSource } from '../../calibration/signal-source.js';
import { Rig } from '../model/rig.js';
import type { RoleFeed } from '../sources/position/position-feed.js';
import { checkupOf, type Checkup } from '../tasks/checkup.js';
import { checkRadio, radioSkipped, type OnRadioProgress } from '../tasks/radio/radio-checks.js';
import { checkFeeds, checkSignalSource, SIGNAL_CHECK } from '../tasks/sources/source-checks.js';
import { POSTED } from './state-schema.js';
import type { Station } from './station.js';

/** Sources to try in place of the station's, and what stops and follows the trial. */
export interface DoctorOptions {
  readonly source?: SignalSource;
  /** @internal */
  readonly feeds?: readonly RoleFeed[];
  readonly signal?: AbortSignal;
  readonly onProgress?: OnRadioProgress;
}

/** The whole checklist, on a board that has been lent for it. */
export async function runDoctor(
  station: Station,
  bias: Bias,
  own: DoctorOptions & { readonly signal: AbortSignal },
): Promise<Checkup> {
  const { keeper, pilot, setup, senses, clock } = station;
  const { feeds = senses.inputs.feeds, signal, onProgress } = own;
  // A command's station is made without its calibration.
  const rig = pilot.isIdle ? undefined : pilot.rig;
  const checkup = checkupOf(setup, await keeper.diagnose(), rig);
  const ofSources = await Promise.all([
    checkFeeds(feeds, setup.config.sources, { clock, signal }),
    checkSignal(station, own.source, signal),
  ]);

  const { views, isSignalPrompt } = senses.inputs;
  const isLive = views.some(({ role, status }) => role === 'signal' && status === 'live');
  // What the tracker has learnt of the radio is measured afresh.
  const source = own.source ?? (isLive && { ...senses.asSource(), isPrompt: isSignalPrompt });
  const radio = !checkup.ok
    ? radioSkipped('An earlier check failed.')
    : source
      ? await checkRadio(rig ?? new Rig(setup), { source, bias, clock, signal }, onProgress)
      : radioSkipped('No signal source hears the robot. Set one, and park the robot in sight.');
  return { ...checkup, checks: [...checkup.checks, ...ofSources.flat(), ...radio] };
}

export async function checkSignal(
  { senses, clock, keeper }: Station,
  own: SignalSource | undefined,
  signal: AbortSignal,
): Promise<Check[]> {
  if (own) return [await checkSignalSource(own, { clock, signal })];
  const view = senses.inputs.views.find(({ role, label }) => role === 'signal' && label !== POSTED);
  if (!view) return [];
  // The station takes no readings while it has no beam.
  const canRead = keeper.held && (view.status === 'live' || view.status === 'connecting');
  return canRead
    ? [await checkSignalSource(senses.asSource(), { clock, signal })]
    : [warning(SIGNAL_CHECK, view.detail, `Reading ${view.label} gives no level.`)];
}
