import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { wholeDeg } from '../../../common/angles.js';
import type { Clock } from '../../../common/clock.js';
import { roundTo, sum } from '../../../common/numbers.js';
import type { Capture, TimedFrame } from '../../sources/capture/capture.js';
import type { BookBeam } from '../../tracking/beam-book.js';
import { locate, type Location } from '../../tracking/locate.js';
import { LevelHistogram } from './histogram.js';
import { DWELL_MS, MIN_BEAMS_HEARD, placed, type Listener } from './listener.js';
import type { Surveyed } from './schema.js';

/** Made-up addresses must not fill the memory. At this many, the half with the fewest frames are forgotten. */
const MAX_TRANSMITTERS = 2000;
/** A bearing takes tens of milliseconds to fit, so only the busiest are given one. */
const MAX_LOCATED = 64;
/** Frames that are predicted this far above the radio's sensitivity are not missed. */
const AUDIBLE_ABOVE_DB = 6;
/** The beams this near to a transmitter's best count for its airtime, however weak it is. */
const NEAR_BEST_DB = 3;
/** For the last frames to arrive, beyond the delay that has been seen. */
const LAST_FRAMES_MS = 50;

interface Heard {
  readonly isRobot: boolean;
  readonly levels: LevelHistogram;
  readonly beams: Map<BookBeam, { sumDbm: number; frameCount: number; airtimeS: number }>;
}

/** Sorts a capture's frames by transmitter, and by the beam that was settled at their timestamps. */
export class FrameListener implements Listener {
  readonly #visits: { readonly beam: BookBeam; readonly fromMs: number; untilMs: number }[] = [];
  #heard = new Map<string, Heard>();

  constructor(
    private readonly capture: Capture,
    private readonly sensitivityDbm: number,
    private readonly clock: Clock,
  ) {}

  async listen(beam: BookBeam, signal?: AbortSignal): Promise<void> {
    const { clock, capture } = this;
    const visit = { beam, fromMs: clock.nowMs(), untilMs: Infinity };
    this.#visits.push(visit);
    await clock.sleep(DWELL_MS, signal);
    visit.untilMs = clock.nowMs();
    if (capture.inputFault) throw capture.inputFault;
  }

  add({ atMs, frame: { transmitter, airtimeS }, levelDbm, isPeer }: TimedFrame): void {
    const visit = this.#visits.findLast(({ fromMs }) => fromMs <= atMs);
    if (!visit || atMs >= visit.untilMs || transmitter === undefined) return;
    let heard = this.#heard.get(transmitter);
    if (!heard) {
      if (this.#heard.size >= MAX_TRANSMITTERS)
        this.#heard = new Map(this.#busiest().slice(0, MAX_TRANSMITTERS / 2));
      heard = { isRobot: isPeer, levels: new LevelHistogram(), beams: new Map() };
      this.#heard.set(transmitter, heard);
    }
    const tally = heard.beams.get(visit.beam) ?? { sumDbm: 0, frameCount: 0, airtimeS: 0 };
    heard.beams.set(visit.beam, tally);
    heard.levels.add(levelDbm);
    tally.sumDbm += levelDbm;
    tally.frameCount++;
    tally.airtimeS += airtimeS;
  }

  async transmitters(headingDeg: number): Promise<Surveyed[]> {
    const { capture } = this;
    await this.clock.sleep(capture.delayMs + LAST_FRAMES_MS);
    if (this.#heard.size === 0 && capture.fault) throw capture.fault;
    const transmitters: Surveyed[] = [];
    for (const [address, heard] of this.#busiest()) {
      const { isRobot, levels, beams } = heard;
      const isLocated =
        beams.size >= MIN_BEAMS_HEARD && (isRobot || transmitters.length < MAX_LOCATED);
      // A beam that heard nothing is left out, since the transmitter may have been between bursts.
      const readings = Array.from(beams, ([{ gainsDb }, { sumDbm, frameCount }]) => ({
        gainsDb,
        rssiDbm: sumDbm / frameCount,
      }));
      const found = isLocated ? locate(readings) : undefined;
      transmitters.push({
        address,
        isRobot,
        frames: levels.frames,
        medianDbm: levels.medianDbm,
        ...placed(found, headingDeg),
        airtimeShare: roundTo(this.#airtimeShare(heard, found), 4),
      });
      if (found) await yieldToOthers();
    }
    return transmitters;
  }

  #busiest(): [string, Heard][] {
    return [...this.#heard].sort(
      ([a, first], [b, second]) => second.levels.frames - first.levels.frames || (a < b ? -1 : 1),
    );
  }

  /** Over the beams through which it can be decoded: silence in a null says nothing of how much it sends. */
  #airtimeShare({ beams }: Heard, found?: Location): number {
    const levelOf = ({ gainsDb }: BookBeam): number =>
      found ? found.levelDbm + gainsDb[wholeDeg(found.azimuthDeg)] : 0;
    const bestDbm = Math.max(...this.#visits.map(({ beam }) => levelOf(beam)));
    const minDbm = Math.min(this.sensitivityDbm + AUDIBLE_ABOVE_DB, bestDbm - NEAR_BEST_DB);
    const visits = this.#visits.filter(({ beam }) => levelOf(beam) >= minDbm);
    const listenedS = sum(visits.map(({ fromMs, untilMs }) => untilMs - fromMs)) / 1000;
    const tallies = [...beams].filter(([beam]) => levelOf(beam) >= minDbm);
    return Math.min(sum(tallies.map(([, { airtimeS }]) => airtimeS)) / listenedS, 1);
  }
}
