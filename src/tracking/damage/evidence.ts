import { turnDeg } from '../../../common/angles.js';
import { bestOf, clamp, indices, sum } from '../../../common/numbers.js';

// Evidence is the natural log of a likelihood ratio, a fault's over the sound antenna's.
const [MAX_BLOCK_FOR, MAX_BLOCK_AGAINST] = [3, 10];
/** Azimuths this near to the first of an arc are in that arc. */
const ARC_DEG = 30;
/** Another fault is named once it leads by this much, so that the alert does not flicker. */
const RENAMING_LEAD = 2;
const REPAIRED_AT = 8;

/** How much evidence an alert needs. */
export interface Standard {
  /** What is taken off each block, so that small errors of the model do not add up. */
  readonly allowance: number;
  /** The most that one arc can give. It is under the threshold, so one reflection cannot raise the alert. */
  readonly maxOfArc: number;
  readonly threshold: number;
}

interface Arc {
  readonly azimuthDeg: number;
  evidence: number;
}

/** Page's test for each fault, summed by arcs of the robot's azimuth, and the same test for a repair. */
export class Evidence {
  /** The index of the fault that is found. */
  found?: number;
  /** For each fault, since its sum last fell to nothing. */
  #arcs: Arc[][];
  #ofRepair = 0;

  constructor(faultCount: number) {
    this.#arcs = indices(faultCount).map(() => []);
  }

  sumFor(fault: number): number {
    return sum(this.#arcs[fault].map(({ evidence }) => evidence));
  }

  /** @param logRatios of one block, for each fault */
  add(logRatios: readonly number[], azimuthDeg: number, standard: Standard): void {
    const capped = logRatios.map((ratio) => clamp(ratio, -MAX_BLOCK_AGAINST, MAX_BLOCK_FOR));
    const sums = this.#arcs.map((arcs, fault) => {
      let arc = arcs.find((one) => Math.abs(turnDeg(one.azimuthDeg, azimuthDeg)) < ARC_DEG);
      if (!arc) arcs.push((arc = { azimuthDeg, evidence: 0 }));
      arc.evidence = Math.min(arc.evidence + capped[fault] - standard.allowance, standard.maxOfArc);
      if (this.sumFor(fault) <= 0) arcs.length = 0;
      return this.sumFor(fault);
    });
    const { found } = this;
    const leader = bestOf(indices(sums.length), (fault) => sums[fault]);
    const neededSum = found === undefined ? 0 : sums[found] + RENAMING_LEAD;
    if (sums[leader] > Math.max(standard.threshold, neededSum)) {
      [this.found, this.#ofRepair] = [leader, 0];
    } else if (found !== undefined) {
      this.#ofRepair = Math.max(this.#ofRepair + Math.min(-capped[found], MAX_BLOCK_FOR), 0);
      if (this.#ofRepair < REPAIRED_AT) return;
      [this.found, this.#arcs] = [undefined, this.#arcs.map(() => [])];
    }
  }
}
