import { fromDb, roundTo } from '../../../common/numbers.js';
import type { TimedFrame } from '../../sources/capture/capture.js';
import type { NeighbourLevel, Others } from '../../tracking/interference/reading.js';

/** Seconds of a busy channel. With more, the oldest are dropped, and their time is not counted. */
const MAX_WAITING_FRAMES = 8192;
/** For one level. A flood of made-up addresses must not become work for the estimator. */
const MAX_NEIGHBOURS = 8;

interface Tally {
  sumDbm: number;
  frameCount: number;
  airtimeS: number;
}

/** Keeps the neighbours' frames and the radio's noise until the next level takes them. */
export class OthersGatherer {
  #waiting: TimedFrame[] = [];
  /** The time up to which frames have been taken or dropped. */
  #takenUntilMs = -Infinity;
  #firstNoiseDbm?: number;
  /** A neighbour has been heard, or the noise has changed. Until then there is nothing to adapt to. */
  #hasInterference = false;

  add(timed: TimedFrame): void {
    const { noiseDbm } = timed.frame;
    if (timed.isPeer && noiseDbm === undefined) return;
    this.#firstNoiseDbm ??= noiseDbm;
    this.#hasInterference ||= !timed.isPeer || noiseDbm !== this.#firstNoiseDbm;
    if (this.#waiting.push(timed) <= MAX_WAITING_FRAMES) return;
    const dropped = this.#waiting.splice(0, MAX_WAITING_FRAMES / 2);
    this.#takenUntilMs = Math.max(this.#takenUntilMs, dropped[dropped.length - 1].atMs);
  }

  /**
   * What was heard through one beam since the last call. Later frames wait for the next.
   * @param listeningSinceMs since when the beam has been settled and the capture open
   */
  take(listeningSinceMs: number, endMs: number): Others | undefined {
    const lengthS = Math.max(endMs - Math.max(listeningSinceMs, this.#takenUntilMs), 0) / 1000;
    this.#takenUntilMs = Math.max(this.#takenUntilMs, endMs);
    const frames = this.#waiting;
    this.#waiting = frames.filter(({ atMs }) => atMs > endMs);
    if (!this.#hasInterference) return undefined;

    const tallies = new Map<string, Tally>();
    let [noiseSumDbm, noiseCount] = [0, 0];
    for (const { atMs, frame, levelDbm, isPeer } of frames) {
      if (atMs < listeningSinceMs || atMs > endMs) continue;
      if (frame.noiseDbm !== undefined) {
        noiseSumDbm += frame.noiseDbm;
        noiseCount++;
      }
      if (isPeer || frame.transmitter === undefined) continue;
      let tally = tallies.get(frame.transmitter);
      if (!tally)
        tallies.set(frame.transmitter, (tally = { sumDbm: 0, frameCount: 0, airtimeS: 0 }));
      tally.sumDbm += levelDbm;
      tally.frameCount++;
      tally.airtimeS += frame.airtimeS;
    }
    return {
      levelDbm: noiseCount > 0 ? roundTo(noiseSumDbm / noiseCount, 2) : undefined,
      captured: { neighbours: strongestOf(tallies), lengthS },
    };
  }
}

const energyOf = ({ levelDbm, airtimeS }: NeighbourLevel): number => airtimeS * fromDb(levelDbm);

function strongestOf(tallies: ReadonlyMap<string, Tally>): NeighbourLevel[] {
  const neighbours = Array.from(tallies, ([address, { sumDbm, frameCount, airtimeS }]) => ({
    address,
    levelDbm: roundTo(sumDbm / frameCount, 2),
    frameCount,
    airtimeS,
  }));
  if (neighbours.length <= MAX_NEIGHBOURS) return neighbours;
  return neighbours.sort((a, b) => energyOf(b) - energyOf(a)).slice(0, MAX_NEIGHBOURS);
}
