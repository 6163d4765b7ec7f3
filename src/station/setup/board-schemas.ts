import * as z from 'zod';
import { BOARD_PROFILES, type BoardName } from '../../../boards/profiles.js';

const readingsSchema = z
  .array(z.strictObject({ askedV: z.number(), meteredV: z.number() }))
  .max(3)
  .describe('Of one element, from its lowest volts up.');
const revisionSchema = z.string().describe("The board's, under which the readings were taken.");

export const boardViewSchema = z.object({
  name: z.string(),
  simulated: z.boolean(),
  revision: z.string().describe('Changes with the profile, and so with its trim.'),
  elementCount: z.int(),
  port: z.string().nullable(),
  bus: z.int().nullable(),
  addresses: z.array(z.string()),
  profiles: z.array(
    z.object({
      name: z.string(),
      description: z.string(),
      bus: z.enum(['i2c', 'pigpio', 'firmata']).nullable(),
      addresses: z.array(z.string()),
    }),
  ),
  serialPorts: z.array(z.string()).describe('Those that are plugged in.'),
});

export const boardRequestSchema = z.strictObject({
  name: z.enum(Object.keys(BOARD_PROFILES) as BoardName[]).describe('A built-in profile.'),
  port: z
    .string()
    .max(255)
    .optional()
    .describe("An Arduino's serial port, which it must be given."),
  bus: z.int().min(0).max(9999).optional().describe('The number of the I²C bus.'),
  addresses: z.array(z.string().max(8)).min(1).max(8).optional(),
});

export const meteringRequestSchema = z.strictObject({
  revision: revisionSchema,
  element: z.int().min(1).max(24),
  readings: readingsSchema,
});

export const meteringSchema = z.object({
  askedV: z
    .number()
    .nullable()
    .describe('What the element is now set to. Null once it has all its readings.'),
  beamNumber: z.int().describe("The state's, for as long as the outputs stay as they are."),
});

export const trimRequestSchema = z.strictObject({
  revision: revisionSchema,
  readings: z.array(readingsSchema.min(2)).max(24).describe('For each element.'),
});

export type BoardView = z.infer<typeof boardViewSchema>;
export type BoardRequest = z.infer<typeof boardRequestSchema>;
export type MeteringRequest = z.infer<typeof meteringRequestSchema>;
export type Metering = z.infer<typeof meteringSchema>;
export type TrimRequest = z.infer<typeof trimRequestSchema>;
