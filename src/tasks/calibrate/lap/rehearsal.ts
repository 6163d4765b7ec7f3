import { setImmediate as pause } from 'node:timers/promises';
import { positionOf } from '../../../model/heading.js';
import type { Rig } from '../../../model/rig.js';
import { fieldPattern } from '../../../simulation/channel.js';
import { SimulatedLink } from '../../../simulation/link.js';
import { randomPlace } from '../../../simulation/place.js';
import { SimulatedRobot } from '../../../simulation/robot.js';
import { builtAntenna, USUAL_BUILD } from '../instruments.js';
import type { Readings, RunSetting } from '../journaled.js';
import type { LapView } from './coverage.js';
import { runLap } from './run-lap.js';

const ANY_SITE = { latitudeDeg: 38.72, longitudeDeg: -9.19 };
const ROBOT = { rangeM: 30, speedMPerS: 1.5, fixErrorM: 1 };
const [READING_MS, FIX_MS] = [50, 1000];

export interface Rehearsal {
  readonly build?: number;
  readonly signal?: AbortSignal;
  readonly onView: (view: LapView) => void;
}

/** A simulated robot drives round a simulated antenna in a yard, as fast as it can be worked out. */
export function rehearseLap(
  setting: RunSetting,
  rig: Rig,
  { build = USUAL_BUILD, signal, onView }: Rehearsal,
): Promise<Readings> {
  const { setup } = setting;
  const { frequencyMhz, config } = setup;
  const site = positionOf(config.site) ?? ANY_SITE;
  const antenna = builtAntenna(setup, build);
  const robot = new SimulatedRobot(site, build, ROBOT);
  const link = new SimulatedLink({ place: randomPlace('yard', build), frequencyMhz }, build);
  return runLap(setting, rig, site, async (lap, keep) => {
    for (let timeMs = 0; !lap.isComplete; timeMs += READING_MS) {
      if (timeMs % FIX_MS === 0) {
        keep(lap.addFix(robot.fix(timeMs), timeMs, false));
        if (timeMs > 0) onView(lap.view(timeMs));
        await pause(undefined, { signal });
      }
      const beam = lap.next(timeMs);
      const scene = { timeMs, headingDeg: config.site.headingDeg, ...robot.at(timeMs) };
      const rssiDbm = link.read(fieldPattern(antenna.at(beam.volts, frequencyMhz)), scene);
      lap.addReading({ beam, rssiDbm, origin: 'polled' }, timeMs);
    }
    return 'simulated link';
  });
}
