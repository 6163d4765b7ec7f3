// A drive is one long series in time. It is cut into stretches, so that a fit can leave some out.

import { turnDeg } from '../../common/angles.js';
import { clamp, indices } from '../../common/numbers.js';
import type { Site } from './instrument.js';
import type { DriveReading } from './readings.js';
import { Renewals } from './renewals.js';

const STRETCH_COUNT = 40;
const [MIN_LENGTH, MAX_LENGTH] = [12, 100];
/** Readings further apart than this are of two series. */
const BREAK = { timeS: 5, bearingDeg: 30 };
/** The rate of turn is taken over this long to either side. */
const RATE_BASE_S = 2;

export interface TurningReading extends DriveReading {
  /** How fast the bearing turns, or 0 if the readings have no times. */
  readonly rateDegPerS: number;
}

/** Runs of readings with no break in them. Of a level that is held, only the renewals. */
export function seriesOf(all: readonly DriveReading[]): TurningReading[][] {
  const renewals = new Renewals(Infinity);
  const renewed = all.filter(({ rssiDbm }) => renewals.add(rssiDbm));
  const series: DriveReading[][] = [];
  for (const reading of renewals.isHeld ? renewed : all) {
    const run = series.at(-1);
    if (run && follows(run[run.length - 1], reading)) run.push(reading);
    else series.push([reading]);
  }
  return series.map(withRates);
}

const follows = (last: DriveReading, next: DriveReading): boolean =>
  next.visit === last.visit &&
  next.frequencyMhz === last.frequencyMhz &&
  Math.abs((next.timeS ?? 0) - (last.timeS ?? 0)) < BREAK.timeS &&
  Math.abs(turnDeg(last.bearingDeg, next.bearingDeg)) < BREAK.bearingDeg;

function withRates(run: readonly DriveReading[]): TurningReading[] {
  const timeS = (n: number): number => run[n].timeS ?? NaN;
  const span = Math.ceil((RATE_BASE_S * run.length) / (timeS(run.length - 1) - timeS(0)));
  return run.map((reading, n) => {
    if (!(span > 0 && span < Infinity)) return { ...reading, rateDegPerS: 0 };
    const [from, to] = [n - span, n + span].map((at) => clamp(at, 0, run.length - 1));
    const rateDegPerS =
      turnDeg(run[from].bearingDeg, run[to].bearingDeg) / (timeS(to) - timeS(from));
    return { ...reading, rateDegPerS: Number.isFinite(rateDegPerS) ? rateDegPerS : 0 };
  });
}

/** Each begins with the last `leadCount` readings of the one before. */
export function stretchesOf<R extends DriveReading>(
  series: readonly (readonly R[])[],
  leadCount: number,
): Site<R>[] {
  const length = clamp(Math.round(series.flat().length / STRETCH_COUNT), MIN_LENGTH, MAX_LENGTH);
  return series.flatMap((run) =>
    indices(Math.max(Math.ceil((run.length - leadCount) / length), 0)).map((i) => ({
      frequencyMhz: run[0].frequencyMhz,
      readings: run.slice(i * length, (i + 1) * length + leadCount),
    })),
  );
}
