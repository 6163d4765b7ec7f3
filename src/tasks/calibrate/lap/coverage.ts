import * as z from 'zod';
import { turnDeg, wrapDeg } from '../../../../common/angles.js';
import { indices, sum } from '../../../../common/numbers.js';

export const SECTOR_COUNT = 36;
export const SECTOR_DEG = 360 / SECTOR_COUNT;
/** A sector is covered by the first, and takes no more than the second, so that a robot that waits does not weigh on the fit. */
const [COVERING_COUNT, USUAL_QUOTA] = [10, 200];
const MAX_QUOTA = 550;

export const lapViewSchema = z.object({
  covered: z
    .array(z.boolean())
    .readonly()
    .describe('For each 10° of true bearing, clockwise from north.'),
  readingCount: z.int(),
  bearingDeg: z.number().nullable().describe("The robot's, by its fixes."),
  rangeM: z.number().nullable(),
  nextBearingDeg: z.number().nullable().describe('Where to drive next.'),
  isTracking: z.boolean().describe('The tracker has the beam, and no test beams are being read.'),
  advice: z.string(),
});

/** How a lap is going. */
export type LapView = z.infer<typeof lapViewSchema>;

const sectorOf = (bearingDeg: number): number => Math.floor(wrapDeg(bearingDeg) / SECTOR_DEG);

/** Which bearings have been read from, and how far round the robot has gone. */
export class Coverage {
  readonly #counts = indices(SECTOR_COUNT).map(() => 0);
  readonly #quota: number;
  /** Bearings here run on past north. */
  #turned?: { nowDeg: number; firstDeg: number; minDeg: number; maxDeg: number };

  /** @param minCount the lap goes on until it has this many readings */
  constructor(private readonly minCount: number) {
    this.#quota = Math.min(Math.max(USUAL_QUOTA, (1.5 * minCount) / SECTOR_COUNT), MAX_QUOTA);
  }

  get readingCount(): number {
    return sum(this.#counts);
  }

  get covered(): boolean[] {
    return this.#counts.map((count) => count >= COVERING_COUNT);
  }

  /** How much of the circle the robot has passed through. */
  get spanDeg(): number {
    return this.#turned ? this.#turned.maxDeg - this.#turned.minDeg : 0;
  }

  /** A robot that has gone all round is not sent back for bearings where it could not be heard. */
  get isComplete(): boolean {
    const isRound = this.covered.every(Boolean) || this.spanDeg >= 360;
    const isFull = this.#counts.every((count) => count >= this.#quota);
    return isRound && (this.readingCount >= this.minCount || isFull);
  }

  wants(bearingDeg: number): boolean {
    return this.#counts[sectorOf(bearingDeg)] < this.#quota;
  }

  add(bearingDeg: number): void {
    this.#counts[sectorOf(bearingDeg)]++;
  }

  /** The robot is here now. */
  pass(bearingDeg: number): void {
    const at = bearingDeg;
    const turned = (this.#turned ??= { nowDeg: at, firstDeg: at, minDeg: at, maxDeg: at });
    turned.nowDeg += turnDeg(turned.nowDeg, bearingDeg);
    turned.minDeg = Math.min(turned.minDeg, turned.nowDeg);
    turned.maxDeg = Math.max(turned.maxDeg, turned.nowDeg);
  }

  /** The turn to the middle of the next sector that lacks readings. A robot that has set off is kept going its way. */
  nextTurnDeg(bearingDeg: number): number | undefined {
    const { covered } = this;
    const here = sectorOf(bearingDeg);
    const [onward, back] = [1, -1].map((sense) => {
      const steps = indices(SECTOR_COUNT).find(
        (step) => step > 0 && !covered[(here + sense * step + SECTOR_COUNT) % SECTOR_COUNT],
      );
      return steps && (here + sense * steps + 0.5) * SECTOR_DEG - wrapDeg(bearingDeg);
    });
    if (!onward || !back) return undefined;
    const drivenDeg = this.#turned ? this.#turned.nowDeg - this.#turned.firstDeg : 0;
    if (Math.abs(drivenDeg) > 2 * SECTOR_DEG) return drivenDeg > 0 ? onward : back;
    return onward <= SECTOR_DEG - back ? onward : back;
  }
}
