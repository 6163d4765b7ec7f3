import * as z from 'zod';
import { antennaSchema, frequencySchema, type Antenna } from '../antenna/antenna.js';
import { modeSchema } from '../home/last-state.js';
import { radioSchema, siteSchema } from '../home/station-settings.js';
import { digestOf } from '../home/stored-file.js';
import { SOURCE_ROLES } from '../sources/flags.js';
import { SURVEY_S } from '../tasks/survey/schema.js';

export const modeRequestSchema = z.strictObject({ mode: modeSchema });

export const siteRequestSchema = siteSchema
  .extend({
    headingDeg: z.number().optional().describe('The bearing of the front mark.'),
    magnetic: z.boolean().optional().describe('The heading is from magnetic north.'),
  })
  .refine((site) => (site.latitudeDeg === undefined) === (site.longitudeDeg === undefined), {
    error: 'has only one of latitudeDeg and longitudeDeg; give both',
  })
  .refine((site) => Object.keys(site).some((key) => key !== 'magnetic'), {
    error: 'is empty; give latitudeDeg and longitudeDeg, or headingDeg',
  });

export const headingRequestSchema = z.strictObject({
  method: z
    .enum(['beam', 'sweep'])
    .describe('The robot is in the beam now, or is to be found by a sweep.'),
  robotBearingDeg: z
    .number()
    .optional()
    .describe("From true north; by the robot's position if left out."),
  robotAzimuthDeg: z
    .number()
    .optional()
    .describe('From the front mark, if it has been found already.'),
});

const { transmitPowerDbm, cableLossDb, eirpLimitDbm } = radioSchema.shape;
/** The document gives a new home's value, and a request that leaves it out changes nothing. */
const unfilled = (setting: z.ZodDefault<z.ZodNumber>): z.ZodOptional<z.ZodNumber> =>
  setting
    .unwrap()
    .optional()
    .meta({ default: setting.parse(undefined) });

export const settingsRequestSchema = z
  .strictObject({
    channel: z.int().min(1).max(14).optional(),
    frequencyMhz: frequencySchema.optional(),
    radio: z
      .strictObject({
        transmitPowerDbm: transmitPowerDbm.unwrap().nullish().describe('Null forgets it.'),
        cableLossDb: unfilled(cableLossDb),
        eirpLimitDbm: unfilled(eirpLimitDbm),
      })
      .optional()
      .describe('A setting that is left out stays as it is. The defaults are those of a new home.'),
    tracking: z
      .strictObject({
        adapt: z.boolean().optional().describe('Null the interference that is reported.'),
      })
      .optional(),
  })
  .refine(({ channel, frequencyMhz }) => channel === undefined || frequencyMhz === undefined, {
    error: 'has both channel and frequencyMhz; keep one',
  });

export const scanRequestSchema = z.strictObject({ count: z.int().min(3).max(720).optional() });

export const surveyRequestSchema = z.strictObject({
  durationS: z
    .number()
    .min(SURVEY_S.min)
    .max(SURVEY_S.max)
    .optional()
    .describe(`${SURVEY_S.usual} if left out.`),
});

const flaggedSchema = z.enum([
  'antenna',
  'frequencyMhz',
  ...SOURCE_ROLES.map((role) => `sources.${role}` as const),
]);

export const reloadRequestSchema = z.object({
  unflagged: z
    .array(flaggedSchema)
    .optional()
    .describe("Settings to take from the file, whatever the station's flags said."),
});

/** What a command takes the station to steer, as JSON in the header of this name. */
export const EXPECTS_HEADER = 'espar-expects';
export const expectationSchema = z.object({
  /** A digest of it. */
  antenna: z.string().optional(),
  frequencyMhz: z.number().optional(),
});

export const signInCodeSchema = z.object({
  code: z.string(),
  lifeS: z.number().describe('It serves once, within this time.'),
  hosts: z
    .array(z.string())
    .describe('Where another device may reach the station, the likeliest first. None on loopback.'),
  isTokenNeeded: z.boolean(),
});

export type SignInCode = z.infer<typeof signInCodeSchema>;
export type Flagged = z.infer<typeof flaggedSchema>;
export type SiteRequest = z.infer<typeof siteRequestSchema>;
export type HeadingRequest = z.infer<typeof headingRequestSchema>;
export type SettingsRequest = z.infer<typeof settingsRequestSchema>;
export type Expectation = z.infer<typeof expectationSchema>;

/** The same for an antenna that is named and for one that is written out, in any order. */
export const antennaDigest = (antenna: Antenna): string => digestOf(antennaSchema.parse(antenna));
