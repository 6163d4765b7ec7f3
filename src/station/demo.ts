import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SignalSource } from '../../calibration/signal-source.js';
import type { Clock } from '../../common/clock.js';
import { slept } from '../../common/deadline.js';
import type { BiasedAntenna } from '../beams/biased-antenna.js';
import { updateConfig } from '../home/config.js';
import { Home, type Notify } from '../home/home.js';
import { biasedAntenna, type Rig } from '../model/rig.js';
import { hiddenErrors } from '../simulation/built-antenna.js';
import { fieldPattern } from '../simulation/channel.js';
import { SimulatedLink } from '../simulation/link.js';
import { pointAt, randomPlace } from '../simulation/place.js';
import { SimulatedRobot } from '../simulation/robot.js';
import type { PositionFeed } from '../sources/position/position-feed.js';
import type { PositionReport } from '../sources/position/reports.js';
import { USUAL_BUILD } from '../tasks/calibrate/instruments.js';
import type { Station, World } from './station.js';

/** A yard, with the mount truly facing north. */
const SITE = { latitudeDeg: 38.72, longitudeDeg: -9.19, headingDeg: 0 };
const FIX_EVERY_MS = 500;
export const DEMO_INTERFERER_DEG = 250;

/** A home of its own that goes with the process, so that nothing of the user's is read or written. */
export function demoHome(notify: Notify): Home {
  const folder = mkdtempSync(join(tmpdir(), 'espar-demo-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const home = new Home(folder, notify);
  updateConfig(home, {
    site: SITE,
    radio: { transmitPowerDbm: 12, cableLossDb: 1, eirpLimitDbm: 20 },
  });
  return home;
}

function robotFeed(
  robot: SimulatedRobot,
  station: Station,
  onReport: (report: PositionReport) => void,
): PositionFeed {
  const clock: Clock = station.clock;
  const closing = new AbortController();
  const state = {
    status: 'live' as const,
    detail: 'It is simulated.',
    lastReportMs: clock.nowMs(),
    dropped: 0,
  };
  const drive = async (): Promise<void> => {
    for (let pauseMs = 0; await slept(clock, pauseMs, closing.signal); pauseMs = FIX_EVERY_MS) {
      state.lastReportMs = clock.nowMs();
      onReport(robot.fix(station.timeMs()));
    }
  };
  void drive();
  return {
    label: 'simulated robot',
    state,
    close() {
      closing.abort();
      return Promise.resolve();
    },
  };
}

/** A robot that drives round an antenna with hidden errors, heard in a yard, through fading and past an interferer. */
export function demoWorld(station: Station): World {
  const robot = new SimulatedRobot(SITE, 3, { speedMPerS: 5 });
  const path = new SimulatedLink({
    place: randomPlace('yard', 3),
    frequencyMhz: station.pilot.rig.setup.frequencyMhz,
    interferers: [{ ...pointAt(DEMO_INTERFERER_DEG, 100), levelDbm: -62, dutyShare: 0.4 }],
  });
  let built: { readonly rig: Rig; readonly antenna: BiasedAntenna } | undefined;
  let interferenceDbm: number | undefined;
  const link: SignalSource = {
    label: 'simulated link',
    isSimulated: true,
    isPrompt: true,
    get interferenceDbm() {
      return interferenceDbm;
    },
    close: () => Promise.resolve(),
    read() {
      const { rig } = station.pilot;
      const { setup } = rig;
      if (built?.rig !== rig) {
        built = {
          rig,
          antenna: biasedAntenna(
            setup,
            hiddenErrors(setup.antenna, setup.config.diode, USUAL_BUILD),
          ),
        };
      }
      const volts = station.keeper.held?.volts;
      const timeMs = station.timeMs();
      const pattern = volts && fieldPattern(built.antenna.operatingPoint(volts));
      interferenceDbm = pattern && path.interferenceDbm(pattern);
      return Promise.resolve(pattern && path.read(pattern, { timeMs, ...robot.at(timeMs) }));
    },
  };
  return {
    position: (role, _, onReport) =>
      role === 'robot' ? robotFeed(robot, station, onReport) : undefined,
    signal: () => link,
    truth: (setup) => ({ ...setup, config: { ...setup.config, site: SITE } }),
  };
}
