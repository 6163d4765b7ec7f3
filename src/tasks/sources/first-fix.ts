import type { Clock } from '../../../common/clock.js';
import { within } from '../../../common/deadline.js';
import { noRobotFix } from '../../model/target.js';
import { openPositionFeed } from '../../sources/position/open-position-feed.js';
import type { PositionReport } from '../../sources/position/reports.js';
import type { PositionSourceSettings } from '../../sources/settings.js';
import type { Fix } from '../../tracking/fix.js';

/** For a port to open, and a vehicle to answer a heartbeat. */
const START_MS = 2000;

/** Opens the robot's source for as long as it takes to give a fix, or to count as silent. */
export async function firstFix(
  settings: PositionSourceSettings | undefined,
  clock: Clock,
): Promise<Fix> {
  if (!settings) throw noRobotFix();
  let onReport: (report: PositionReport) => void = () => undefined;
  const heard = new Promise<Fix>((resolve) => {
    onReport = (report) => {
      if (report.kind === 'fix') resolve(report);
    };
  });
  const feed = openPositionFeed(settings, onReport, {
    clock,
    role: 'robot',
    setting: 'sources.robot',
  });
  const late = (): Error => noRobotFix(`${feed.label}: ${feed.state.detail}`);
  try {
    return await within(heard, { clock, limitMs: START_MS + settings.timeoutMs, late });
  } finally {
    await feed.close();
  }
}
