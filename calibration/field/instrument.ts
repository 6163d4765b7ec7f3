import type { ComplexVector } from '../../common/complex-matrix.js';
import type { Complex } from '../../common/complex.js';
import type { Reading } from './readings.js';
import type { Circuit } from './response.js';

/** Readings at one frequency that share a cable, a parked robot, or a stretch of a drive. */
export interface Site<R extends Reading = Reading> {
  readonly frequencyMhz: number;
  readonly readings: readonly R[];
}

/** One number read, against its prediction. */
export interface Comparison {
  /** Prediction less reading. */
  readonly residual: number;
  /** q, where d(residual) = Re(q · d(output)). */
  readonly byOutput: Complex;
  /** The derivative of the residual in some of the instrument's own unknowns, by their index. */
  readonly byOwn: readonly (readonly [index: number, slope: number])[];
}

/**
 * What lies between the antenna and a reading. With 1 V behind the radio the ports carry currents
 * I, and each instrument sees one output, tapᵀ·I, through unknowns of its own.
 */
export interface Instrument<R extends Reading> {
  /** The numbers in one reading. */
  readonly parts: number;
  /** No fit is believed to be closer than this, whatever its residual. */
  readonly minNoise: number;
  /** Set if each site is a series in time. Its first readings, this many, only lead into the rest. */
  readonly leadCount?: number;
  /** Each number read, less the middle of its site: what a model with no antenna in it would miss. */
  scatter(site: Site<R>): number[];
  tap(circuit: Circuit, azimuthDeg: number): ComplexVector;
  /** Centres its own unknowns on what best explains these currents, one vector a reading. */
  aim(sites: readonly AimedSite<R>[]): Observer<R>;
}

export interface AimedSite<R extends Reading> extends Site<R> {
  readonly circuit: Circuit;
  readonly currentsA: readonly ComplexVector[];
}

/** An instrument with its own unknowns centred. Sites are known by their index. */
export interface Observer<R extends Reading> {
  readonly count: number;
  azimuthDeg(site: number, own: Float64Array, reading: R): number;
  /** What the reflections at a site add to its tap. */
  reflectedTap?(site: number, own: Float64Array): ComplexVector;
  /**
   * What compares each reading of a site with its output, given also the output's slope in azimuth.
   * @param isDifferentiated if not, `byOwn` may be left empty
   */
  comparer(site: number, own: Float64Array, isDifferentiated: boolean): Comparer<R>;
  /** Overwrites the rows of a series with fewer, by `leadCount`, whose noise is white. */
  whiten?(site: Site<R>, own: Float64Array, rows: Rows): void;
  findings(own: Float64Array): Findings;
}

export type Comparer<R> = (
  reading: R,
  output: Complex,
  outputPerDeg: Complex,
  currentsA: ComplexVector,
) => Comparison[];

/** A site's residuals, and the rows of the Jacobian for them, whose last columns are the instrument's. */
export interface Rows {
  readonly residuals: Float64Array;
  readonly jacobian?: Float64Array;
}

/** What a fit learns besides the antenna. */
export interface Findings {
  /** Over the air: the true bearing of the front mark. */
  readonly headingDeg?: number;
  /** Over the air: the power of the reflections over that of the direct ray. */
  readonly reflectedDb?: number;
  /** At the feed: the cable's loss, one way. */
  readonly cableLossDb?: number;
}

/** At most about this many readings, the first of each site. */
export function fewerOf<R extends Reading>(
  sites: readonly Site<R>[],
  most: number,
  leadCount = 0,
): Site<R>[] {
  const share = most / sites.reduce((count, { readings }) => count + readings.length, 0);
  return sites.map((site) => ({
    ...site,
    readings: site.readings.slice(0, leadCount + Math.ceil(share * site.readings.length)),
  }));
}

/** One for each frequency, visit and bearing. */
export function sitesOf<R extends Reading & { readonly bearingDeg?: number }>(
  readings: readonly R[],
): Site<R>[] {
  const sites = new Map<string, { frequencyMhz: number; readings: R[] }>();
  for (const reading of readings) {
    const key = `${reading.frequencyMhz} ${reading.visit} ${reading.bearingDeg}`;
    const site = sites.get(key) ?? { frequencyMhz: reading.frequencyMhz, readings: [] };
    site.readings.push(reading);
    sites.set(key, site);
  }
  return [...sites.values()];
}
