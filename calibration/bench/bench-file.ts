import { readCsv } from '../../common/csv.js';
import { writeCsv } from '../../common/csv-writer.js';
import type { NamedText } from '../../common/text.js';
import { FREQUENCY_COLUMN, VOLTS_COLUMN } from '../columns.js';

/** One element's load, measured by itself. */
export interface BenchPoint {
  /** From 1. */
  readonly element: number;
  readonly volts: number;
  readonly frequencyMhz: number;
  readonly reactanceOhm: number;
  readonly resistanceOhm?: number;
  /** Where it came from, for messages. */
  readonly line: number;
}

export function readBenchPoints(file: NamedText, elementCount: number): BenchPoint[] {
  const rows = readCsv(file, {
    element: {
      min: 1,
      max: elementCount,
      whole: true,
      hint: `This antenna's elements are numbered 1 to ${elementCount}, clockwise from the front mark.`,
    },
    volts: VOLTS_COLUMN,
    frequency_mhz: FREQUENCY_COLUMN,
    reactance_ohm: { min: -5000, max: 5000 },
    // Noise can take a small loss below zero; the fitted loss never is.
    resistance_ohm: { min: -1, max: 500, optional: true },
  });
  return rows.map((row) => ({
    element: row.element,
    volts: Math.max(row.volts, 0),
    frequencyMhz: row.frequency_mhz,
    reactanceOhm: row.reactance_ohm,
    resistanceOhm: Number.isNaN(row.resistance_ohm) ? undefined : row.resistance_ohm,
    line: row.line,
  }));
}

export const BENCH_COLUMNS = [
  'element',
  'volts',
  'frequency_mhz',
  'reactance_ohm',
  'resistance_ohm',
];

export const benchCsv = (points: readonly Omit<BenchPoint, 'line'>[]): string =>
  writeCsv(
    BENCH_COLUMNS,
    points.map((p) => [p.element, p.volts, p.frequencyMhz, p.reactanceOhm, p.resistanceOhm ?? '']),
  );
