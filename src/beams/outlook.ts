import { indices, mean, roundTo, toDb } from '../../common/numbers.js';
import { searchBeam } from './beam-search.js';
import { voltsIn } from './beam-table.js';
import type { BiasedAntenna } from './biased-antenna.js';
import { LoadSpace } from './load-space.js';
import { goalsFor } from './shape.js';
import type { Ring } from './table-builder.js';

export const SAMPLED_DEG = indices(24).map((i) => 15 * i + 3);
const STARTS = 8;

export interface GainSummary {
  readonly meanGainDbi: number;
  readonly worstGainDbi: number;
}

/** The realized gain that a ring of beams, made for any antenna, gives on this one. */
export const gainsOn = (
  antenna: BiasedAntenna,
  ring: Ring,
  azimuthsDeg: readonly number[] = indices(360),
): number[] =>
  azimuthsDeg.map((deg) =>
    toDb(antenna.gainsToward(voltsIn(antenna, ring, deg), Int32Array.of(deg))[0]),
  );

export const summaryOf = (gainsDbi: readonly number[]): GainSummary => ({
  meanGainDbi: roundTo(mean(gainsDbi), 2),
  worstGainDbi: roundTo(Math.min(...gainsDbi), 2),
});

/** For each ring, how far its beams fall below the best that this antenna can do, toward each of {@link SAMPLED_DEG}. */
export function shortfallsDb(antenna: BiasedAntenna, rings: readonly Ring[]): number[][] {
  const space = new LoadSpace(antenna);
  const [goal] = goalsFor({});
  const gainsDbi = rings.map((ring) => gainsOn(antenna, ring, SAMPLED_DEG));
  const bestDbi = SAMPLED_DEG.map((deg, i) => {
    const start = space.placeOf(voltsIn(antenna, rings[0], deg));
    const volts = space.voltsOf(searchBeam(space, goal, deg, STARTS, start));
    return Math.max(toDb(antenna.horizonGains(volts)[deg]), ...gainsDbi.map((gains) => gains[i]));
  });
  return gainsDbi.map((gains) => gains.map((dbi, i) => bestDbi[i] - dbi));
}
