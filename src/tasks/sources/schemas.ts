import * as z from 'zod';
import {
  positionSchema,
  signalSchema,
  SOURCE_ROLES,
  type AnySourceSettings,
  type SourceRole,
} from '../../sources/flags.js';
import { positionSourceSchema, signalSourceSchema } from '../../sources/settings.js';

const roleSchema = z.enum(SOURCE_ROLES);

export const sourcesRequestSchema = z
  .strictObject({
    robot: positionSchema.nullish(),
    site: positionSchema.nullish(),
    heading: positionSchema.nullish(),
    signal: signalSchema.nullish(),
  })
  .describe("Each as a flag's string or an object. Null removes one, and one left out stays.");

export const sourcesViewSchema = z.object({
  robot: positionSourceSchema.nullable(),
  site: positionSourceSchema.nullable(),
  heading: positionSourceSchema.nullable(),
  signal: signalSourceSchema.nullable().describe("A program's arguments are left out."),
  details: z.array(
    z.object({
      role: roleSchema,
      flag: z.string(),
      isStored: z
        .boolean()
        .describe("False if it is a flag's, which lasts until the station stops."),
      status: z.string().nullable().describe("As in the state's sources; null with no station."),
      detail: z.string().nullable(),
    }),
  ),
});

export const sourceTestsSchema = z.object({
  tests: z.array(
    z.object({
      role: roleSchema,
      ok: z.boolean().describe('What the role needs has arrived.'),
      detail: z.string().describe('What was received, or the cause and the fix.'),
    }),
  ),
});

export type SourcesRequest = z.infer<typeof sourcesRequestSchema>;
export type SourcesInput = z.input<typeof sourcesRequestSchema>;
export type SourcesView = z.infer<typeof sourcesViewSchema>;
export type SourceTests = z.infer<typeof sourceTestsSchema>;
export type SourceTest = SourceTests['tests'][number];

export const namedIn = (sources: SourcesRequest): [SourceRole, AnySourceSettings][] =>
  SOURCE_ROLES.flatMap((role) => (sources[role] ? [[role, sources[role]]] : []));
