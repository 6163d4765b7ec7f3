import type { Operator } from '../../../calibration/procedures/operator.js';
import { slept } from '../../../common/deadline.js';
import { Rig } from '../../model/rig.js';
import type { Setup } from '../../model/setup.js';
import { BeamBook, type BookBeam } from '../../tracking/beam-book.js';
import { Tracker } from '../../tracking/tracker.js';
import type { LinkParts } from '../radio/link-reader.js';

/** An operator who answers sooner than this has not driven anywhere. */
const FIRST_WAIT_MS = 300;
const RETRY_MS = 1000;

/**
 * The operator, with the beam kept on the robot while it is driven to its next stop. It goes by
 * the signal alone, since the heading is one of the things that are yet to be found.
 */
export function trackingBetweenStops(operator: Operator, setup: Setup, parts: LinkParts): Operator {
  const { source, bias, clock } = parts;
  const { tracking, sources } = setup.config;
  let tracker: Tracker | undefined;
  const track = async (until: AbortSignal): Promise<void> => {
    let last: BookBeam | undefined;
    for (let pauseMs = FIRST_WAIT_MS; await slept(clock, pauseMs, until);) {
      tracker ??= new Tracker(new BeamBook(new Rig(setup).table()), tracking);
      tracker.mode = 'signal';
      const startMs = clock.nowMs();
      const beam = tracker.next(startMs);
      if (beam !== last) await bias.set((last = beam).volts);
      if (!(await slept(clock, bias.settlingMs, until))) return;
      try {
        const rssiDbm = await source.read(until);
        tracker.addReading(
          beam.gainsDb,
          rssiDbm,
          clock.nowMs(),
          source.isPosted ? 'posted' : 'polled',
        );
        pauseMs = source.isPosted
          ? 0
          : Math.max(startMs + sources.signalIntervalMs - clock.nowMs(), 0);
      } catch {
        // A source that is still failing at the next stop ends the run there, with its own message.
        pauseMs = RETRY_MS;
      }
    }
  };
  return {
    ...operator,
    async arrange(pose) {
      const parked = new AbortController();
      const tracked = track(parked.signal);
      // A failed board is reported once the operator has answered.
      tracked.catch(() => undefined);
      try {
        return await operator.arrange(pose);
      } finally {
        parked.abort();
        await tracked;
      }
    },
  };
}
