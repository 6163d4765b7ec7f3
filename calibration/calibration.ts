import * as z from 'zod';
import { curveSchema } from './curves/curve.js';

const offsetMm = z.number().min(-1000).max(1000);
const share = z.number().min(0.1).max(10);

/** How a built antenna differs from its drawing. */
export const correctionsSchema = z.strictObject({
  /** Built less drawn, for the driven rod and then each element. */
  rods: z.array(z.strictObject({ heightMm: offsetMm, frontMm: offsetMm, rightMm: offsetMm })),
  /** Built over drawn, for the value of each part of the match. */
  match: z.strictObject({ series: share, shunt: share }),
});

export const calibrationSchema = z.strictObject({
  curves: z.array(curveSchema).min(1),
  corrections: correctionsSchema.optional(),
});

export type Corrections = z.infer<typeof correctionsSchema>;

/** All that was learnt of one antenna, in physical quantities that hold on every channel. */
export type Calibration = z.infer<typeof calibrationSchema>;
