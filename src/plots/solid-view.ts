import { RAD_PER_DEG } from '../../common/angles.js';
import { clamp, mean } from '../../common/numbers.js';
import type { Point, SolidPanel } from './figure.js';
import { POLAR_RANGE_DB, rimDb } from './scales.js';

const EYE_ELEVATION_RAD = 26 * RAD_PER_DEG;

/** As the eye sees it: to the right, downward, and toward the eye. */
export type Spot = readonly [x: number, y: number, depth: number];

/** A unit vector toward the lamp, which hangs above the eye and to its right. */
const LAMP: Spot = [0.36, -0.48, 0.8];

export interface Facet {
  readonly corners: readonly Point[];
  readonly depth: number;
  /** 0 at the foot of the scale and 1 at its top. */
  readonly share: number;
  /** 0 edge-on to the lamp and 1 facing it. */
  readonly light: number;
}

/** A solid panel in the unit sphere, in parallel projection. */
export class SolidView {
  readonly topDb: number;

  constructor(private readonly panel: SolidPanel) {
    const rowPeaksDb = panel.levelsDb.map((row) => Math.max(...row));
    this.topDb = rimDb(rowPeaksDb, panel.highestDb);
  }

  shareOf(levelDb: number): number {
    return clamp(1 + (levelDb - this.topDb) / POLAR_RANGE_DB, 0, 1);
  }

  /** Bearings turn clockwise seen from above, so those past the eye's own lie to its left. */
  at(bearingDeg: number, elevationDeg: number, radius: number): Spot {
    const turnRad = (bearingDeg - this.panel.viewDeg) * RAD_PER_DEG;
    const level = radius * Math.cos(elevationDeg * RAD_PER_DEG);
    const up = radius * Math.sin(elevationDeg * RAD_PER_DEG);
    const near = level * Math.cos(turnRad);
    const [cos, sin] = [Math.cos(EYE_ELEVATION_RAD), Math.sin(EYE_ELEVATION_RAD)];
    return [-level * Math.sin(turnRad), near * sin - up * cos, near * cos + up * sin];
  }

  /** How far the surface lies from the centre, on the nearest row and column. */
  radiusAt(bearingDeg: number, elevationDeg: number): number {
    const { levelsDb, stepDeg } = this.panel;
    const row = levelsDb[Math.round((90 - elevationDeg) / stepDeg)];
    return this.shareOf(row.at(Math.round(bearingDeg / stepDeg) % row.length) ?? -Infinity);
  }

  /** The faces that are turned to the eye. The surface closes round the centre, so they hide the rest. */
  get facets(): Facet[] {
    const { levelsDb, stepDeg } = this.panel;
    return levelsDb.slice(1).flatMap((levels, row) =>
      levels.flatMap((_, column) => {
        const next = (column + 1) % levels.length;
        const places = [
          [row, column],
          [row, next],
          [row + 1, next],
          [row + 1, column],
        ];
        const shares = places.map(([r, c]) => this.shareOf(levelsDb[r][c]));
        const spots = places.map(([r, c], i) => this.at(c * stepDeg, 90 - r * stepDeg, shares[i]));
        const normal = normalOf(spots);
        const size = Math.hypot(...normal);
        // A face at the outline may be twisted, and show though its mean is turned a little away.
        if (size === 0 || normal[2] < -0.3 * size) return [];
        return {
          corners: spots.map(([x, y]): Point => [x, y]),
          depth: mean(spots.map(([, , depth]) => depth)),
          share: mean(shares),
          light: Math.max(0, LAMP.reduce((total, part, i) => total + part * normal[i], 0) / size),
        };
      }),
    );
  }
}

/** Outward: the cross product of the diagonals. */
function normalOf([a, b, c, d]: readonly Spot[]): Spot {
  const u = a.map((part, i) => c[i] - part);
  const v = d.map((part, i) => part - b[i]);
  return [v[1] * u[2] - v[2] * u[1], v[2] * u[0] - v[0] * u[2], v[0] * u[1] - v[1] * u[0]];
}
