import { BiasScale, HIGHEST_BIAS_V } from '../../../boards/bias-scale.js';
import { diodeCurve, type Diode } from '../../../calibration/curves/curve.js';
import { indices, mean, spaced, toDb } from '../../../common/numbers.js';
import type { Match } from '../../antenna/match.js';
import type { PortModel } from '../../antenna/port-model.js';
import { searchBeam } from '../../beams/beam-search.js';
import { BiasedAntenna } from '../../beams/biased-antenna.js';
import { LoadSpace } from '../../beams/load-space.js';
import { goalsFor } from '../../beams/shape.js';
import type { Assessment, Genes } from './problem.js';

const MAX_CODE = 4095;
const SAMPLE_STEP_DEG = 5;
/** Besides the beam found for the last direction. */
const STARTS = 10;
/** The corner where two directions tie for worst is rounded over this much, so that it can be climbed. */
const CORNER_DB = 0.02;

/** An antenna with like varicaps on a 12-bit board that gives the whole range of bias. */
export function withVaricaps(model: PortModel, diode: Diode, match?: Match): BiasedAntenna {
  const elements = indices(model.impedanceOhm.size - 1);
  const paths = elements.map(() => ({ stepV: HIGHEST_BIAS_V / MAX_CODE, offsetV: 0 }));
  const curves = elements.map(() => diodeCurve(diode));
  return new BiasedAntenna(model, curves, new BiasScale(paths, MAX_CODE), match);
}

/** From a rod to halfway to the next: by symmetry, all that an even ring can be asked for. */
export function distinctAzimuthsDeg(elementCount: number): number[] {
  const halfDeg = 180 / elementCount;
  return spaced(0, halfDeg, Math.ceil(halfDeg / SAMPLE_STEP_DEG) + 1).map(Math.round);
}

export function softWorstDb(levelsDb: readonly number[]): number {
  const worstDb = Math.min(...levelsDb);
  return (
    worstDb - CORNER_DB * Math.log(mean(levelsDb.map((db) => Math.exp((worstDb - db) / CORNER_DB))))
  );
}

/**
 * Scores antennas, one for each frequency, by the best realized gain that any bias gives in each
 * direction. The best bias moves with the genes, but at a maximum that does not change the slope,
 * so the slope is found with the bias held.
 */
export function assessSteering(
  antennasOf: (genes: Genes) => BiasedAntenna[],
  genes: Genes,
  azimuthsDeg: readonly number[],
  combineDb: (gainsDbi: readonly number[]) => number,
): Assessment {
  const here = antennasOf(genes);
  const volts = here.map((antenna) => bestVolts(antenna, azimuthsDeg));
  const scoreOf = (antennas: readonly BiasedAntenna[]): number =>
    combineDb(
      antennas.flatMap((antenna, i) =>
        azimuthsDeg.map((deg, k) => toDb(antenna.horizonGains(volts[i][k])[deg])),
      ),
    );
  return { score: scoreOf(here), nearby: (near) => scoreOf(antennasOf(near)) };
}

function bestVolts(antenna: BiasedAntenna, azimuthsDeg: readonly number[]): number[][] {
  const space = new LoadSpace(antenna);
  const [forGain] = goalsFor({});
  let place: Float64Array | undefined;
  return azimuthsDeg.map((deg) =>
    space.voltsOf((place = searchBeam(space, forGain, deg, STARTS, place))),
  );
}
