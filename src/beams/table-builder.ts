import { searchBeam } from './beam-search.js';
import type { BiasedAntenna } from './biased-antenna.js';
import type { Goal } from './goal.js';
import { LoadSpace } from './load-space.js';
import { codesMaker } from './ring-codes.js';
import { searchRing, searchSymmetricRing, type RingEffort } from './ring-search.js';
import { goalsFor, type BeamShape } from './shape.js';
import { isSymmetric } from './symmetry.js';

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
/** Half a sector is short, so its anchors can stand closer and have more starts each. */
const ON_HALF_SECTOR = {
  gain: { ...FOR_GAIN, anchorStepDeg: 3, startsPerAnchor: 12 },
  sectors: {
    ...FOR_SECTORS,
    anchorStepDeg: 4,
    startsPerAnchor: 12,
    rivalsCopied: 2,
    toleranceDb: 2e-3,
  },
  rear: { ...FOR_REAR, anchorStepDeg: 2, startsPerAnchor: 5, rivalsCopied: 2, toleranceDb: 5e-3 },
};
const ON_WHOLE_RING = { gain: FOR_GAIN, sectors: FOR_SECTORS, rear: FOR_REAR };
const OMNI_STARTS = 24;

type RingSearch = (goal: Goal, before?: Float64Array[]) => Float64Array[];

function ringSearchFor(space: LoadSpace): RingSearch {
  const hasSymmetry = isSymmetric(space.antenna);
  return (goal, before) => {
    const { served, quiet } = goal;
    if (quiet?.some(({ isFixed }) => isFixed)) return searchRing(space, goal, FOR_NULLS, before);
    const kind = quiet ? 'rear' : served.halfDeg === 0 ? 'gain' : 'sectors';
    return hasSymmetry
      ? searchSymmetricRing(space, goal, ON_HALF_SECTOR[kind], before)
      : searchRing(space, goal, ON_WHOLE_RING[kind], before);
  };
}

/** 360 beams of any shape, as tracking with nulls needs. */
export function buildRing(antenna: BiasedAntenna, shape: BeamShape): Ring {
  const space = new LoadSpace(antenna);
  const search = ringSearchFor(space);
  const [first, ...later] = goalsFor(shape);
  return codesMaker(space)(later.reduce((before, goal) => search(goal, before), search(first)));
}

export function buildTable(
  antenna: BiasedAntenna,
  onProgress?: (done: number, total: number) => void,
): TableCodes {
  const space = new LoadSpace(antenna);
  const search = ringSearchFor(space);
  const codesOf = codesMaker(space);
  let done = 0;
  const finish = (places: readonly Float64Array[]): Ring => {
    onProgress?.(++done, SECTOR_WIDTHS_DEG.length + 3);
    return codesOf(places);
  };
  const sectors = SECTOR_WIDTHS_DEG.map((widthDeg) => finish(search(goalsFor({ widthDeg })[0])));
  const omni = finish([searchBeam(space, goalsFor({ widthDeg: 360 })[0], 0, OMNI_STARTS)]);
  // Last, since the first quiet arc makes V8 drop the climb that it has compiled.
  const [forGain, forRear] = goalsFor({ lowRear: true });
  const strongest = search(forGain);
  return { gain: finish(strongest), lowRear: finish(search(forRear, strongest)), sectors, omni };
}
