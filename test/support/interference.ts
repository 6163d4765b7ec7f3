// Runs a follower among interferers, and scores its SINR against the best loads for the true channels.

import { turnDeg } from '../../common/angles.js';
import { bestOf, clamp, fromDb, indices, mean, sum, toDb } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import { fieldPattern, type Channel, type FieldPattern } from '../../src/simulation/channel.js';
import { SimulatedLink } from '../../src/simulation/link.js';
import { pointAt, randomPlace } from '../../src/simulation/place.js';
import type { BookBeam } from '../../src/tracking/beam-book.js';
import { movedBy } from '../../src/tracking/geodesy.js';
import type { InterferenceReading } from '../../src/tracking/interference/reading.js';
import type { TrackingSettings } from '../../src/tracking/settings.js';
import type { Tracker, TrackingMode } from '../../src/tracking/tracker.js';
import { SITE, type Truth } from './places.js';
import { trackerOn } from './tracking.js';

export const NOISE_DBM = -95;
const READING_NOISE_DB = 1.5;
const STEP_MS = 100;
const RANGE_M = 80;
const ISOTROPIC: FieldPattern = () => ({ re: 1, im: 0 });

export interface CrowdOptions {
  readonly kind?: 'field' | 'yard';
  readonly count?: number;
  /** The robot drives back and forth at 1.5 m/s, and stays 45° from each interferer. */
  readonly isDriving?: boolean;
  readonly isInLine?: boolean;
  readonly durationS?: number;
  readonly fromS?: number;
  /** The robot over the noise, as an isotropic antenna hears it. */
  readonly snrDb?: number;
  /** When the first interferer sends. */
  readonly onS?: readonly [number, number];
}

export interface Listener {
  next(nowMs: number, bearingDeg: number): BookBeam;
  add(beam: BookBeam, rssiDbm: number | undefined, other: InterferenceReading, nowMs: number): void;
}

export interface Hearing {
  /** Interferers are neighbours that send in bursts, and whose frames are captured. */
  readonly isCaptured?: boolean;
  /** The robot's level has the simulator's fading and shadow too. */
  readonly fades?: boolean;
  /** The robot is not heard below this. */
  readonly minSinrDb?: number;
}

export interface Step {
  readonly timeMs: number;
  readonly beam: BookBeam;
  readonly bearingDeg: number;
  readonly sinrDb: number;
  readonly lossDb: number;
}

/** One seeded place, robot and set of interferers. */
export class Crowd {
  readonly interferers: { bearingDeg: number; channel: Channel; sentMw: number; share: number }[];
  readonly #steps: { timeMs: number; bearingDeg: number; channel: Channel; best?: FieldPattern }[];
  readonly #link: () => SimulatedLink;
  readonly #robotMw: number;

  constructor(
    readonly truth: Truth,
    readonly seed: number,
    readonly options: CrowdOptions = {},
  ) {
    const { kind = 'yard', count = 1, durationS = 120, fromS = 50, snrDb = 30 } = options;
    const random = new Random(seed + 15_485_863);
    const place = randomPlace(kind, seed);
    this.#link = () => new SimulatedLink({ place, frequencyMhz: truth.antenna.frequencyMhz }, seed);
    const link = this.#link();
    const [middleDeg, halfDeg] = [random.between(0, 360), options.isDriving ? 35 : 0];
    this.interferers = indices(count).map(() => {
      const bearingDeg =
        middleDeg + (options.isInLine ? 0 : random.between(45 + halfDeg, 315 - halfDeg));
      const channel = link.channelFrom(pointAt(bearingDeg, random.between(60, 95)));
      const sentMw = fromDb(NOISE_DBM + random.between(8, 20) - channel.gainDb(ISOTROPIC));
      return { bearingDeg, channel, sentMw, share: random.between(0.15, 0.5) };
    });
    this.#robotMw = fromDb(NOISE_DBM + snrDb) * (RANGE_M / 100) ** 2;
    let best: number[] | undefined;
    this.#steps = indices((1000 * durationS) / STEP_MS).map((n) => {
      const timeMs = (n + 1) * STEP_MS;
      const drivenDeg = (1.5 * timeMs * 0.18) / Math.PI / RANGE_M;
      const bearingDeg =
        middleDeg + Math.abs((drivenDeg % (4 * halfDeg) || 0) - 2 * halfDeg) - halfDeg;
      const channel = link.channelFrom(pointAt(bearingDeg, RANGE_M));
      if (timeMs <= 1000 * fromS || n % 10 !== 0) return { timeMs, bearingDeg, channel };
      const sinrDb = (volts: number[]) =>
        this.#sinrDb(fieldPattern(truth.antenna.operatingPoint(volts)), channel, timeMs);
      const isSame = best && !options.isDriving && !options.onS;
      if (!isSame) best = this.#bestVolts(sinrDb, random, n % 50 === 0 ? 12 : 1, best);
      return {
        timeMs,
        bearingDeg,
        channel,
        best: fieldPattern(truth.antenna.operatingPoint(best!)),
      };
    });
  }

  track(
    mode: TrackingMode,
    hearing: Hearing & {
      settings?: Partial<TrackingSettings>;
      tracker?: Tracker;
      isUnreported?: boolean;
      onStep?: (tracker: Tracker, step: Step) => void;
    } = {},
  ): number {
    const tracker =
      hearing.tracker ?? trackerOn(this.truth.book, mode, hearing.settings, this.seed);
    tracker.setSite({ position: SITE, headingDeg: 0 });
    const random = new Random(this.seed);
    const listener: Listener = {
      next(nowMs, bearingDeg) {
        if (nowMs % 1000 === 0)
          tracker.addFix(movedBy(SITE, bearingDeg + random.normal(1), RANGE_M), nowMs);
        return tracker.next(nowMs);
      },
      add: ({ gainsDb }, rssiDbm, other, nowMs) =>
        tracker.addReading(
          gainsDb,
          rssiDbm,
          nowMs,
          hearing.isCaptured ? 'captured' : 'posted',
          hearing.isUnreported ? undefined : other,
        ),
    };
    return this.follow(listener, hearing, (step) => hearing.onStep?.(tracker, step));
  }

  /** The mean dB below the best SINR, probes included. The best is searched for once a second. */
  follow(listener: Listener, hearing: Hearing = {}, onStep?: (step: Step) => void): number {
    const [random, link] = [new Random(this.seed + 7), this.#link()];
    const noisy = (dbm: number) => Math.round(dbm + random.normal(READING_NOISE_DB));
    const isSending = this.interferers.map(() => false);
    const lossesDb: number[] = [];
    let bestPattern: FieldPattern | undefined;
    for (const { timeMs, bearingDeg, channel, best } of this.#steps) {
      const beam = listener.next(timeMs - STEP_MS, bearingDeg);
      const pattern = this.truth.patternOf(beam);
      const sinrDb = this.#sinrDb(pattern, channel, timeMs);
      const levelsMw = this.#levelsMw(pattern, timeMs);
      const totalDbm = toDb(fromDb(NOISE_DBM) + sum(levelsMw));
      const rssiDbm = hearing.fades
        ? link.read(pattern, { timeMs, ...pointAt(bearingDeg, RANGE_M) })
        : noisy(sinrDb + totalDbm);
      // Bursts last half a second on average, and fill the air while they last.
      const neighbours = this.interferers.flatMap(({ share }, k) => {
        if (random.next() < (isSending[k] ? 0.2 : (0.2 * share) / (1 - share)))
          isSending[k] = !isSending[k];
        const levelDbm = noisy(toDb(levelsMw[k] / share));
        const address = `02:00:00:00:00:0${k}`;
        return isSending[k] && levelDbm >= -92
          ? [{ address, levelDbm, frameCount: 50, airtimeS: STEP_MS / 1000 }]
          : [];
      });
      const other = hearing.isCaptured
        ? { captured: { neighbours, lengthS: STEP_MS / 1000 } }
        : { levelDbm: noisy(totalDbm) };
      const isUp = sinrDb >= (hearing.minSinrDb ?? -Infinity);
      listener.add(beam, isUp ? rssiDbm : undefined, { volts: beam.volts, ...other }, timeMs);
      bestPattern = best ?? bestPattern;
      const lossDb = bestPattern ? this.#sinrDb(bestPattern, channel, timeMs) - sinrDb : NaN;
      if (!Number.isNaN(lossDb)) lossesDb.push(lossDb);
      onStep?.({ timeMs, beam, bearingDeg, sinrDb, lossDb });
    }
    return mean(lossesDb);
  }

  /** From a found bearing to the nearest interferer. */
  errorDeg(bearingDeg: number): number {
    return Math.min(
      ...this.interferers.map((one) => Math.abs(turnDeg(one.bearingDeg, bearingDeg))),
    );
  }

  #levelsMw(pattern: FieldPattern, timeMs: number): number[] {
    const [fromS, untilS] = this.options.onS ?? [0, Infinity];
    const isOn = timeMs >= 1000 * fromS && timeMs < 1000 * untilS;
    return this.interferers.map(({ channel, sentMw }, k) =>
      k > 0 || isOn ? sentMw * fromDb(channel.gainDb(pattern)) : 0,
    );
  }

  #sinrDb(pattern: FieldPattern, robot: Channel, timeMs: number): number {
    const otherMw = fromDb(NOISE_DBM) + sum(this.#levelsMw(pattern, timeMs));
    return robot.gainDb(pattern) + toDb(this.#robotMw / otherMw);
  }

  /** An evolution strategy in the root of the volts, which shares nothing with the product's search. */
  #bestVolts(
    scoreOf: (volts: number[]) => number,
    random: Random,
    startCount: number,
    last?: number[],
  ): number[] {
    const { reach } = this.truth.antenna;
    const voltsOf = (roots: number[]) =>
      reach.map(({ minV, maxV }, k) => minV + (maxV - minV) * roots[k] ** 2);
    const scored = (roots: number[]) => ({ roots, score: scoreOf(voltsOf(roots)) });
    const anywhere = () => scored(reach.map(() => clamp(random.between(-0.3, 1.3), 0, 1)));
    const climb = (from: ReturnType<typeof scored>, count: number, step = 0.2) => {
      for (let n = 0; n < count; n++) {
        const tried = scored(
          from.roots.map((root) =>
            random.next() < 0.5 ? clamp(root + random.normal(step), 0, 1) : root,
          ),
        );
        step = clamp(step * (tried.score > from.score ? 1.4 : 0.94), 0.005, 0.5);
        if (tried.score > from.score) from = tried;
      }
      return from;
    };
    const starts = indices(last ? startCount : 20).map(() =>
      climb(
        bestOf(indices(20).map(anywhere), ({ score }) => score),
        150,
      ),
    );
    if (last)
      starts.push(
        climb(
          scored(reach.map(({ minV, maxV }, k) => Math.sqrt((last[k] - minV) / (maxV - minV)))),
          60,
          0.05,
        ),
      );
    return voltsOf(
      climb(
        bestOf(starts, ({ score }) => score),
        last ? 250 : 800,
        0.05,
      ).roots,
    );
  }
}
