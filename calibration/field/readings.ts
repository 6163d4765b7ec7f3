import { turnDeg, wrapDeg } from '../../common/angles.js';
import { complex, type Complex } from '../../common/complex.js';
import type { Cell } from '../../common/csv-writer.js';
import { findHeader, hasColumn, readCsv, type Column, type Header } from '../../common/csv.js';
import { InputError } from '../../common/errors.js';
import { clamp, indices, median, roundTo } from '../../common/numbers.js';
import type { NamedText } from '../../common/text.js';
import { FREQUENCY_COLUMN, VOLTS_COLUMN } from '../columns.js';

/** A bias state, and what was read through it. */
export interface Reading {
  readonly frequencyMhz: number;
  readonly volts: readonly number[];
  /** Between visits the cable or the robot may have moved, so each has its own loss or level. */
  readonly visit: number;
}

export interface FeedReading extends Reading {
  readonly s11: Complex;
}

export interface LinkReading extends Reading {
  readonly bearingDeg: number;
  readonly rssiDbm: number;
}

/** One of a series, in the order taken, from a robot that moves. */
export interface DriveReading extends LinkReading {
  readonly timeS?: number;
  readonly rangeM?: number;
}

export interface LoggedReading extends Reading {
  /** Undefined if nothing was heard. */
  readonly rssiDbm: number | undefined;
  readonly timeS?: number;
}

export type StationaryReadings =
  | { readonly method: 'feed'; readonly readings: readonly FeedReading[] }
  | { readonly method: 'link'; readonly readings: readonly LinkReading[] };

export type FieldReadings =
  StationaryReadings | { readonly method: 'drive'; readonly readings: readonly DriveReading[] };

export type FieldMethod = FieldReadings['method'];
export type StationaryMethod = StationaryReadings['method'];

/** The most groups of one frequency, bearing and visit that a fit takes, and the fewest readings for each. */
export const [MAX_SITES, MIN_A_SITE] = [48, 8];
/** A robot that drives is seldom further round than this at its next fix. */
const DRIVEN_STEP_DEG = 10;

/** Any number may stand here: an instrument's overflow is an outlier, not a broken file. */
const OUTLIER: Column = { min: -1e15, max: 1e15 };
const RSSI_COLUMN: Column = {
  min: -300,
  max: 300,
  mayBeEmpty: true,
  hint: 'Give the level in dBm, such as -60, or leave the cell empty if nothing was heard.',
};
const BEARING_COLUMN: Column = { min: -1e6, max: 1e6 };
/** Times in another form are left out. */
const TIME_COLUMN: Column = { min: -1e15, max: 1e15, optional: true, isDispensable: true };
const RANGE_COLUMN: Column = {
  min: 0.1,
  max: 1e6,
  optional: true,
  isDispensable: true,
};
const VISIT_COLUMN: Column = { min: 0, max: 1e6, whole: true, optional: true };

/** Its presence marks the readings as simulated. */
export const SIMULATED_COLUMN = 'simulated';

export const voltsColumns = (elementCount: number): string[] =>
  indices(elementCount).map((k) => `v${k + 1}`);

/** The columns of a file of readings, in the order that espar writes them. */
export const columnsOf = (method: FieldMethod, elementCount: number): string[] => [
  'frequency_mhz',
  ...voltsColumns(elementCount),
  ...(method === 'feed' ? ['s11_re', 's11_im'] : ['bearing_deg', 'rssi_dbm']),
  ...(method === 'drive' ? ['time_s', 'range_m'] : []),
];

export const stateCells = (frequencyMhz: number, volts: readonly number[]): Cell[] => [
  frequencyMhz,
  ...volts.map((bias) => roundTo(bias, 4)),
];

function readRows<Name extends string>(
  file: NamedText,
  elementCount: number,
  columns: Record<Name, Column>,
): (Reading & { readonly cells: Record<Name, number> })[] {
  const names = voltsColumns(elementCount);
  const extra = `v${elementCount + 1}`;
  if (hasColumn(findHeader(file, ['frequency_mhz', ...names]), extra)) {
    throw new InputError(
      'CSV_HEADER',
      `${file.name} has a column ${extra}, but this antenna has ${elementCount} elements. ` +
        'Name the antenna that was measured with --antenna.',
    );
  }
  const rows = readCsv<string>(file, {
    frequency_mhz: FREQUENCY_COLUMN,
    ...Object.fromEntries(names.map((name) => [name, VOLTS_COLUMN])),
    ...columns,
    visit: VISIT_COLUMN,
  });
  return rows.map((row) => ({
    frequencyMhz: row.frequency_mhz,
    volts: names.map((name) => clamp(row[name], 0, 20)),
    visit: row.visit || 0,
    cells: row as Record<Name, number>,
  }));
}

/** Drivers that have no level report 0. */
const heard = (rssiDbm: number): number | undefined => rssiDbm || undefined;

/** A log of signal strength through known bias states. */
export function readSignalLog(file: NamedText, elementCount: number): LoggedReading[] {
  const rows = readRows(file, elementCount, { rssi_dbm: RSSI_COLUMN, time_s: TIME_COLUMN });
  return rows.map(({ cells, ...reading }) => ({
    ...reading,
    ...(Number.isFinite(cells.time_s) && { timeS: cells.time_s }),
    rssiDbm: heard(cells.rssi_dbm),
  }));
}

export function fieldHeader(file: NamedText, elementCount: number): Header {
  const [feed, link] = [columnsOf('feed', elementCount), columnsOf('link', elementCount)];
  return findHeader(file, [...new Set([...feed, ...link, 'reactance_ohm'])]);
}

/** Reflections or signal levels, as the header says. Rows where nothing was heard are left out. */
export function readFieldReadings(file: NamedText, elementCount: number): FieldReadings {
  const header = fieldHeader(file, elementCount);
  const isFeed = hasColumn(header, 's11_re') || hasColumn(header, 's11_im');
  if (isFeed === hasColumn(header, 'rssi_dbm')) {
    const fix = hasColumn(header, 'reactance_ohm')
      ? 'These are bench curves: use "espar calibrate import".'
      : 'It needs either s11_re and s11_im, or bearing_deg and rssi_dbm.';
    throw new InputError(
      'CSV_HEADER',
      `${file.name}, line ${header.line}: the header does not tell what was read. ${fix}`,
    );
  }
  if (isFeed) {
    const rows = readRows(file, elementCount, { s11_re: OUTLIER, s11_im: OUTLIER });
    const readings = rows.map(({ cells, ...reading }) => ({
      ...reading,
      s11: complex(cells.s11_re, cells.s11_im),
    }));
    return { method: 'feed', readings };
  }
  const rows = readRows(file, elementCount, {
    bearing_deg: BEARING_COLUMN,
    rssi_dbm: RSSI_COLUMN,
    time_s: TIME_COLUMN,
    range_m: RANGE_COLUMN,
  });
  const readings = rows.flatMap(({ cells, ...reading }): DriveReading[] => {
    const rssiDbm = heard(cells.rssi_dbm);
    const extras = {
      ...(Number.isFinite(cells.time_s) && { timeS: cells.time_s }),
      ...(Number.isFinite(cells.range_m) && { rangeM: cells.range_m }),
    };
    return rssiDbm
      ? [{ ...reading, ...extras, bearingDeg: wrapDeg(cells.bearing_deg), rssiDbm }]
      : [];
  });
  // A spreadsheet may have sorted the rows by something else.
  const isTimed = readings.every(({ timeS }) => timeS !== undefined);
  const inTurn = isTimed
    ? readings.toSorted((a, b) => a.visit - b.visit || (a.timeS ?? 0) - (b.timeS ?? 0))
    : readings;
  return isDriven(inTurn) ? { method: 'drive', readings: inTurn } : { method: 'link', readings };
}

/** The bearings are too many for a parked robot, and each is near the one before. */
function isDriven(readings: readonly LinkReading[]): boolean {
  const stepsDeg = readings
    .slice(1)
    .map(({ bearingDeg }, n) => Math.abs(turnDeg(readings[n].bearingDeg, bearingDeg)))
    .filter((deg) => deg > 0);
  const count = new Set(readings.map(({ bearingDeg }) => bearingDeg)).size;
  return (
    count > Math.min(MAX_SITES, readings.length / MIN_A_SITE) && median(stepsDeg) < DRIVEN_STEP_DEG
  );
}
