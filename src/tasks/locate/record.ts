import * as z from 'zod';
import { stateCells, voltsColumns } from '../../../calibration/field/readings.js';
import { writeCsv } from '../../../common/csv-writer.js';
import { modeSchema } from '../../home/last-state.js';
import { ORIGINS } from '../../tracking/reading-clock.js';

/** About a quarter of an hour of tracking at ten readings a second. */
export const MAX_ENTRIES = 20_000;

const siteSchema = z.object({
  latitudeDeg: z.number().optional(),
  longitudeDeg: z.number().optional(),
  headingDeg: z.number(),
});

export const recordedSiteSchema = siteSchema.extend({
  turnedDeg: z
    .number()
    .describe(
      'How far a compass has turned the heading since the start. Any other change was a correction.',
    ),
});

const stamp = {
  /** Rises by one with each entry. */
  number: z.int(),
  /** Since the station started. */
  timeMs: z.number(),
  site: recordedSiteSchema.optional().describe("At the time. If left out, the record's."),
};
const volts = z.array(z.number().min(0).max(20)).max(24).readonly();

export const entrySchema = z.discriminatedUnion('kind', [
  z.object({
    ...stamp,
    kind: z.literal('beam'),
    mode: modeSchema,
    /** Null for raw volts. */
    bearingDeg: z.number().nullable(),
    isProbe: z.boolean(),
    volts,
  }),
  z.object({
    ...stamp,
    kind: z.literal('reading'),
    /** Null if nothing was heard. */
    rssiDbm: z.number().nullable(),
    frequencyMhz: z.number(),
    volts,
    origin: z.enum(ORIGINS).optional(),
    frameCount: z.int().min(0).optional().describe('The captured frames whose mean the level is.'),
  }),
  z.object({
    ...stamp,
    kind: z.literal('fix'),
    latitudeDeg: z.number(),
    longitudeDeg: z.number(),
    accuracyM: z.number().optional(),
    speedMps: z.number().optional(),
    courseDeg: z.number().optional(),
    /** From the antenna; null while its own position is unknown. */
    eastM: z.number().nullable(),
    northM: z.number().nullable(),
    isTrusted: z.boolean(),
  }),
]);

export const recordSchema = z.object({
  formatVersion: z.literal(1),
  site: siteSchema,
  entries: z.array(entrySchema).max(MAX_ENTRIES).readonly(),
});

export type Entry = z.infer<typeof entrySchema>;
export type StationRecord = z.infer<typeof recordSchema>;
export type RecordedSite = z.infer<typeof recordedSiteSchema>;

/** The readings, as `espar locate` reads them. */
export const readingsCsv = (entries: readonly Entry[], elementCount: number): string =>
  writeCsv(
    ['time_s', 'frequency_mhz', ...voltsColumns(elementCount), 'rssi_dbm'],
    entries.flatMap((entry) =>
      entry.kind === 'reading' && entry.volts.length === elementCount
        ? [
            [
              entry.timeMs / 1000,
              ...stateCells(entry.frequencyMhz, entry.volts),
              entry.rssiDbm ?? '',
            ],
          ]
        : [],
    ),
  );
