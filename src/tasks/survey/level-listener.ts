import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { SignalSource } from '../../../calibration/signal-source.js';
import { turnDeg } from '../../../common/angles.js';
import type { Clock } from '../../../common/clock.js';
import { InputError } from '../../../common/errors.js';
import { fromDb, mean, median, rms, roundTo, toDb } from '../../../common/numbers.js';
import { Random } from '../../../common/random.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import type { BookBeam } from '../../tracking/beam-book.js';
import { PatternModes } from '../../tracking/interference/pattern-modes.js';
import { fitRays, type Arrival } from '../../tracking/interference/ray-fit.js';
import { locate, type Reading } from '../../tracking/locate.js';
import { DWELL_MS, MIN_BEAMS_HEARD, placed, type Listener } from './listener.js';
import type { Surveyed } from './schema.js';

/** A source that gives this many readings with no interference does not report it. */
const MAX_UNREPORTED = 8;
/** A ray's uncertainty is its spread over this many fits to beams drawn again at random: the bootstrap. */
const RESAMPLINGS = 12;
/** Rays are placed to the degree, and one that a fit lacks could be anywhere. */
const UNCERTAINTY_DEG = { min: 1, max: 104 };

const UNCAPTURED = { address: null, frames: null, airtimeShare: null };

export const cannotSurvey = (cause: string): InputError =>
  new InputError(
    'SURVEY_NO_SOURCE',
    `${cause} A survey must hear the other transmitters. Use a capture, such as ` +
      "--signal 'monitor:mon0?peer=MAC', or a command that prints the interference after the " +
      'level, or post interferenceDbm. Or name a stored capture with --file.',
  );

/** For a source that gives one level for all the interference. Its bearings have no addresses. */
export class LevelListener implements Listener {
  readonly #robot: Reading[] = [];
  readonly #powersMw = new Map<BookBeam, number[]>();

  constructor(
    private readonly source: SignalSource,
    private readonly antenna: BiasedAntenna,
    private readonly clock: Clock,
  ) {}

  async listen(beam: BookBeam, signal?: AbortSignal): Promise<void> {
    const { source, clock } = this;
    const startMs = clock.nowMs();
    this.#robot.push({ gainsDb: beam.gainsDb, rssiDbm: await source.read(signal) });
    const { interferenceDbm } = source;
    if (interferenceDbm !== undefined)
      this.#powersMw.set(beam, [...(this.#powersMw.get(beam) ?? []), fromDb(interferenceDbm)]);
    if (this.#robot.length >= MAX_UNREPORTED) this.#checkReported();
    await clock.sleep(Math.max(startMs + DWELL_MS - clock.nowMs(), 0), signal);
  }

  async transmitters(headingDeg: number): Promise<Surveyed[]> {
    this.#checkReported();
    const space = new PatternModes(this.antenna);
    const samples = Array.from(this.#powersMw, ([{ volts }, powersMw]) => ({
      modes: space.of(volts),
      powerMw: mean(powersMw),
    }));
    const { rays } = fitRays(space, samples);
    const random = new Random(1);
    const refits: (readonly Arrival[])[] = [];
    while (rays.length > 0 && refits.length < RESAMPLINGS) {
      await yieldToOthers();
      const drawn = samples.map(() => samples[random.index(samples.length)]);
      refits.push(fitRays(space, drawn).rays);
    }
    const interferers = rays.map(({ azimuthDeg, powerMw }): Surveyed => {
      const errorsDeg = refits.map((others) =>
        Math.min(
          ...others.map((other) => Math.abs(turnDeg(azimuthDeg, other.azimuthDeg))),
          UNCERTAINTY_DEG.max,
        ),
      );
      const uncertaintyDeg = Math.max(rms(errorsDeg), UNCERTAINTY_DEG.min);
      const found = { azimuthDeg, uncertaintyDeg, levelDbm: toDb(powerMw) };
      return { ...UNCAPTURED, isRobot: false, medianDbm: null, ...placed(found, headingDeg) };
    });
    const levelsDbm = this.#robot.flatMap(({ rssiDbm }) => rssiDbm ?? []);
    if (levelsDbm.length < MIN_BEAMS_HEARD) return interferers;
    const medianDbm = roundTo(median(levelsDbm), 1);
    const robot = placed(locate(this.#robot), headingDeg);
    return [...interferers, { ...UNCAPTURED, isRobot: true, medianDbm, ...robot }];
  }

  #checkReported(): void {
    if (this.#powersMw.size === 0)
      throw cannotSurvey(`No interference came with the levels of ${this.source.label}.`);
  }
}
