import * as z from 'zod';
import { shapeSchema } from '../beams/shape.js';
import { modeSchema } from '../home/last-state.js';
import { targetViewSchema } from '../model/target.js';
import { ACTIVITIES } from '../tracking/activity.js';
import { ALERT_CODES } from '../tracking/alerts.js';
import { interferenceSchema } from '../tracking/interference/view.js';

const numbers = z.array(z.number()).readonly();
const maybe = z.number().nullable();

export const beamSchema = z
  .object({
    azimuthDeg: z.number().describe('The direction served, from the front mark.'),
    bearingDeg: z.number().describe('The same from true north.'),
    peakAzimuthDeg: z.number().describe('Where the lobe really peaks.'),
    peakBearingDeg: z.number(),
    frequencyMhz: z.number(),
    volts: numbers,
    reactancesOhm: numbers,
    realizedGainDbi: z.number(),
    swr: z.number(),
    frontToBackDb: z.number(),
    frontToRearDb: z.number(),
    beamwidthDeg: z.number(),
    efficiency: z.number(),
    elementsAtLimit: numbers,
    widthDeg: z.number().describe('The sector asked for: 0 for one direction, 360 for all round.'),
    worstGainDbi: z.number(),
    nulls: z
      .array(
        z.object({
          bearingDeg: z.number(),
          azimuthDeg: z.number(),
          depthDb: z.number(),
          centreDepthDb: z.number(),
          wantedDb: z.number(),
          isReached: z.boolean(),
        }),
      )
      .readonly(),
    lowRear: z.boolean(),
  })
  .describe('Volts as the board holds them; every other figure is predicted.');

/** The label of the source that stands for whoever posts. */
export const POSTED = 'HTTP';

export const sourceSchema = z.object({
  role: z.enum(['robot', 'site', 'heading', 'signal']),
  label: z.string(),
  status: z.enum(['connecting', 'live', 'silent', 'failed']),
  detail: z.string(),
  ageS: maybe.describe('Since its last usable report.'),
  dropped: z.int(),
});

const trackSchema = z.object({
  basis: z.enum(['position', 'dead-reckoning', 'signal', 'both', 'searching']),
  bearingDeg: maybe,
  uncertaintyDeg: maybe,
  rateDegPerS: maybe,
  levelDbm: maybe.describe('What an isotropic antenna would read.'),
  rangeM: maybe,
  eastM: maybe,
  northM: maybe,
  fixAgeS: maybe,
  readingAgeS: maybe,
  droppedFixes: z.int(),
  disagreementDeg: maybe.describe(
    'Signal bearing minus position bearing, when they clearly differ.',
  ),
});

export const stateSchema = z.object({
  mode: modeSchema,
  bearingDeg: maybe.describe(
    "The bearing asked for, or the robot's while tracking; else the beam's.",
  ),
  beam: beamSchema
    .nullable()
    .describe('What is on the antenna now, a probe included. Null if the board has failed.'),
  beamNumber: z.int().describe('Changes whenever the volts do.'),
  isProbe: z.boolean(),
  isRaw: z.boolean().describe('The volts were set by hand or by a procedure, for no direction.'),
  patternDbi: numbers
    .nullable()
    .describe('Predicted realized gain on the horizon; the index is the bearing.'),
  lobeElevationDeg: z
    .number()
    .optional()
    .describe('Predicted. Only in the answer to a command with the header Espar-Expects.'),
  shape: shapeSchema.describe(
    'As asked for. The nulls and the low rear are also held while tracking.',
  ),
  track: trackSchema,
  activity: z
    .enum(ACTIVITIES)
    .nullable()
    .describe('What the tracker is doing with the beam. Null while it does not have the beam.'),
  lastSeen: z.object({
    fix: z
      .object({
        latitudeDeg: z.number(),
        longitudeDeg: z.number(),
        bearingDeg: maybe,
        rangeM: maybe,
        ageS: z.number(),
      })
      .nullable()
      .describe("The robot's last position, however old."),
    signal: z
      .object({ bearingDeg: z.number(), ageS: z.number() })
      .nullable()
      .describe('The last bearing from which it was surely heard.'),
  }),
  interference: interferenceSchema.nullable().describe('Null while no interference is reported.'),
  tracking: z
    .object({ adapt: z.boolean() })
    .describe('The settings that PUT /api/settings changes.'),
  rssiDbm: maybe.describe('The latest reading.'),
  site: z.object({ latitudeDeg: maybe, longitudeDeg: maybe, headingDeg: z.number() }),
  target: targetViewSchema
    .nullable()
    .describe("The fixed target, which stands for the robot's fixes."),
  antenna: z.string(),
  ground: z.string().describe('What the predicted figures assume, in words.'),
  frequencyMhz: z.number(),
  channel: maybe,
  calibration: maybe.describe('Null while the antenna is uncalibrated.'),
  simulated: z.boolean(),
  demo: z.boolean(),
  board: z.object({
    name: z.string().describe('Of its profile.'),
    label: z.string(),
    minV: z.number(),
    maxV: z.number(),
    settlingMs: z.number(),
    fault: z.string().nullable(),
  }),
  radio: z.object({
    transmitPowerDbm: maybe,
    cableLossDb: z.number(),
    eirpLimitDbm: z.number(),
    sensitivityDbm: z.number(),
    minSinrDb: z.number(),
    eirpDbm: maybe.describe(
      "Predicted, at the lobe's peak. Null unless the transmit power is known.",
    ),
  }),
  sources: z.array(sourceSchema).readonly(),
  busy: z
    .string()
    .nullable()
    .describe('What has borrowed the board; it cannot be steered meanwhile.'),
  isBuildingTable: z.boolean(),
  warnings: z.array(z.string()).readonly(),
  alerts: z
    .array(
      z.object({
        code: z.string().describe(`${ALERT_CODES.join(', ')}, or a later one.`),
        message: z.string(),
      }),
    )
    .readonly()
    .describe(
      'What the operator should know now. But for BOARD_FAULT, SOURCE_DEAD and EIRP_OVER_LIMIT, each message is among the warnings too.',
    ),
  timeMs: z.number().describe('Since the station started.'),
});

export type SourceView = z.infer<typeof sourceSchema>;
export type StationState = z.infer<typeof stateSchema>;
