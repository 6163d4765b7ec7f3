// The doctor's trial of each source. One that gives nothing is a warning and not a failure, since the
// robot may simply be off while the antenna is commissioned.

import { passed, warning } from '../../../boards/diagnosis-check.js';
import type { Check } from '../../../boards/diagnosis.js';
import type { SignalSource } from '../../../calibration/signal-source.js';
import type { Clock } from '../../../common/clock.js';
import { HardwareError } from '../../../common/errors.js';
import { median, roundTo } from '../../../common/numbers.js';
import type { SourceSettings } from '../../home/station-settings.js';
import type { RoleFeed } from '../../sources/position/position-feed.js';
import { GROUND_STATION_PORT } from '../../sources/settings.js';
import { NOT_HEARD } from '../../sources/signal/signal-host.js';

/** Long enough to time a source of 1 Hz, and to hear the heartbeat of a second vehicle. */
const MIN_LISTEN_MS = 2500;
const MAX_LISTEN_MS = 15_000;
const LOOK_MS = 100;
const SIGNAL_LISTEN_MS = 2000;
const SIGNAL_PAUSE_MS = 10;

const NAMES = { robot: 'Robot source', site: 'Site source', heading: 'Heading source' };
export const SIGNAL_CHECK = 'Signal source';

export interface Listening {
  readonly clock: Clock;
  readonly signal?: AbortSignal;
}

function rateWords(things: string, rateHz: number | undefined): string {
  if (rateHz === undefined) return `${things}, too few to time`;
  return rateHz >= 0.95
    ? `${roundTo(rateHz, rateHz < 10 ? 1 : 0)} ${things} a second`
    : `${things} every ${roundTo(1 / rateHz, 1)} s`;
}

function isSettled([role, { state, traffic }]: RoleFeed): boolean {
  const isTimed = !traffic || traffic[role === 'heading' ? 'headingHz' : 'fixHz'] !== undefined;
  return state.status === 'live' ? isTimed : state.status !== 'connecting';
}

/** Listens until each feed can be judged, and says what arrives, how often, and what its role lacks. */
export async function checkFeeds(
  feeds: readonly RoleFeed[],
  sources: SourceSettings,
  { clock, signal }: Listening,
): Promise<Check[]> {
  if (feeds.length === 0) return [];
  const startMs = clock.nowMs();
  await clock.sleep(MIN_LISTEN_MS, signal);
  while (!feeds.every(isSettled) && clock.nowMs() - startMs < MAX_LISTEN_MS)
    await clock.sleep(LOOK_MS, signal);
  return feeds.map((feed) => feedCheck(feed, sources));
}

function feedCheck([role, { label, state, traffic }]: RoleFeed, sources: SourceSettings): Check {
  const { fixHz, headingHz, messages } = traffic ?? { fixHz: 0, headingHz: 0, messages: [] };
  const given = [
    ...(fixHz === 0 ? [] : [rateWords('positions', fixHz)]),
    ...(headingHz === 0 ? [] : [rateWords('headings', headingHz)]),
  ];
  const settings = sources[role];
  const sharesPort = settings?.kind === 'mavlink+udp' && settings.port === GROUND_STATION_PORT;
  const faults = [
    state.status !== 'live' && state.detail,
    state.warning,
    state.status === 'live' &&
      sharesPort &&
      `No ground station can start on this computer while espar has UDP ${GROUND_STATION_PORT}. ` +
        'To run one, give espar another port, and set forward.',
  ];
  const facts = [
    given.length > 0 ? `${label} gives ${given.join(' and ')}.` : `${label}:`,
    messages.length > 0 && `It sends ${messages.join(', ')}.`,
    state.dropped > 0 && `Dropped: ${state.dropped}.`,
    role === 'site' &&
      state.status === 'live' &&
      headingHz === 0 &&
      !sources.heading &&
      'It gives no heading, so the stored one is used.',
  ];
  const [detail, fault] = [facts, faults].map((all) => all.filter(Boolean).join(' '));
  return fault ? warning(NAMES[role], fault, detail) : passed(NAMES[role], detail);
}

/** Reads for a moment through whatever beam is on the antenna. */
export async function checkSignalSource(
  source: SignalSource,
  { clock, signal }: Listening,
): Promise<Check> {
  const { label } = source;
  const startMs = clock.nowMs();
  const readings: (number | undefined)[] = [];
  try {
    do {
      readings.push(await source.read(signal));
      await clock.sleep(SIGNAL_PAUSE_MS, signal);
    } while (clock.nowMs() - startMs < SIGNAL_LISTEN_MS);
  } catch (error) {
    if (!(error instanceof HardwareError)) throw error;
    return warning(SIGNAL_CHECK, error.message, `Reading ${label} fails.`);
  }
  const levelsDbm = readings.filter((levelDbm) => levelDbm !== undefined);
  if (levelsDbm.length === 0)
    return warning(SIGNAL_CHECK, source.unheard ?? NOT_HEARD, `Reading ${label} gives no level.`);
  const rate = rateWords('levels', (1000 * levelsDbm.length) / (clock.nowMs() - startMs));
  const missedCount = readings.length - levelsDbm.length;
  return passed(
    SIGNAL_CHECK,
    `Reading ${label} gives ${rate}, with a median of ${roundTo(median(levelsDbm), 1)} dBm.` +
      (missedCount > 0 ? ` ${missedCount} of ${readings.length} readings heard nothing.` : ''),
  );
}
