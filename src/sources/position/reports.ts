import { wrapDeg } from '../../../common/angles.js';
import { dropped, isDirection, type Dropped, type Fix } from '../../tracking/fix.js';
import type { Ranked } from './preference.js';

export const POSITION_ROLES = ['robot', 'site', 'heading'] as const;
export type PositionRole = (typeof POSITION_ROLES)[number];

export interface Heading {
  readonly kind: 'heading';
  readonly headingDeg: number;
  readonly reference: 'true' | 'magnetic';
  /** The message that gave it, for choosing among several. */
  readonly origin?: Ranked;
}

export type PositionReport = Fix | Heading;

export type Decoded = PositionReport | Dropped;

/** What a source's user wants of it. */
export interface Purpose {
  readonly role?: PositionRole;
  /** If false, a position that was found without satellites serves too. */
  readonly requireFix?: boolean;
}

/** Reads one source's bytes, however they are cut. It never throws, and keeps few of them. */
export interface Decoder {
  /** The kinds of message that have arrived, by their protocol's names. */
  readonly messages: MessageNames;
  push(bytes: Uint8Array, nowMs: number): Decoded[];
  /** Called while the source is quiet, for whatever was waiting on more bytes. */
  flush?(nowMs: number): Decoded[];
  /** A connection has begun, or bytes were lost: those before must not be joined to those after. */
  breakOff?(): void;
  /** Why nothing usable comes, where the protocol tells: the cause, then the fix. */
  lack?(nowMs: number): string | undefined;
  /** What the operator should know even while reports come. */
  warning?(nowMs: number): string | undefined;
}

const MAX_NAMES = 16;

/** The first few different names, so that no source can make the list grow. */
export class MessageNames {
  readonly #names = new Set<string>();

  add(name: string): void {
    if (this.#names.size < MAX_NAMES) this.#names.add(name);
  }

  get all(): string[] {
    return [...this.#names];
  }
}

export const NO_FIX = dropped('the receiver has no fix');
export const NO_SATELLITE_FIX = dropped(
  'the receiver has no fix; to take a position that was found by other means, set requireFix=false',
);

/** How a position was found. An operator enters that of a surveyed base. */
export type Basis = 'measured' | 'entered' | 'estimated' | 'none';

/** Undefined if a position that was found in this way serves the purpose. */
export function refusalOf(basis: Basis, { role, requireFix = true }: Purpose): Dropped | undefined {
  if (basis === 'none') return NO_FIX;
  const serves = basis === 'measured' || !requireFix || (basis === 'entered' && role === 'site');
  return serves ? undefined : NO_SATELLITE_FIX;
}

export function checkedHeading(
  readingDeg: number,
  reference: Heading['reference'],
  origin: Ranked,
  correctionDeg = 0,
): Heading | Dropped {
  return isDirection(readingDeg) && Math.abs(correctionDeg) <= 360
    ? { kind: 'heading', headingDeg: wrapDeg(readingDeg + correctionDeg), reference, origin }
    : dropped('the heading is missing or impossible');
}
