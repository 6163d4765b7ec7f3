// The best loads for a direction take a search with many local maxima, which is too slow to run
// while tracking. This folder runs that search, and keeps its results as a table of the board's
// codes.

import { wholeDeg } from '../../common/angles.js';
import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import { searchBeam } from './beam-search.js';
import { describeBeam, type Beam } from './beam.js';
import type { BiasedAntenna } from './biased-antenna.js';
import { searchDepth } from './depth-search.js';
import { LoadSpace } from './load-space.js';
import { DEFAULT_REAR_COST_DB, goalsFor, type BeamShape } from './shape.js';
import {
  buildRing,
  buildTable,
  SECTOR_WIDTHS_DEG,
  type Ring,
  type TableCodes,
} from './table-builder.js';

const STARTS_FOR_GAIN = 120;

export function voltsIn({ scale }: BiasedAntenna, ring: Ring, azimuthDeg: number): number[] {
  const start = (wholeDeg(azimuthDeg) * scale.elementCount) % ring.length;
  return scale.voltsOf(ring.slice(start, start + scale.elementCount));
}

/** The beams of one antenna at one frequency: looked up where stored, and solved where not. */
export class BeamTable {
  constructor(
    readonly antenna: BiasedAntenna,
    readonly codes: TableCodes = buildTable(antenna),
  ) {}

  /** The beam for the nearest whole degree. Nulls are azimuths too. */
  beam(azimuthDeg: number, shape: BeamShape = {}): Beam {
    return describeBeam(this.antenna, this.volts(azimuthDeg, shape), wholeDeg(azimuthDeg), shape);
  }

  omni(): Beam {
    return this.beam(0, { widthDeg: 360 });
  }

  /** One beam for each whole degree. */
  beams(shape: BeamShape = {}): Beam[] {
    const { antenna } = this;
    const ring = this.storedRing(shape) ?? buildRing(antenna, shape);
    return indices(360).map((deg) =>
      describeBeam(antenna, voltsIn(antenna, ring, deg), deg, shape),
    );
  }

  volts(azimuthDeg: number, shape: BeamShape = {}): number[] {
    if (![azimuthDeg, ...(shape.nullsDeg ?? [])].every(Number.isFinite)) {
      throw new InputError('ANGLE', 'A direction is not a number. Give it in degrees.');
    }
    const ring = this.storedRing(shape);
    return ring
      ? voltsIn(this.antenna, ring, azimuthDeg)
      : this.#solve(wholeDeg(azimuthDeg), shape);
  }

  storedRing({ widthDeg = 0, nullsDeg = [], lowRear, rearCostDb }: BeamShape): Ring | undefined {
    const { codes } = this;
    if (nullsDeg.length > 0) return undefined;
    if (widthDeg >= 360) return codes.omni;
    if (lowRear) {
      const isUsual =
        widthDeg === 0 && (rearCostDb ?? DEFAULT_REAR_COST_DB) === DEFAULT_REAR_COST_DB;
      return isUsual ? codes.lowRear : undefined;
    }
    if (widthDeg === 0) return codes.gain;
    const sector = SECTOR_WIDTHS_DEG.indexOf(widthDeg);
    return sector < 0 ? undefined : codes.sectors[sector];
  }

  #solve(azimuthDeg: number, shape: BeamShape): number[] {
    const space = new LoadSpace(this.antenna);
    const [forGain, ...forDepth] = goalsFor(shape);
    const plain = this.storedRing({ widthDeg: shape.widthDeg });
    let place = plain
      ? space.placeOf(voltsIn(this.antenna, plain, azimuthDeg))
      : searchBeam(space, forGain, azimuthDeg, STARTS_FOR_GAIN);
    for (const goal of forDepth) place = searchDepth(space, goal, azimuthDeg, place);
    return space.voltsOf(place);
  }
}
