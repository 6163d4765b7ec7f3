import { readFieldReadings, stateCells } from '../../../../calibration/field/readings.js';
import type { Cell } from '../../../../common/csv-writer.js';
import { InputError } from '../../../../common/errors.js';
import { roundTo } from '../../../../common/numbers.js';
import type { Journal } from '../../../home/journal.js';
import { positionOf } from '../../../model/heading.js';
import type { Rig } from '../../../model/rig.js';
import type { Setup } from '../../../model/setup.js';
import { BeamBook } from '../../../tracking/beam-book.js';
import type { LatLon } from '../../../tracking/geodesy.js';
import { journaled, type Readings, type RunSetting } from '../journaled.js';
import type { Placed } from './bearing-log.js';
import { Lap } from './lap.js';

/**
 * Feeds a lap its fixes and readings, and puts its beams on the antenna, until it ends.
 * @returns the label of the source of the readings
 */
export type Driver = (lap: Lap, keep: (readings: readonly Placed[]) => void) => Promise<string>;

export function lapSite({ config }: Setup): LatLon {
  if (config.target) {
    throw new InputError(
      'TARGET_FIXED',
      'A lap needs the fixes of a robot that moves, and the target is fixed. Run "espar target --clear".',
    );
  }
  const site = positionOf(config.site);
  if (site) return site;
  throw new InputError(
    'SITE_NONE',
    "A lap takes its bearings from the robot's fixes, so it needs the antenna's own position. " +
      'Set it with "espar site", or under Set up on the page.',
  );
}

/** In the order of a drive's columns. */
export const cellsOf = (reading: Placed, frequencyMhz: number): Cell[] => [
  ...stateCells(frequencyMhz, reading.volts),
  roundTo(reading.bearingDeg, 2),
  roundTo(reading.rssiDbm, 2),
  roundTo(reading.timeS, 3),
  roundTo(reading.rangeM, 1),
];

/** To about 100 m, since a receiver on the mount wanders. */
const roughly = ({ latitudeDeg, longitudeDeg }: LatLon): number[] =>
  [latitudeDeg, longitudeDeg].map((deg) => roundTo(deg, 3));

function bearingsIn(journal: Journal, elementCount: number): number[] {
  if (journal.done === 0) return [];
  const found = readFieldReadings(journal.read(journal.path), elementCount);
  return found.method === 'feed' ? [] : found.readings.map(({ bearingDeg }) => bearingDeg);
}

/** Takes a lap's readings, going on from the bearings that an interrupted one has covered. */
export const runLap = (
  setting: RunSetting,
  rig: Rig,
  site: LatLon,
  drive: Driver,
): Promise<Readings> =>
  journaled({ ...setting, place: roughly(site) }, (plan, journal) => {
    const { config, elementCount } = setting.setup;
    const lap = new Lap({
      book: new BeamBook(rig.table()),
      tracking: config.tracking,
      site,
      // A run that goes on must not begin with the same beams.
      seed: plan.seed + journal.done,
      minCount: plan.count,
      earlierBearingsDeg: bearingsIn(journal, elementCount),
    });
    return drive(lap, (readings) =>
      journal.keepAll(readings.map((one) => cellsOf(one, plan.frequencyMhz))),
    );
  });
