// A live survey sweeps the table's beams again and again, and fits a bearing to each transmitter's
// levels. Short visits in several rounds give a bursty transmitter a chance in every direction.

import type { Bias } from '../../../calibration/procedures/take-readings.js';
import { systemClock, type Clock } from '../../../common/clock.js';
import { roundTo } from '../../../common/numbers.js';
import type { Progress, Rig } from '../../model/rig.js';
import { whenOpen } from '../../sources/capture/next-frame.js';
import type { OpenSignalSource } from '../../sources/signal/open-signal-source.js';
import { BeamBook } from '../../tracking/beam-book.js';
import { scanPlan } from '../../tracking/locate.js';
import { FrameListener } from './frame-listener.js';
import { LevelListener } from './level-listener.js';
import { SURVEY_S, type LiveSurvey } from './schema.js';

const BEAM_COUNT = 36;
/** However short the time or slow the source. The plan's first beams are spread all round. */
const MIN_VISITS = 18;

export interface SurveyOptions {
  readonly durationS?: number;
  readonly clock?: Clock;
  readonly signal?: AbortSignal;
  readonly onProgress?: Progress;
}

/**
 * Who is heard from which bearing, and how strongly.
 * @param borrow lends the board for the sweep, and takes it back before the bearings are fitted.
 *   It may give the sweep another signal to stop by.
 * @throws InputError if the source hears only the robot
 */
export async function surveyLive(
  rig: Rig,
  borrow: (sweep: (bias: Bias, stop?: AbortSignal) => Promise<number>) => Promise<number>,
  source: OpenSignalSource,
  { durationS = SURVEY_S.usual, clock = systemClock, signal, onProgress }: SurveyOptions = {},
): Promise<LiveSurvey> {
  const { frequencyMhz, config } = rig.setup;
  const table = rig.table();
  const beams = scanPlan(new BeamBook(table), BEAM_COUNT);
  const { capture } = source;
  const frames = capture && new FrameListener(capture, config.tracking.sensitivityDbm, clock);
  const listener = frames ?? new LevelListener(source, table.antenna, clock);
  const unsubscribe = capture?.frames.subscribe((batch) => {
    for (const frame of batch) frames?.add(frame);
  });
  try {
    if (capture) await whenOpen(capture, clock, signal);
    const sweptS = await borrow(async (bias, stop = signal) => {
      const startMs = clock.nowMs();
      let elapsedS = 0;
      for (let visits = 0; visits < MIN_VISITS || elapsedS < durationS;) {
        const beam = beams[visits++ % beams.length];
        await bias.set(beam.volts);
        await clock.sleep(bias.settlingMs, stop);
        await listener.listen(beam, stop);
        elapsedS = (clock.nowMs() - startMs) / 1000;
        onProgress?.(Math.floor(100 * Math.min(visits / MIN_VISITS, elapsedS / durationS, 1)), 100);
      }
      return elapsedS;
    });
    const transmitters = await listener.transmitters(config.site.headingDeg);
    return { transmitters, frequencyMhz, durationS: roundTo(sweptS, 1) };
  } finally {
    unsubscribe?.();
  }
}
