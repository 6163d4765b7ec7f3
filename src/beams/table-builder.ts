import { searchBeam } from './beam-search.js';
import type { BiasedAntenna } from './biased-antenna.js';
import type { Goal } from './goal.js';
import { LoadSpace } from './load-space.js';
import { searchRing, type RingEffort } from './ring-search.js';
import { goalsFor, type BeamShape } from './shape.js';

export const SECTOR_WIDTHS_DEG: readonly number[] = [60, 90, 120, 180];

/** The board's codes for 360 beams of one shape, beam after beam. */
export type Ring = readonly number[];

/** A table as it is stored. Figures are worked out from the codes when asked for. */
export interface TableCodes {
  readonly gain: Ring;
  readonly lowRear: Ring;
  /** In the order of {@link SECTOR_WIDTHS_DEG}. */
  readonly sectors: readonly Ring[];
  /** One beam. */
  readonly omni: Ring;
}

const FOR_GAIN: RingEffort = {
  anchorStepDeg: 6,
  startsPerAnchor: 14,
  rivalsCopied: 3,
  rivalryDb: 0.5,
  toleranceDb: 2e-4,
};
const FOR_SECTORS: RingEffort = {
  anchorStepDeg: 10,
  startsPerAnchor: 3,
  rivalsCopied: 1,
  rivalryDb: 0.3,
  toleranceDb: 5e-3,
};
const FOR_REAR: RingEffort = { ...FOR_SECTORS, anchorStepDeg: 6, rivalryDb: 3, toleranceDb: 0.03 };
/** Nulls stay put while the beam turns, so no summit is a copy of another. */
const FOR_NULLS: RingEffort = {
  ...FOR_GAIN,
  startsPerAnchor: 40,
  rivalsCopied: 0,
  rivalryDb: 3,
  toleranceDb: 0.01,
};
const OMNI_STARTS = 24;

function effortFor({ served, quiet }: Goal): RingEffort {
  if (quiet) return quiet.some(({ isFixed }) => isFixed) ? FOR_NULLS : FOR_REAR;
  return served.halfDeg === 0 ? FOR_GAIN : FOR_SECTORS;
}

function climbRings(
  space: LoadSpace,
  goals: readonly Goal[],
  before?: Float64Array[],
): Float64Array[] {
  let places = before;
  for (const goal of goals) places = searchRing(space, goal, effortFor(goal), places);
  return places ?? [];
}

function codesOf(space: LoadSpace, places: readonly Float64Array[]): Ring {
  return places.flatMap((place) => space.antenna.scale.codesFor(space.voltsOf(place)));
}

/** 360 beams of any shape, as tracking with nulls needs. */
export function buildRing(antenna: BiasedAntenna, shape: BeamShape): Ring {
  const space = new LoadSpace(antenna);
  return codesOf(space, climbRings(space, goalsFor(shape)));
}

export function buildTable(
  antenna: BiasedAntenna,
  onProgress?: (done: number, total: number) => void,
): TableCodes {
  const space = new LoadSpace(antenna);
  let done = 0;
  const finish = (places: readonly Float64Array[]): Ring => {
    onProgress?.(++done, SECTOR_WIDTHS_DEG.length + 3);
    return codesOf(space, places);
  };
  const [forGain, forRear] = goalsFor({ lowRear: true });
  const strongest = climbRings(space, [forGain]);
  return {
    gain: finish(strongest),
    lowRear: finish(climbRings(space, [forRear], strongest)),
    sectors: SECTOR_WIDTHS_DEG.map((widthDeg) => finish(climbRings(space, goalsFor({ widthDeg })))),
    omni: finish([searchBeam(space, goalsFor({ widthDeg: 360 })[0], 0, OMNI_STARTS)]),
  };
}
