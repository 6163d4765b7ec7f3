import * as z from 'zod';
import { diodeSchema, NOMINAL_DIODE } from '../../../calibration/curves/curve.js';
import {
  antennaSchema,
  BUILT_IN_ANTENNAS,
  frequencySchema,
  type Antenna,
} from '../../antenna/antenna.js';
import { channelFrequencyMhz } from '../../antenna/wifi-channels.js';
import { geneticSchema } from './genetic.js';

/** `heights` gives each element its own; `height` is one for them all. */
const VARIABLES = ['heights', 'height', 'radius', 'feed', 'reactances', 'match'] as const;
export type Variable = (typeof VARIABLES)[number];

export const UNMATCHED_ANTENNA: Antenna = { ...BUILT_IN_ANTENNAS['rovim-ideal'], match: undefined };

const weight = z.number().min(0).max(1e6).default(0);

const weightsSchema = z
  .strictObject({ gain: weight, swr: weight, frontToBack: weight, frontToRear: weight })
  .refine((weights) => Object.values(weights).some((value) => value > 0), {
    error: 'are all zero; give at least one a weight',
  });

export type Weights = z.infer<typeof weightsSchema>;

const objectiveSchema = z.discriminatedUnion('kind', [
  /** One fixed beam, scored by a weighted mean of its figures. */
  z.strictObject({
    kind: z.literal('weighted'),
    weights: weightsSchema.prefault({ gain: 100 }),
    azimuthDeg: z.number().default(0),
    /** A null is endlessly deep, so front to back or rear past this earns nothing more. */
    enoughDb: z.number().min(1).max(100).default(20),
    /**
     * The metal's loss at each rod, which the score counts and the gain reported does not. Without
     * it a search can end on supergain: huge currents that cancel, in an antenna no one can build.
     */
    metalOhm: z.number().min(0).max(100).default(0.05),
    /** In series with every load. */
    resistanceOhm: z.number().min(0).max(1e6).default(0),
  }),
  /** The worst realized gain over every azimuth and these frequencies, with the best bias for each. */
  z.strictObject({
    kind: z.literal('steered'),
    frequenciesMhz: z
      .array(frequencySchema)
      .min(1)
      .max(14)
      .default([1, 6, 11].map(channelFrequencyMhz)),
    diode: diodeSchema.default(NOMINAL_DIODE),
  }),
]);

const rangeSchema = z
  .tuple([z.number().min(-1e6).max(1e6), z.number().min(-1e6).max(1e6)])
  .refine(([low, high]) => low < high, 'does not rise; give the lower end first')
  .optional();

export const planSchema = z.strictObject({
  /** It gives all that is not varied, and the frequency. By default the published one, unmatched. */
  antenna: antennaSchema.default(UNMATCHED_ANTENNA),
  objective: objectiveSchema.prefault({ kind: 'weighted' }),
  vary: z.array(z.enum(VARIABLES)).min(1).optional(),
  heightRangeMm: rangeSchema,
  radiusRangeMm: rangeSchema,
  feedRangeMm: rangeSchema,
  reactanceRangeOhm: rangeSchema,
  genetic: geneticSchema.prefault({}),
  /** False stops at the genetic algorithm's winner, as the published search did. */
  refine: z.boolean().default(true),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(1),
});

/** A search as it is asked for. With nothing set it is the published search for 8 elements. */
export type SearchRequest = z.input<typeof planSchema>;
/** A search in full, as plain data that can be sent to another thread. */
export type Plan = z.infer<typeof planSchema>;
export type WeightedObjective = Extract<Plan['objective'], { kind: 'weighted' }>;
export type SteeredObjective = Extract<Plan['objective'], { kind: 'steered' }>;
