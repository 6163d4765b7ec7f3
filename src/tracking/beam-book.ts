import { wholeDeg } from '../../common/angles.js';
import { voltsIn, type BeamTable } from '../beams/beam-table.js';
import type { BiasedAntenna } from '../beams/biased-antenna.js';
import { SECTOR_WIDTHS_DEG, type Ring } from '../beams/table-builder.js';

export interface BookBeam {
  /** The direction served, a whole degree. */
  readonly azimuthDeg: number;
  /** 0 for one direction, 360 for all round. */
  readonly widthDeg: number;
  readonly volts: readonly number[];
  /** Realized dBi for each whole degree of azimuth. Shared: never write to it. */
  readonly gainsDb: Float32Array;
}

export interface BookOptions {
  /** The sector that the ring's beams were made for. */
  readonly widthDeg?: number;
  /** The table's sectors have no nulls, so they are then never used. */
  readonly holdsNulls?: boolean;
  /** The azimuths of those nulls, and the depth that was asked of them. */
  readonly nulls?: { readonly azimuthsDeg: readonly number[]; readonly depthDb: number };
  /** The volts of an all-round beam that holds the nulls. */
  readonly omni?: readonly number[];
}

/** The beams that the tracker may use. Each pattern is worked out when first asked for. */
export class BeamBook {
  /** By azimuth, plus 360 times the width of a sector from the table. */
  readonly #beams = new Map<number, BookBeam>();
  #omni?: BookBeam;

  constructor(
    private readonly table: BeamTable,
    private readonly ring: Ring = table.codes.gain,
    private readonly options: BookOptions = {},
  ) {}

  /** @internal */
  get antenna(): BiasedAntenna {
    return this.table.antenna;
  }

  /** @internal */
  get nulls(): BookOptions['nulls'] {
    return this.options.nulls;
  }

  beam(azimuthDeg: number): BookBeam {
    return this.#from(this.ring, azimuthDeg, this.options.widthDeg ?? 0);
  }

  /** The narrowest beam that is at least this wide. With nulls: the ring's, or all round. */
  sector(azimuthDeg: number, leastWidthDeg: number): BookBeam {
    const { widthDeg = 0, holdsNulls, omni } = this.options;
    if (leastWidthDeg <= widthDeg) return this.beam(azimuthDeg);
    const sector = SECTOR_WIDTHS_DEG.findIndex((each) => each >= leastWidthDeg);
    if (holdsNulls) return sector < 0 && omni ? this.omni() : this.beam(azimuthDeg);
    if (sector < 0) return this.omni();
    return this.#from(this.table.codes.sectors[sector], azimuthDeg, SECTOR_WIDTHS_DEG[sector]);
  }

  omni(): BookBeam {
    const { antenna, codes } = this.table;
    return (this.#omni ??= this.#describe(
      this.options.omni ?? voltsIn(antenna, codes.omni, 0),
      0,
      360,
    ));
  }

  /** The pattern of any volts. */
  through(volts: readonly number[]): Float32Array {
    return this.table.antenna.horizonGainsDb(volts);
  }

  #from(ring: Ring, azimuthDeg: number, widthDeg: number): BookBeam {
    const deg = wholeDeg(azimuthDeg);
    const key = ring === this.ring ? deg : widthDeg * 360 + deg;
    const beam =
      this.#beams.get(key) ?? this.#describe(voltsIn(this.table.antenna, ring, deg), deg, widthDeg);
    this.#beams.set(key, beam);
    return beam;
  }

  #describe(volts: readonly number[], azimuthDeg: number, widthDeg: number): BookBeam {
    return { azimuthDeg, widthDeg, volts, gainsDb: this.through(volts) };
  }
}
