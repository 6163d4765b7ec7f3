import * as z from 'zod';
import { lagSchema, type RadioLag } from './lag/lag.js';

const ADAPTING = { adapt: true, maxAdaptCostDb: 6, minSinrDb: 6 };

export const trackingSchema = z.strictObject({
  /** By position, the beam stays put until the robot is more than this from it. */
  deadBandDeg: z.number().min(0).max(45).default(2),
  /** How long the robot is taken to drive on after its last fix. */
  deadReckoningS: z.number().min(0).max(60).default(3),
  /** How long the last bearing is kept once fixes or readings stop. Then the beam is all round. */
  holdS: z.number().min(1).max(1e9).default(30),
  /** A fix that needs more speed than this is dropped, until others bear it out. */
  maxSpeedMPerS: z.number().positive().max(1000).default(30),
  /** The error of a fix that states none. */
  positionAccuracyM: z.number().positive().max(1000).default(3),
  /** How fast the bearing typically turns while the robot drives. */
  turnRateDegPerS: z.number().min(0.1).max(90).default(10),
  /** The least that the level wanders in a second. More is learnt. */
  levelDriftDb: z.number().min(0.05).max(10).default(0.7),
  /** The weakest level that the radio reports. */
  sensitivityDbm: z.number().min(-150).max(0).default(-92),
  /** Scales what is spent of the link on learning the bearing. */
  probing: z.number().min(0.1).max(10).default(1),
  /** How long a probe waits for its reading. A slow source or board is given longer. */
  probeHoldS: z.number().min(0.1).max(60).default(2),
  /** The least gap between signal and position that is reported. */
  disagreementDeg: z.number().min(1).max(180).default(15),
  /** How the radio's level follows a change of beam. It is optional for programs that predate it. */
  radioLag: z
    .union(
      [z.literal('learn'), lagSchema],
      'must be "learn", or an object of averagingS, holdS and delayS',
    )
    .default('learn')
    .optional(),
  /** Null the interference that is reported. This and the next two are optional likewise. */
  adapt: z.boolean().default(ADAPTING.adapt).optional(),
  /** The most gain toward the robot that a null may cost, since the robot must hear us too. */
  maxAdaptCostDb: z.number().min(0).max(30).default(ADAPTING.maxAdaptCostDb).optional(),
  /** The link is taken to drop below this. Probes keep above it. */
  minSinrDb: z.number().min(-20).max(60).default(ADAPTING.minSinrDb).optional(),
});

export type TrackingSettings = z.infer<typeof trackingSchema>;

export type AdaptSettings = typeof ADAPTING & Pick<TrackingSettings, 'sensitivityDbm'>;

export const adaptSettingsOf = (settings: TrackingSettings): AdaptSettings => ({
  ...ADAPTING,
  ...settings,
});

/** Equal in everything but the settings for interference. */
export const sameApartFromAdapting = (a: TrackingSettings, b: TrackingSettings): boolean =>
  JSON.stringify({ ...a, ...ADAPTING }) === JSON.stringify({ ...b, ...ADAPTING });

export const statedLag = ({ radioLag }: TrackingSettings): RadioLag | undefined =>
  radioLag === 'learn' ? undefined : radioLag;
