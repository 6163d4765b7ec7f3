// Tries a source before it is stored, by the doctor's own checks.

import type { Check } from '../../../boards/diagnosis-check.js';
import { roundTo } from '../../../common/numbers.js';
import { sourcesSchema } from '../../home/station-settings.js';
import type { SourceRole } from '../../sources/flags.js';
import { openPositionFeed } from '../../sources/position/open-position-feed.js';
import type { RoleFeed } from '../../sources/position/position-feed.js';
import { POSITION_ROLES, type PositionReport } from '../../sources/position/reports.js';
import { openSignalSource } from '../../sources/signal/open-signal-source.js';
import type { SourcesRequest, SourceTest, SourceTests } from './schemas.js';
import { checkFeeds, checkSignalSource, type Listening } from './source-checks.js';
import { checkPorts, sourcesChange } from './source-settings.js';

const SETTING = 'the source';

export const testOf = (
  role: SourceRole,
  check: Check,
  ok = check.status === 'pass',
): SourceTest => ({
  role,
  ok,
  detail: `${check.detail} ${check.mend ?? ''}`.trim(),
});

/** A feed that is live serves, whatever else the doctor has to say of it. */
export async function testFeeds(
  feeds: readonly RoleFeed[],
  sources: SourcesRequest,
  listening: Listening,
): Promise<SourceTest[]> {
  const checks = await checkFeeds(feeds, sourcesSchema.parse(sourcesChange(sources)), listening);
  return feeds.map(([role, { state }], n) => testOf(role, checks[n], state.status === 'live'));
}

const reportWords = (report: PositionReport): string =>
  report.kind === 'fix'
    ? `The last position was ${roundTo(report.latitudeDeg, 6)}°, ${roundTo(report.longitudeDeg, 6)}°.`
    : `The last heading was ${roundTo(report.headingDeg, 1)}° ${report.reference}.`;

/** Opens these sources for as long as it takes to judge them. */
export async function testSources(
  sources: SourcesRequest,
  listening: Listening,
): Promise<SourceTests> {
  const { clock } = listening;
  checkPorts(sources, sourcesChange(sources));
  const latest = new Map<SourceRole, PositionReport>();
  const feeds = POSITION_ROLES.flatMap((role): RoleFeed[] => {
    const settings = sources[role];
    const keep = (report: PositionReport): void => {
      if ((report.kind === 'heading') === (role === 'heading')) latest.set(role, report);
    };
    return settings
      ? [[role, openPositionFeed(settings, keep, { clock, role, setting: SETTING })]]
      : [];
  });
  const signal = sources.signal && openSignalSource(sources.signal, { clock, setting: SETTING });
  try {
    const [ofFeeds, ofSignal] = await Promise.all([
      testFeeds(feeds, sources, listening),
      signal && checkSignalSource(signal, listening),
    ]);
    const tests = ofFeeds.map((test) => {
      const report = latest.get(test.role);
      return report ? { ...test, detail: `${test.detail} ${reportWords(report)}` } : test;
    });
    return { tests: ofSignal ? [...tests, testOf('signal', ofSignal)] : tests };
  } finally {
    await Promise.all([signal?.close(), ...feeds.map(([, feed]) => feed.close())]);
  }
}
