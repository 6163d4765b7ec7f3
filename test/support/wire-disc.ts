import type { Complex } from '../../common/complex.js';
import { fromDb, indices, sum, toDb } from '../../common/numbers.js';
import type { Disc } from '../../src/antenna/antenna.js';
import { offCentreMm, type Rod } from '../../src/antenna/structure.js';
import { necTables, readNec, runNec } from './nec2c.js';

type Place = readonly [x: number, y: number, z: number];

const STEP_DEG = 5;
const AZIMUTHS = 360 / STEP_DEG;

export interface WireGrid {
  /** A multiple of the ring's count, so that each rod stands on a node. */
  readonly spokes: number;
  readonly cellMm: number;
}

export interface GridResult {
  readonly feedOhm: Complex;
  /** The power that nec2c finds radiated, over what it finds fed in. */
  readonly radiatedShare: number;
  /** Gain over that share, which takes out the grid's error at the feed. Both angles are in fives. */
  directivityDbi(azimuthDeg: number, elevationDeg: number): number;
}

const steps = (from: number, to: number, cell: number): number[] => {
  const count = Math.ceil(Math.abs(to - from) / cell);
  return indices(count).map((i) => from + ((to - from) * (i + 1)) / count);
};

/** Spokes and hoops. Only the spokes under a rod reach the centre, where the rest would overlap. */
function gridWires(rods: readonly Rod[], disc: Disc, { spokes, cellMm }: WireGrid) {
  const ringMm = offCentreMm(rods[1]);
  const hoops = [
    ...[...steps(0, ringMm, cellMm), ...steps(ringMm, disc.radiusMm, cellMm)].map((r) => [r, 0]),
    ...steps(0, -(disc.skirtMm ?? 0), cellMm).map((z) => [disc.radiusMm, z]),
  ];
  const at = ([r, z]: number[], spoke: number): Place => {
    const angleRad = (2 * Math.PI * spoke) / spokes;
    return [r * Math.cos(angleRad), r * Math.sin(angleRad), z];
  };
  const strideAt = ([r]: number[]): number => {
    let stride = spokes / (rods.length - 1);
    while (stride % 2 === 0 && (2 * Math.PI * r * stride) / spokes > 1.5 * cellMm) stride /= 2;
    return stride;
  };
  return hoops.flatMap((hoop, h) => {
    const stride = strideAt(hoop);
    const inner = hoops[h - 1] ?? [0, 0];
    return indices(spokes / stride).flatMap((i) => {
      const spoke = i * stride;
      const around = [at(hoop, spoke), at(hoop, spoke + stride)];
      return spoke % strideAt(inner) === 0
        ? [around, [at(inner, spoke), at(hoop, spoke)]]
        : [around];
    });
  });
}

/** nec2c on a ring of rods over a wire grid in free space: a method that shares nothing with ours. */
export function necOnGrid(
  rods: readonly Rod[],
  disc: Disc,
  frequencyMhz: number,
  loadsOhm: readonly Complex[],
  grid: WireGrid,
): GridResult {
  const metres = (mm: number): string => (mm / 1000).toFixed(7);
  const wire = (tag: number, segments: number, ends: Place[], radiusMm: number): string =>
    `GW ${tag} ${segments} ${[...ends.flat(), radiusMm].map(metres).join(' ')}`;
  const listing = runNec(
    [
      'CE',
      ...rods.map(({ frontMm, rightMm, heightMm, radiusMm }, k) => {
        const ends = [0, heightMm].map((z): Place => [frontMm, -rightMm, z]);
        return wire(k + 1, 7, ends, radiusMm);
      }),
      // The equal-area rule: a wire's circumference is the width of the strip that it stands for.
      ...gridWires(rods, disc, grid).map((ends) => wire(99, 1, ends, grid.cellMm / (2 * Math.PI))),
      'GE 0',
      `FR 0 1 0 0 ${frequencyMhz} 0`,
      ...loadsOhm.map(({ re, im }, k) => `LD 4 ${k + 2} 1 1 ${re} ${im}`),
      'EX 0 1 1 0 1 0',
      `RP 0 ${AZIMUTHS / 2 + 1} ${AZIMUTHS} 1000 0 0 ${STEP_DEG} ${-STEP_DEG}`,
      'EN',
      '',
    ].join('\n'),
  );
  const [rows] = necTables(listing, 'RADIATION PATTERNS');
  const areas = rows.map(([thetaDeg]) => Math.sin((thetaDeg * Math.PI) / 180));
  const radiatedShare = sum(rows.map((row, i) => areas[i] * fromDb(row[4]))) / sum(areas);
  return {
    feedOhm: readNec(listing).feedOhm,
    radiatedShare,
    directivityDbi: (azimuthDeg, elevationDeg) =>
      rows[(azimuthDeg * (AZIMUTHS / 2 + 1) + 90 - elevationDeg) / STEP_DEG][4] -
      toDb(radiatedShare),
  };
}
