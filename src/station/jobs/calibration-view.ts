// What is asked of a calibration through the API, and how it is watched.

import * as z from 'zod';
import { methodSchema, runRequestSchema } from '../../../calibration/procedures/run-plan.js';
import { lapViewSchema } from '../../tasks/calibrate/lap/coverage.js';
import { checkSchema, outcomeSchema, type Outcome } from '../../tasks/calibrate/schemas.js';

const noteSchema = z.string().max(500).optional();

export const runOrderSchema = runRequestSchema.extend({
  check: z.boolean().optional().describe('Take 20 readings, and only say whether to recalibrate.'),
  restart: z.boolean().optional().describe('Set the readings of an interrupted run aside.'),
  note: noteSchema,
});

export const uploadSchema = z.strictObject({
  name: z.string().min(1).max(255),
  contentBase64: z
    .base64()
    .describe("The file's bytes: bench, feed, link or drive readings as CSV."),
  note: noteSchema,
});

export const answerSchema = z.strictObject({
  bearingDeg: z.number().optional().describe('Where the robot was really parked.'),
});

export type RunOrder = z.infer<typeof runOrderSchema>;
export type Upload = z.infer<typeof uploadSchema>;

export const calibrationJobSchema = z.object({
  revision: z.int().describe('Changes whenever anything else here does.'),
  phase: z.enum(['idle', 'waiting', 'reading', 'fitting', 'done', 'failed', 'cancelled']),
  method: methodSchema.nullable().describe('Null for a file, until it has been read.'),
  simulated: z.boolean(),
  prompt: z
    .object({
      text: z.string(),
      bearingDeg: z.number().nullable(),
      liveBearingDeg: z.number().optional().describe('Where its fixes put the robot now.'),
    })
    .nullable()
    .describe('What the operator must do before answering. The answer may correct the bearing.'),
  lap: lapViewSchema
    .optional()
    .describe('While a drive is read. An answer ends it with the arc that there is.'),
  done: z.int(),
  total: z.int(),
  messages: z.array(z.string()).readonly(),
  outcome: outcomeSchema
    .nullable()
    .describe('One that passed is stored, but not active until it is accepted.'),
  check: checkSchema.nullable(),
  error: z.string().nullable(),
  failure: z
    .object({ code: z.string(), exitStatus: z.int() })
    .optional()
    .describe('The code of that error, and the status with which a command would exit.'),
});

/** The calibration under way, or the last one. */
export type CalibrationJobView = Omit<z.infer<typeof calibrationJobSchema>, 'outcome'> & {
  outcome: Outcome | null;
};

export const IDLE: Omit<CalibrationJobView, 'revision'> = {
  phase: 'idle',
  method: null,
  simulated: false,
  prompt: null,
  lap: undefined,
  done: 0,
  total: 0,
  messages: [],
  outcome: null,
  check: null,
  error: null,
  failure: undefined,
};

export type Answer = z.infer<typeof answerSchema>;
