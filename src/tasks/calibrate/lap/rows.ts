import { stateCells } from '../../../../calibration/field/readings.js';
import type { Cell } from '../../../../common/csv-writer.js';
import { roundTo } from '../../../../common/numbers.js';
import type { Placed } from './bearing-log.js';

/** In the order of a drive's columns. */
export const cellsOf = (reading: Placed, frequencyMhz: number): Cell[] => [
  ...stateCells(frequencyMhz, reading.volts),
  roundTo(reading.bearingDeg, 2),
  roundTo(reading.rssiDbm, 2),
  roundTo(reading.timeS, 3),
  roundTo(reading.rangeM, 1),
];
