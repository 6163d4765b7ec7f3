// What a calibration reports, at the terminal and through the API.

import * as z from 'zod';
import type { ElementReport } from '../../../calibration/bench/bench-fit.js';
import { FAULT_KINDS } from '../../../calibration/field/faults.js';
import type { Findings } from '../../../calibration/field/instrument.js';
import type { StationaryMethod } from '../../../calibration/field/readings.js';
import { methodSchema } from '../../../calibration/procedures/run-plan.js';
import { matchSchema } from '../../antenna/match.js';
import type { Figure } from '../../plots/figure.js';

const maybeText = z.string().nullable();
const maybeNumber = z.number().nullable();
const gainSchema = z.object({ meanGainDbi: z.number(), worstGainDbi: z.number() });
const listOf = <T extends z.ZodType>(entry: T): z.ZodReadonly<z.ZodArray<T>> =>
  z.array(entry).readonly();

/** Only charts cross the API. */
const figureSchema: z.ZodType<Figure> = z.object({
  title: z.string(),
  caption: z.string(),
  panels: z.array(
    z.object({
      kind: z.literal('chart'),
      title: z.string(),
      xLabel: z.string(),
      yLabel: z.string(),
      series: z.array(
        z.object({
          label: z.string(),
          style: z.enum(['line', 'dashes', 'dots']).optional(),
          points: z.array(z.tuple([z.number(), z.number()])),
        }),
      ),
    }),
  ),
});

const elementSchema = z.object({
  element: z.int(),
  minReactanceOhm: z.number(),
  maxReactanceOhm: z.number(),
  resistanceOhm: z.number(),
});

const anyOutcome = z.object({
  calibration: maybeNumber.describe('The number that it is stored under; null if it was refused.'),
  activated: z.boolean(),
  simulated: z.boolean(),
  method: methodSchema,
  readingCount: z.int(),
  refusal: z
    .object({ code: z.string(), message: z.string() })
    .nullable()
    .describe('Why it must not be used.'),
  warnings: listOf(z.string()),
  figure: figureSchema,
});

const fitFindings = z.object({
  residual: z
    .object({ heldOut: z.number(), present: z.number(), scatter: z.number() })
    .describe('R.m.s., in reflection coefficient at the feed and in dB over the air.'),
  faults: listOf(
    z.object({ kind: z.enum(FAULT_KINDS), elements: listOf(z.int()), message: z.string() }),
  ),
  gain: z
    .object({
      before: gainSchema.describe("With the present calibration's beams."),
      after: gainSchema,
      doubtDb: z.number().describe('How far "after" may still lie below the best, on average.'),
    })
    .nullable()
    .describe('Predicted on the fitted antenna. Null if the fit does not explain the readings.'),
  headingDeg: maybeNumber,
  isHeadingSet: z.boolean().describe("The heading found is now the mount's."),
  headingUncertaintyDeg: maybeNumber,
  unsureArcs: listOf(z.object({ fromDeg: z.number(), toDeg: z.number(), shortfallDb: z.number() }))
    .optional()
    .describe(
      'Over the air: true bearings, clockwise, toward which the beams are expected to fall short.',
    ),
  cableLossDb: maybeNumber,
});

export const fitOutcomeSchema = anyOutcome.extend({
  ...fitFindings.shape,
  method: methodSchema.exclude(['bench']),
  /** The reactances are at 0 V and at 20 V. Part of an error in a rod's height shows in them, harmlessly. */
  elements: listOf(
    elementSchema.extend({
      /** One deviation of the difference between those two. */
      swingDoubtOhm: z.number(),
      heightErrorMm: z.number(),
    }),
  ),
});

/** Either kind, as the API's document gives it. */
export const outcomeSchema = anyOutcome.extend({
  elements: listOf(elementSchema.loose()),
  ...fitFindings.partial().shape,
});

export const checkSchema = z.object({
  shouldRecalibrate: z.boolean(),
  method: methodSchema,
  calibration: maybeNumber.describe('The one that was checked; null for the nominal diode.'),
  readingCount: z.int(),
  residual: z.number(),
  limit: z.number(),
});

export const historyEntrySchema = z.object({
  id: z.int(),
  isActive: z.boolean(),
  fault: maybeText.describe(
    'Why it cannot be used. The fields below are null if it cannot even be read.',
  ),
  date: maybeText,
  method: methodSchema.nullable(),
  readingCount: maybeNumber,
  residual: maybeNumber.describe(
    'In ohms on the bench, in reflection coefficient at the feed, and in dB over the air.',
  ),
  source: maybeText,
  note: maybeText,
  simulated: z.boolean(),
  readingsPath: z.string(),
  headingBeforeDeg: z
    .number()
    .optional()
    .describe(
      "Given if the mount's heading is the one that it found: the heading that this replaced.",
    ),
});

export const comparisonSchema = z.object({
  from: z.int(),
  to: z.int(),
  elements: listOf(
    z.object({
      element: z.int(),
      changeOhm: z.number(),
      atV: z.number(),
      heightChangeMm: z.number(),
    }),
  ).describe("The largest change in each element's reactance, and the bias at which it lies."),
  gain: z
    .object({ before: gainSchema, after: gainSchema })
    .describe(
      'Predicted, if the antenna is as "to" describes it: with the beams of "from", and with its own.',
    ),
  figure: figureSchema,
});

const cutsSchema = listOf(z.number()).describe('For each element, from the first.');
const wonSchema = z
  .number()
  .describe(
    'The mean gain won by this change alone, after calibrating again. It is 0 if the change is not worth making.',
  );

export const adviceSchema = z.object({
  calibration: maybeNumber,
  simulated: z.boolean(),
  ground: z.string(),
  frequenciesMhz: listOf(z.number()),
  meanGainDbi: z.number().describe('Predicted, as the antenna is now.'),
  rods: z.object({ shortenMm: cutsSchema, gainDb: wonSchema }),
  match: z.object({ ...matchSchema.shape, gainDb: wonSchema }),
  bothGainDb: maybeNumber.describe('Won by the two together, if each is worth making.'),
  band: z
    .object({
      targetDbi: z.number(),
      isReached: z.boolean(),
      shortenMm: cutsSchema,
      match: matchSchema.nullable().describe('Null if nothing is to be changed.'),
      channels: listOf(
        z.object({ channel: z.int(), beforeDbi: z.number(), afterDbi: z.number() }),
      ).describe('The gain in the worst direction.'),
    })
    .nullable()
    .describe(
      'In place of the above: what brings every direction on every Wi-Fi channel over the target.',
    ),
  warnings: listOf(z.string()),
});

export type Advice = z.infer<typeof adviceSchema>;
export type FitOutcome = z.infer<typeof fitOutcomeSchema>;
export type BenchOutcome = z.infer<typeof anyOutcome> & {
  method: 'bench';
  refusal: null;
  elements: readonly ElementReport[];
};
export type Outcome = FitOutcome | BenchOutcome;
export type CalibrationCheck = z.infer<typeof checkSchema> &
  Findings & { method: StationaryMethod };
export type HistoryEntry = z.infer<typeof historyEntrySchema>;
export type Comparison = z.infer<typeof comparisonSchema>;
