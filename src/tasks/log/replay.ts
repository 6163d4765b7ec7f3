import type { Rig } from '../../model/rig.js';
import type { TrackingMode } from '../../tracking/tracker.js';
import { Replayer, type Replay } from '../locate/replay.js';
import type { LogReader, Span } from './reader.js';
import { Situation } from './situation.js';

/** Runs an outing through the tracker again, with this rig's calibration and settings. */
export async function replayLog(
  rig: Rig,
  log: LogReader,
  mode: TrackingMode,
  span: Span = {},
): Promise<Replay> {
  const { id, keptFromS, durationS, simulated } = log.summary;
  const lengthS = Math.min(span.toS ?? Infinity, durationS) - Math.max(span.fromS ?? 0, keptFromS);
  const name = `Log ${id}${simulated ? ' (simulated)' : ''}`;
  const replayer = new Replayer(rig, name, mode, 1000 * lengthS);
  const now = new Situation();
  let number = 0;
  for await (const batch of log.batches(span)) {
    for (const item of batch) {
      now.take(item);
      // The station keeps a procedure's readings from its tracker too.
      const isTracked = item.kind === 'reading' && item.through !== 'procedure';
      if (isTracked || item.kind === 'fix' || item.kind === 'beam')
        replayer.add({ ...item, number: ++number }, now.site ?? { headingDeg: 0, turnedDeg: 0 });
    }
  }
  return replayer.finish();
}
