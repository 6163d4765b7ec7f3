import * as z from 'zod';

export const logSchema = z.strictObject({
  enabled: z.boolean().default(true),
  /** For all outings together, in units of a million bytes. */
  maxMb: z.number().min(1).max(10_000).default(250),
});

export type LogSettings = z.infer<typeof logSchema>;

export const USUAL_LOG: LogSettings = logSchema.parse({});
