import type { Complex } from '../../common/complex.js';
import { bestOf, indices, mean, spaced } from '../../common/numbers.js';
import type { Match } from '../antenna/match.js';
import { BiasedAntenna } from '../beams/biased-antenna.js';
import { lNetworks, partsOf } from './l-network.js';
import { climb } from './search/climb.js';
import { matchedOhmOf } from './search/genome.js';
import { bestFirst, type Genes } from './search/problem.js';
import { assessSteering, softWorstDb } from './search/steered.js';

/** Which realized gain, over all directions, the match is to raise. */
export type TableAim = 'mean' | 'worst';

/** It shares no factor with the usual numbers of elements, so the samples fall all over a sector. */
const DIRECTIONS = 61;
const SCOUTING_DIRECTIONS = 11;
const SCOUTS = { resistances: 4, reactances: 12, climbed: 3 };
const TOLERANCE_DB = 1e-3;

export const rematched = ({ model, loads, scale }: BiasedAntenna, match: Match): BiasedAntenna =>
  new BiasedAntenna(
    model,
    loads.map(({ curve }) => curve),
    scale,
    match,
  );

/**
 * The feed impedance that one fixed match should be made for, to serve every direction best. The
 * beams are found again for each match tried, since a table bends its loads to suit its match.
 */
export function bestTableImpedance(antenna: BiasedAntenna, aim: TableAim): Complex {
  const antennasOf = (genes: Genes): BiasedAntenna[] => [
    rematched(antenna, partsOf(lNetworks(matchedOhmOf(genes))[0], antenna.frequencyMhz)),
  ];
  const [rough, fine] = [SCOUTING_DIRECTIONS, DIRECTIONS].map((count) => {
    const azimuthsDeg = indices(count).map((i) => Math.round((360 * i) / count));
    const combineDb = aim === 'mean' ? mean : softWorstDb;
    return (genes: Genes) => assessSteering(antennasOf, genes, azimuthsDeg, combineDb);
  });
  const scouts = spaced(0.15, 0.85, SCOUTS.resistances)
    .flatMap((resistance) => spaced(0, 1, SCOUTS.reactances).map((x) => [resistance, x]))
    .map((genes) => ({ genes, score: rough(genes).score }));
  const summits = bestFirst(scouts)
    .slice(0, SCOUTS.climbed)
    .map(({ genes }) => climb(fine, genes, TOLERANCE_DB));
  return matchedOhmOf(bestOf(summits, ({ score }) => score).genes);
}
