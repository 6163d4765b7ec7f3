import { isIP } from 'node:net';
import * as z from 'zod';
import { positionSchema, signalSchema } from '../sources/flags.js';

const portSchema = z.int().min(0).max(65_535);
const hostSchema = z
  .string()
  .max(253)
  .regex(/^[\w:][\w.:%-]*$/, 'is not a host; write a name or an address, without port or brackets');

function isNetwork(text: string): boolean {
  const [address, bits = '0', ...rest] = text.split('/');
  const family = isIP(address);
  return (
    family > 0 && rest.length === 0 && /^\d+$/.test(bits) && +bits <= (family === 4 ? 32 : 128)
  );
}

export const serverSchema = z.strictObject({
  host: hostSchema.default('127.0.0.1'),
  /** 0 takes any free port. */
  port: portSchema.default(8240),
  /** Ask for the token on loopback too. Elsewhere it is always asked for. */
  requireToken: z.boolean().default(false),
  /** Names by which the station may be reached, besides its addresses and this computer's own name. */
  names: z.array(hostSchema).max(32).default([]),
  /** Off if left out. */
  rotctldPort: portSchema.optional(),
  rotctldHost: hostSchema.optional(),
  /** The addresses or networks that may use rotctld. Without any it stays on loopback. */
  rotctldAllow: z
    .array(
      z.string().refine(isNetwork, 'is not an address or a network; write it like 192.168.1.0/24'),
    )
    .max(32)
    .default([]),
});
export type ServerSettings = z.infer<typeof serverSchema>;

export const radioSchema = z.strictObject({
  /** At the radio's connector. Radiated power is shown only if this is known. */
  transmitPowerDbm: z.number().min(-50).max(60).optional(),
  cableLossDb: z.number().min(0).max(60).default(0),
  /** The user's to set. espar only warns. */
  eirpLimitDbm: z.number().min(-50).max(90).default(20),
});

export const siteSchema = z.strictObject({
  latitudeDeg: z.number().min(-90).max(90).optional(),
  longitudeDeg: z.number().min(-180).max(180).optional(),
  /** The true bearing of the antenna's front mark. */
  headingDeg: z.number().default(0),
  /** East of true north; from the World Magnetic Model if left out. */
  declinationDeg: z.number().min(-180).max(180).optional(),
  /** The front mark's heading less the compass's own. */
  compassOffsetDeg: z.number().optional(),
});
export type SiteSettings = z.infer<typeof siteSchema>;

/** A place to steer at, in place of the robot's fixes. */
export const targetSchema = z
  .strictObject({
    latitudeDeg: z.number().min(-90).max(90),
    longitudeDeg: z.number().min(-180).max(180),
  })
  .refine(({ latitudeDeg, longitudeDeg }) => latitudeDeg !== 0 || longitudeDeg !== 0, {
    error: 'is 0, 0, which stands for no position; give the real one',
  });

export const sourcesSchema = z.strictObject({
  /** Where the robot is. */
  robot: positionSchema.optional(),
  /** Where the antenna is, and which way it faces: for a mount that moves. */
  site: positionSchema.optional(),
  /** Which way the antenna faces, from a compass apart from that receiver. */
  heading: positionSchema.optional(),
  /** How strongly the robot is heard. */
  signal: signalSchema.optional(),
  /** The least time from one reading of it to the next. */
  signalIntervalMs: z.int().min(10).max(60_000).default(100),
});

export type SourceSettings = z.infer<typeof sourcesSchema>;
