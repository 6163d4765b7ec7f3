import { wholeDeg, wrapDeg } from '../../../common/angles.js';
import { bestOf, indices, mean } from '../../../common/numbers.js';
import { NormalEquations } from '../../../common/normal-equations.js';
import { meanGainOf, powerOf, type Modes, type PatternModes } from './pattern-modes.js';

const STEP_DEG = 10;
const MAX_RAYS = 3;
const [START_COUNT, STEP_COUNT] = [2, 7];
/** A step this large costs as much as a residual of one neper. */
const MOVE = { deg: 40, log: 4 };
/** A ray must raise the log of the likelihood by this much. Chance gives about 3 over all azimuths. */
const RAY_EVIDENCE = 5;
/** No fit is taken to be closer than 0.75 dB, as a variance of the natural log. */
const MIN_VARIANCE = 0.03;

/** A power that was read through a beam. */
export interface Sample {
  readonly modes: Modes;
  readonly powerMw: number;
}

export interface Arrival {
  readonly azimuthDeg: number;
  /** As an isotropic antenna would hear it. */
  readonly powerMw: number;
}

export interface RayFit {
  /** The strongest first. None, if the power does not depend on the beam. */
  readonly rays: readonly Arrival[];
  /** From all round. */
  readonly scatterMw: number;
  readonly noiseMw: number;
}

interface Fit {
  /** The logs of the noise and of the scatter, and then each ray's log and azimuth. */
  readonly values: Float64Array;
  readonly fittedMw: Float64Array;
  /** Of the natural logs of the readings about it. */
  readonly variance: number;
}

/** The fewest rays that, with even scatter and noise, explain the samples in dB. */
export function fitRays(space: PatternModes, samples: readonly Sample[]): RayFit {
  const logs = samples.map(({ powerMw }) => Math.log(powerMw));
  const flatLog = mean(logs);
  const meanGain = mean(samples.map(({ modes }) => meanGainOf(modes)));
  const grid = indices(360 / STEP_DEG).map((i) =>
    Float64Array.from(samples, ({ modes }) => powerOf(space.rays[i * STEP_DEG], modes)),
  );
  const flat = {
    values: Float64Array.of(flatLog - Math.LN2, flatLog - Math.log(2 * meanGain)),
    fittedMw: new Float64Array(samples.length).fill(Math.exp(flatLog)),
    variance: mean(logs.map((log) => (log - flatLog) ** 2)),
  };
  // Two sources together may be plain though neither alone is, so each count is tried.
  const fits: Fit[] = [flat];
  for (let count = 0; count < MAX_RAYS; count++) {
    const tries = startsFrom(fits[count], grid, samples).map((start) =>
      descend(space, samples, start),
    );
    fits.push(bestOf(tries, ({ variance }) => -variance));
  }
  const best = bestOf(fits, ({ values, variance }) => {
    const rayCount = values.length / 2 - 1;
    return -(samples.length / 2) * Math.log(variance + MIN_VARIANCE) - RAY_EVIDENCE * rayCount;
  });
  if (best === flat) return { rays: [], scatterMw: 0, noiseMw: Math.exp(flatLog) };
  const { values } = best;
  const rays = indices(values.length / 2 - 1).map((k) => ({
    azimuthDeg: wholeDeg(values[2 * k + 3]),
    powerMw: Math.exp(values[2 * k + 2]),
  }));
  rays.sort((a, b) => b.powerMw - a.powerMw);
  return { rays, scatterMw: Math.exp(values[1]), noiseMw: Math.exp(values[0]) };
}

/** The fit with one more ray, at each of the azimuths that best explain what it leaves. */
function startsFrom(
  { values, fittedMw }: Fit,
  grid: readonly Float64Array[],
  samples: readonly Sample[],
): Float64Array[] {
  const count = samples.length;
  const trials = grid.map((gains) => {
    let share = 0;
    for (let n = 0; n < count; n++) share += gains[n] / fittedMw[n] / count;
    let best = { cost: Infinity, strength: 0, scale: 1 };
    for (let strength = 0.3 / share; strength < 30 / share; strength *= 4) {
      // The arithmetic over the harmonic mean of the ratios: their spread, with no logarithm.
      let [over, under] = [0, 0];
      for (let n = 0; n < count; n++) {
        const ratio = samples[n].powerMw / (fittedMw[n] + strength * gains[n]);
        over += ratio;
        under += 1 / ratio;
      }
      if (over * under < best.cost)
        best = { cost: over * under, strength, scale: Math.sqrt(over / under) };
    }
    return best;
  });
  const costAt = (i: number): number => trials[(i + trials.length) % trials.length].cost;
  return indices(trials.length)
    .filter((i) => costAt(i) <= Math.min(costAt(i - 1), costAt(i + 1)))
    .sort((a, b) => costAt(a) - costAt(b))
    .slice(0, START_COUNT)
    .map((i) =>
      Float64Array.of(...values, Math.log(trials[i].strength), i * STEP_DEG).map((value, k) =>
        isAzimuth(k) ? value : value + Math.log(trials[i].scale),
      ),
    );
}

const isAzimuth = (index: number): boolean => index > 1 && index % 2 === 1;

/** Gauss–Newton steps, each held near the last. */
function descend(space: PatternModes, samples: readonly Sample[], start: Float64Array): Fit {
  const [size, slopes] = [start.length, new Float64Array(start.length)];
  const damping = start.map((_, k) => (isAzimuth(k) ? 1 / MOVE.deg : 1 / MOVE.log) ** 2);
  const fits: Fit[] = [];
  for (let step = 0, values = start; step < STEP_COUNT; step++) {
    const [equations, fittedMw] = [new NormalEquations(size), new Float64Array(samples.length)];
    const powersMw = values.map((value) => Math.exp(value));
    let squares = 0;
    for (let n = 0; n < samples.length; n++) {
      const { modes, powerMw } = samples[n];
      slopes[0] = powersMw[0];
      slopes[1] = powersMw[1] * meanGainOf(modes);
      let totalMw = slopes[0] + slopes[1];
      for (let k = 2; k < size; k += 2) {
        const deg = Math.floor(wrapDeg(values[k + 1]));
        const gain = powerOf(space.rays[deg], modes);
        slopes[k + 1] = powersMw[k] * (powerOf(space.rays[(deg + 1) % 360], modes) - gain);
        totalMw += slopes[k] = powersMw[k] * gain + (wrapDeg(values[k + 1]) - deg) * slopes[k + 1];
      }
      for (let k = 0; k < size; k++) slopes[k] /= totalMw;
      const residual = Math.log(powerMw / (fittedMw[n] = totalMw));
      equations.add(slopes, residual, 1);
      squares += residual ** 2;
    }
    fits.push({ values, fittedMw, variance: squares / samples.length });
    equations.addPrior(new Float64Array(size), damping);
    const move = equations.solve();
    values = values.map((value, k) => value + move[k]);
  }
  return bestOf(fits, ({ variance }) => -variance);
}
