import * as z from 'zod';

export const interfererSchema = z.object({
  bearingDeg: z.number().describe('Where it is heard from, which may be a reflection.'),
  levelDbm: z.number().describe('What an isotropic antenna would read of it from there.'),
  address: z.string().nullable().describe('Known only from a capture.'),
  airtimeShare: z.number().nullable().describe('From 0 to 1. Known only from a capture.'),
});

export const interferenceSchema = z.object({
  sinrDb: z.number().nullable().describe('Measured through the resting beam.'),
  isAdapted: z.boolean().describe("The resting beam is not the table's."),
  wonDb: z
    .number()
    .nullable()
    .describe("The SINR over that of the table's beam, as measured in turns. Null unless adapted."),
  interferers: z.array(interfererSchema).readonly().describe('The strongest first.'),
});

export type InterferenceView = z.infer<typeof interferenceSchema>;
