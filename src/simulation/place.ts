// A place in plan, with the antenna at its origin: walls that reflect and shade, and trees and
// vehicles that scatter. Each ray keeps its true length, and so its phase and its delay.

import { compassDeg, RAD_PER_DEG } from '../../common/angles.js';
import { fromDb, indices, sum } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Offset } from '../tracking/geodesy.js';

export interface Wall {
  readonly from: Offset;
  readonly to: Offset;
  /** The reflected field over the incident. */
  readonly reflection: number;
  /** What a ray loses deep in its shadow. */
  readonly lossDb: number;
}

export interface Place {
  readonly walls: readonly Wall[];
  readonly scatterers: readonly Offset[];
  /** Rician K: a clear direct ray over all the scatter, as an isotropic antenna sees them. */
  readonly ricianDb: number;
}

export interface Ray {
  /** Where it arrives from. */
  readonly bearingDeg: number;
  readonly lengthM: number;
  /** Its field, over that of a clear ray from 100 m. */
  readonly amplitude: number;
}

export type PlaceKind = 'field' | 'yard' | 'building';

/** The bearing of the middle of a `building`. */
export const BUILDING_DEG = 0;

const REFERENCE_RANGE_M = 100;
const SCATTERER_COUNT = 12;
const ANTENNA: Offset = { eastM: 0, northM: 0 };

export const pointAt = (bearingDeg: number, rangeM: number): Offset => ({
  eastM: rangeM * Math.sin(bearingDeg * RAD_PER_DEG),
  northM: rangeM * Math.cos(bearingDeg * RAD_PER_DEG),
});

export const distanceM = (a: Offset, b: Offset): number =>
  Math.hypot(a.eastM - b.eastM, a.northM - b.northM);

/**
 * A `field` is open. A `yard` has the scatter of 3GPP TR 38.901 at a low antenna, and walls beyond
 * the robot's course. A `building` stands between the antenna and a quarter of that course, in a yard
 * with 6 dB less scatter, so that the walls carry the link round it.
 * @param reachM the furthest that the robot goes
 */
export function randomPlace(kind: PlaceKind, seed: number, reachM = 100): Place {
  const random = new Random(seed + 611_953);
  const firstDeg = random.between(0, 360);
  const scatterers = indices(SCATTERER_COUNT).map(() =>
    pointAt(random.between(0, 360), random.between(10, 60)),
  );
  if (kind === 'field') return { walls: [], scatterers, ricianDb: 30 };
  const wall = (bearingDeg: number, rangeM: number, halfDeg: number): Wall => {
    const endM = rangeM / Math.cos(halfDeg * RAD_PER_DEG);
    return {
      from: pointAt(bearingDeg - halfDeg, endM),
      to: pointAt(bearingDeg + halfDeg, endM),
      reflection: random.between(0.35, 0.7),
      lossDb: random.between(15, 25),
    };
  };
  const walls = indices(4).map((k) =>
    wall(firstDeg + 90 * k + random.between(-10, 10), reachM * random.between(1.05, 1.3), 40),
  );
  const ricianDb = (kind === 'building' ? 13 : 7) + random.normal(4);
  if (kind === 'building') {
    const lossDb = random.between(20, 30);
    walls.push({ ...wall(BUILDING_DEG, reachM * random.between(0.35, 0.45), 45), lossDb });
  }
  return { walls, scatterers, ricianDb };
}

/** The direct ray first, then one off each wall that faces both ends, then the scatter. */
export function raysFrom(source: Offset, place: Place, wavelengthM: number): Ray[] {
  const { walls, scatterers, ricianDb } = place;
  const shade = (a: Offset, b: Offset, except?: Wall): number =>
    walls.reduce(
      (all, wall) => (wall === except ? all : all * passing(a, b, wall, wavelengthM)),
      1,
    );
  const ray = (last: Offset, lengthM: number, amplitude: number): Ray => ({
    bearingDeg: compassDeg(last.eastM, last.northM),
    lengthM,
    amplitude,
  });
  const rangeM = Math.max(distanceM(source, ANTENNA), 1);
  const clear = REFERENCE_RANGE_M / rangeM;
  const reflections = walls.flatMap((wall) => {
    const image = mirrored(source, wall);
    const hit = crossing(ANTENNA, image, wall, wavelengthM);
    if (!hit) return [];
    const lengthM = distanceM(image, ANTENNA);
    const shaded = shade(source, hit.point, wall) * shade(hit.point, ANTENNA, wall);
    // What an aperture in the wall's place would pass, by Babinet's principle.
    const share = wall.reflection * knifeEdge(-hit.depth);
    return [ray(image, lengthM, (shaded * share * REFERENCE_RANGE_M) / lengthM)];
  });
  // Scatter is as strong as K says, and is shared by the length of each path.
  const lengthsM = scatterers.map((one) => distanceM(source, one) + distanceM(one, ANTENNA));
  const scale = clear * Math.sqrt(fromDb(-ricianDb) / sum(lengthsM.map((m) => m ** -2)));
  return [
    ray(source, rangeM, clear * shade(source, ANTENNA)),
    ...reflections,
    ...scatterers.map((one, k) =>
      ray(one, lengthsM[k], (scale / lengthsM[k]) * shade(source, one) * shade(one, ANTENNA)),
    ),
  ];
}

function mirrored(point: Offset, { from, to }: Wall): Offset {
  const [east, north] = [to.eastM - from.eastM, to.northM - from.northM];
  const across =
    (2 * ((point.eastM - from.eastM) * north - (point.northM - from.northM) * east)) /
    (east ** 2 + north ** 2);
  return { eastM: point.eastM - across * north, northM: point.northM + across * east };
}

/** Where a path meets a wall's line, and how far inside the nearer end, as Fresnel's parameter ν. */
function crossing(
  a: Offset,
  b: Offset,
  { from, to }: Wall,
  wavelengthM: number,
): { point: Offset; depth: number } | undefined {
  const [east, north] = [b.eastM - a.eastM, b.northM - a.northM];
  const [wallEast, wallNorth] = [to.eastM - from.eastM, to.northM - from.northM];
  const [gapEast, gapNorth] = [from.eastM - a.eastM, from.northM - a.northM];
  const area = east * wallNorth - north * wallEast;
  const onPath = (gapEast * wallNorth - gapNorth * wallEast) / area;
  if (!(onPath > 0 && onPath < 1)) return undefined;
  const onWall = (gapEast * north - gapNorth * east) / area;
  const pathM = Math.hypot(east, north);
  const insideM = (Math.min(onWall, 1 - onWall) * Math.abs(area)) / pathM;
  return {
    point: { eastM: a.eastM + onPath * east, northM: a.northM + onPath * north },
    depth: insideM * Math.sqrt(2 / (wavelengthM * pathM * onPath * (1 - onPath))),
  };
}

function passing(a: Offset, b: Offset, wall: Wall, wavelengthM: number): number {
  const hit = crossing(a, b, wall, wavelengthM);
  return hit ? Math.max(knifeEdge(hit.depth), Math.sqrt(fromDb(-wall.lossDb))) : 1;
}

/** The field past an edge, by the approximation of ITU-R P.526: a half at ν = 0. */
const knifeEdge = (depth: number): number =>
  Math.min(0.452 / (Math.hypot(depth - 0.1, 1) + depth - 0.1), 1);
