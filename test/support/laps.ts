// Drives a simulated robot round a built antenna, and keeps what a lap would write.

import { columnsOf } from '../../calibration/field/readings.js';
import { writeCsv, type Cell } from '../../common/csv-writer.js';
import { RAD_PER_DEG } from '../../common/angles.js';
import { indices } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Rig } from '../../src/model/rig.js';
import type { FieldPattern } from '../../src/simulation/channel.js';
import { SimulatedLink, type LinkOptions } from '../../src/simulation/link.js';
import { pointAt, randomPlace, type Place } from '../../src/simulation/place.js';
import { wander } from '../../src/simulation/robot.js';
import { Lap } from '../../src/tasks/calibrate/lap/lap.js';
import { cellsOf } from '../../src/tasks/calibrate/lap/run-lap.js';
import { BeamBook } from '../../src/tracking/beam-book.js';
import { movedBy, type Offset } from '../../src/tracking/geodesy.js';
import type { Built } from './built.js';
import { SITE } from './places.js';

/** One long wall 5 to 15 m outside a lap of 30 m, and the scatter of a yard. */
export function byAWall(seed: number): Place {
  const random = new Random(seed + 7919);
  const [bearingDeg, rangeM] = [random.between(0, 360), random.between(38, 48)];
  const [from, to] = [-60, 60].map((deg) => pointAt(bearingDeg + deg, 2 * rangeM));
  const wall = { from, to, reflection: random.between(0.35, 0.7), lossDb: 20 };
  return { ...randomPlace('yard', seed), walls: [wall] };
}

export interface DriveOptions extends Partial<LinkOptions> {
  headingDeg?: number;
  lapS?: number;
  /** The share of the lap after which the driver stops. */
  share?: number;
  readingsPerS?: number;
  fixLateS?: number;
}

/** Round at about 30 m, at a pace that varies by half. Its fixes are 1 m out each way, partly for long. */
export class Drive {
  readonly link: SimulatedLink;
  readonly at: (timeS: number) => Offset;
  readonly #errorM: (timeS: number) => number[];

  constructor(
    seed: number,
    readonly options: DriveOptions = {},
  ) {
    const random = new Random(seed + 15_485_863);
    const { lapS = 180 } = options;
    const [startDeg, sense] = [random.between(0, 360), random.next() < 0.5 ? 1 : -1];
    const [pace, outward, ...drifts] = [0.4 * lapS, 0.5 * lapS, 60, 60].map((s) =>
      wander(random, s),
    );
    this.at = (timeS) =>
      pointAt(
        startDeg + sense * ((360 * timeS) / lapS + 12 * pace(timeS)),
        30 * (1 + 0.15 * outward(timeS)),
      );
    this.#errorM = (timeS) => drifts.map((drift) => 2.1 * drift(timeS) + random.normal(0.5));
    const place = byAWall(seed);
    this.link = new SimulatedLink({ place, frequencyMhz: 2412, levelDbm: -68, ...options }, seed);
  }

  fix(timeS: number) {
    const { eastM, northM } = this.at(timeS - (this.options.fixLateS ?? 0.2));
    const [east, north] = this.#errorM(timeS).map((m, i) => m + [eastM, northM][i]);
    const seen = movedBy(SITE, Math.atan2(east, north) / RAD_PER_DEG, Math.hypot(east, north));
    return { kind: 'fix', ...seen } as const;
  }

  read(pattern: FieldPattern, timeS: number) {
    const { headingDeg } = this.options;
    return this.link.read(pattern, { timeMs: 1000 * timeS, headingDeg, ...this.at(timeS) });
  }
}

/** @returns the lap's file, and for each reading how far the true channel was below that of the best tabled beam */
export function driveLap(rig: Rig, built: Built, seed: number, options: DriveOptions = {}) {
  const { lapS = 180, share = 1.2, readingsPerS = 20, headingDeg = 0 } = options;
  const drive = new Drive(seed, options);
  const { tracking } = rig.setup.config;
  const lap = new Lap({ book: new BeamBook(rig.table()), tracking, site: SITE, seed, minCount: 0 });
  const bests = built
    .bestVolts()
    .filter((_, deg) => deg % 10 === 0)
    .map((volts) => built.pattern(volts));
  const rows: Cell[][] = [];
  const lossesDb: number[] = [];
  const missed: boolean[] = [];
  for (const n of indices(share * lapS * readingsPerS)) {
    const timeS = n / readingsPerS;
    if (n % readingsPerS === 0)
      rows.push(
        ...lap.addFix(drive.fix(timeS), 1000 * timeS, false).map((one) => cellsOf(one, 2412)),
      );
    if (lap.isComplete) break;
    const beam = lap.next(1000 * timeS);
    const pattern = built.pattern(beam.volts);
    const rssiDbm = drive.read(pattern, timeS);
    lap.addReading({ beam, rssiDbm, origin: 'polled' }, 1000 * timeS);
    const channel = drive.link.channelFrom(drive.at(timeS));
    const nearest = Math.round((channel.rays[0].bearingDeg - headingDeg + 720) / 10);
    const bestDb = Math.max(
      ...[-2, -1, 0, 1, 2].map((step) => channel.gainDb(bests[(nearest + step) % 36], headingDeg)),
    );
    lossesDb.push(bestDb - channel.gainDb(pattern, headingDeg));
    missed.push(rssiDbm === undefined);
  }
  const file = { name: 'lap.csv', text: writeCsv(columnsOf('drive', 7), rows) };
  return { file, lap, lossesDb, missed };
}
