import { compassDeg, RAD_PER_DEG, wrapDeg } from '../../common/angles.js';
import { indices, sum } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { Fix } from '../tracking/fix.js';
import { movedBy, type LatLon, type Look, type Offset } from '../tracking/geodesy.js';

export interface RobotOptions {
  /** The middle of the course, which runs from 0.4 to 1.6 times this. */
  readonly rangeM?: number;
  /** Its usual speed round the site. */
  readonly speedMPerS?: number;
  /** Of each fix, east and north. */
  readonly fixErrorM?: number;
}

/** A smooth wander within ±1 that never repeats: three sines of unrelated periods. */
export function wander(random: Random, periodS: number): (timeS: number) => number {
  const waves = indices(3).map((k) => ({
    radPerS: (2 * Math.PI * 1.7 ** (k - 1) * random.between(0.8, 1.25)) / periodS,
    phaseRad: random.between(0, 2 * Math.PI),
  }));
  return (timeS) => sum(waves.map((wave) => Math.sin(wave.radPerS * timeS + wave.phaseRad))) / 3;
}

/** Drives round a site for ever, nearer and further, now and then turning back. */
export class SimulatedRobot {
  readonly #rangeM: (timeS: number) => number;
  readonly #bearingDeg: (timeS: number) => number;
  readonly #errorsM: ((timeS: number) => number)[];
  readonly #accuracyM: number;

  constructor(
    readonly site: LatLon,
    seed = 1,
    { rangeM = 60, speedMPerS = 3, fixErrorM = 1.5 }: RobotOptions = {},
  ) {
    const random = new Random(seed);
    const lapS = (2 * Math.PI * rangeM) / speedMPerS;
    const startDeg = random.between(0, 360);
    const [outward, onward] = [wander(random, lapS), wander(random, 0.8 * lapS)];
    this.#rangeM = (timeS) => rangeM * (1 + 0.6 * outward(timeS));
    this.#bearingDeg = (timeS) => startDeg + (0.7 * 360 * timeS) / lapS + 110 * onward(timeS);
    // A receiver's error moves slowly. A wander's r.m.s. is 1/√6.
    this.#errorsM = indices(2).map(() => {
      const error = wander(random, 40);
      return (timeS) => Math.sqrt(6) * fixErrorM * error(timeS);
    });
    this.#accuracyM = Math.SQRT2 * fixErrorM;
  }

  /** Where it truly is, seen from the site. */
  at(timeMs: number): Look & Offset {
    const bearingDeg = wrapDeg(this.#bearingDeg(timeMs / 1000));
    const rangeM = this.#rangeM(timeMs / 1000);
    const bearingRad = bearingDeg * RAD_PER_DEG;
    return {
      bearingDeg,
      rangeM,
      eastM: rangeM * Math.sin(bearingRad),
      northM: rangeM * Math.cos(bearingRad),
    };
  }

  /** What its receiver reports. */
  fix(timeMs: number): Fix {
    const [before, now, after] = [-500, 0, 500].map((ms) => this.at(timeMs + ms));
    const [eastM, northM] = this.#errorsM.map((error) => error(timeMs / 1000));
    const seen = polarOf(now.eastM + eastM, now.northM + northM);
    const second = polarOf(after.eastM - before.eastM, after.northM - before.northM);
    return {
      kind: 'fix',
      ...movedBy(this.site, seen.bearingDeg, seen.rangeM),
      ...(this.#accuracyM > 0 && { accuracyM: this.#accuracyM }),
      speedMps: second.rangeM,
      courseDeg: second.bearingDeg,
    };
  }
}

const polarOf = (eastM: number, northM: number): Look => ({
  bearingDeg: compassDeg(eastM, northM),
  rangeM: Math.hypot(eastM, northM),
});
