import * as z from 'zod';
import { MAX_FREQUENCY_MHZ, MIN_FREQUENCY_MHZ } from '../../common/radio.js';
import { matchSchema } from './match.js';

/** The most parasitic elements an antenna may have. */
export const MAX_ELEMENTS = 24;

const lengthMm = z.number().positive().max(100_000);
const offsetMm = z.number().min(-100_000).max(100_000);

export const frequencySchema = z.number().min(MIN_FREQUENCY_MHZ).max(MAX_FREQUENCY_MHZ);

const groundSchema = z.discriminatedUnion('kind', [
  /** Infinite and perfect. */
  z.strictObject({ kind: z.literal('ideal') }),
  /** Free space: each rod is the upper half of a centre-fed dipole. */
  z.strictObject({ kind: z.literal('none') }),
  z.strictObject({
    kind: z.literal('disc'),
    radiusMm: lengthMm,
    skirtMm: z.number().min(0).max(100_000).optional(),
  }),
]);

const ringSchema = z
  .strictObject({
    count: z.int().min(1).max(MAX_ELEMENTS),
    radiusMm: lengthMm,
    heightMm: z.union([lengthMm, z.array(lengthMm)]),
  })
  .refine(({ count, heightMm }) => !Array.isArray(heightMm) || heightMm.length === count, {
    path: ['heightMm'],
    error: 'does not have ring.count entries; give one height, or one for each rod',
  });

const placedRodSchema = z.strictObject({
  frontMm: offsetMm,
  rightMm: offsetMm,
  heightMm: lengthMm,
  radiusMm: lengthMm.optional(),
});

export const antennaSchema = z
  .strictObject({
    formatVersion: z.literal(1).optional(),
    /** The design frequency. */
    frequencyMhz: frequencySchema,
    feedHeightMm: lengthMm,
    rodRadiusMm: lengthMm,
    ring: ringSchema.optional(),
    /** Parasitic rods placed one by one, in place of a ring. */
    rods: z.array(placedRodSchema).max(MAX_ELEMENTS).optional(),
    ground: groundSchema,
    match: matchSchema.optional(),
  })
  .refine(({ ring, rods }) => (ring === undefined) !== (rods === undefined), {
    error: 'needs either "ring" or "rods"; give exactly one of the two',
  });

/** What an antenna file holds. */
export type Antenna = z.infer<typeof antennaSchema>;
export type Ground = z.infer<typeof groundSchema>;
export type Disc = Extract<Ground, { kind: 'disc' }>;

/** The number of parasitic elements. */
export const elementCountOf = ({ ring, rods = [] }: Antenna): number => ring?.count ?? rods.length;

const ROVIM_IDEAL: Antenna = {
  frequencyMhz: 2400,
  feedHeightMm: 28.2,
  rodRadiusMm: 1,
  ring: { count: 7, radiusMm: 33.3, heightMm: 31.1 },
  ground: { kind: 'ideal' },
  match: { seriesPf: 11.101, shuntPf: 3.401 },
};

export const BUILT_IN_ANTENNAS = {
  rovim: { ...ROVIM_IDEAL, ground: { kind: 'disc', radiusMm: 62.5, skirtMm: 31.25 } },
  'rovim-ideal': ROVIM_IDEAL,
} as const satisfies Record<string, Antenna>;

export type AntennaName = keyof typeof BUILT_IN_ANTENNAS;

/** What a predicted figure assumes, in words for the operator. */
export function describeGround(ground: Ground): string {
  switch (ground.kind) {
    case 'ideal':
      return 'an infinite ideal ground (a real ground plate gives about 5 dB less)';
    case 'none':
      return 'dipoles in free space';
    case 'disc': {
      const skirt = ground.skirtMm ? ` with a ${ground.skirtMm} mm skirt` : '';
      return `a ground disc of radius ${ground.radiusMm} mm${skirt}`;
    }
  }
}
