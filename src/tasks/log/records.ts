// What an outing's log holds. Each block is a header and then one record a line. The header says how
// things stood when the block began, so any block can be read without those before it.

import * as z from 'zod';
import { modeSchema } from '../../home/last-state.js';
import { interferenceSchema } from '../../tracking/interference/view.js';
import { entrySchema, recordedSiteSchema } from '../locate/record.js';

/** Ten years. It keeps every date and every MCAP time in range. */
const MAX_TIME_MS = 3.2e11;
/** In the year 2096, for the same reason. */
export const MAX_DATE_MS = 4e12;

/** Since the outing began, by the monotonic clock. */
const timeMs = z.int().min(0).max(MAX_TIME_MS);
const [beam, reading, fix] = entrySchema.options;
const latitudeDeg = z.number().min(-90).max(90);
const unnumbered = { number: true, site: true } as const;

export const loggedAlertSchema = z.object({ code: z.string(), message: z.string() });

export const logRecordSchema = z.discriminatedUnion('kind', [
  beam.omit(unnumbered).extend({ timeMs }),
  reading.omit(unnumbered).extend({
    timeMs,
    interferenceDbm: z.number().optional(),
    /** Of the beam that it was read through, which for a captured frame may not be the latest. */
    bearingDeg: z.number().nullable(),
    through: z.enum(['beam', 'probe', 'procedure']),
  }),
  fix.omit(unnumbered).extend({ timeMs, latitudeDeg }),
  z.object({
    kind: z.literal('site'),
    timeMs,
    site: recordedSiteSchema.extend({ latitudeDeg: latitudeDeg.optional() }),
  }),
  z.object({ kind: z.literal('mode'), timeMs, mode: modeSchema, aim: z.looseObject({}) }),
  z.object({ kind: z.literal('settings'), timeMs, settings: z.looseObject({}) }),
  z.object({
    kind: z.literal('interference'),
    timeMs,
    interference: interferenceSchema.nullable(),
  }),
  /** All that are in force, whenever one is raised or cleared. */
  z.object({ kind: z.literal('alerts'), timeMs, alerts: z.array(loggedAlertSchema).readonly() }),
]);

export const blockHeaderSchema = z.object({
  kind: z.literal('block'),
  /** From 0. One that is missing was lost. */
  number: z.int().min(0),
  /** The date less the time since the start, so it changes when the clock is set. The last is believed. */
  startedAtMs: z.int().min(0).max(MAX_DATE_MS),
  fromMs: timeMs,
  toMs: timeMs,
  simulated: z.boolean(),
  demo: z.boolean(),
  elementCount: z.int().min(1).max(24),
  /** Since the start, this block included. */
  readingCount: z.int().min(0),
  fixCount: z.int().min(0),
  isLast: z.boolean(),
  /** The latest record of each kind that lasts. */
  context: z.array(z.unknown()).readonly(),
});

export type LogRecord = z.infer<typeof logRecordSchema>;
export type RecordOf<Kind> = Extract<LogRecord, { kind: Kind }>;
export type BlockHeader = z.infer<typeof blockHeaderSchema>;
export type LoggedAlert = z.infer<typeof loggedAlertSchema>;
