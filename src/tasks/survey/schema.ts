import * as z from 'zod';

export const SURVEY_S = { usual: 10, min: 1, max: 300 };

const maybe = z.number().nullable();

const surveyedSchema = z.object({
  address: z.string().nullable().describe('Known only from a capture.'),
  isRobot: z.boolean(),
  frames: z.int().nullable().describe('Known only from a capture.'),
  medianDbm: maybe.describe('Of its frames or readings, through all the beams.'),
  bearingDeg: maybe.describe(
    'Where it is heard from, which may be a reflection. Null if too few beams heard it.',
  ),
  uncertaintyDeg: maybe.describe('The r.m.s. error. At 104° the readings say nothing.'),
  levelDbm: maybe.describe('What an isotropic antenna would read.'),
  airtimeShare: maybe.describe('From 0 to 1. Known only from a capture.'),
});

export const liveSurveySchema = z.object({
  transmitters: z
    .array(surveyedSchema)
    .readonly()
    .describe(
      'From a capture, those with the most frames first. Else the strongest, and then the robot.',
    ),
  frequencyMhz: z.number(),
  durationS: z.number().describe('How long the beam was swept.'),
});

export type Surveyed = z.infer<typeof surveyedSchema>;
export type LiveSurvey = z.infer<typeof liveSurveySchema>;
