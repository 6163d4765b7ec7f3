import type { Clock } from '../../../common/clock.js';
import { roundTo } from '../../../common/numbers.js';
import type { Mode } from '../../home/last-state.js';
import { bearingOf } from '../../model/aim.js';
import { positionOf } from '../../model/heading.js';
import { MAX_ENTRIES, type Entry } from '../../tasks/locate/record.js';
import { offsetM } from '../../tracking/geodesy.js';
import type { Held } from '../board/board-owner.js';
import type { Choice } from '../steering/orders.js';
import type { Observations } from './observations.js';

type Unstamped<E = Entry> = E extends Entry ? Omit<E, 'number' | 'timeMs' | 'site'> : never;

/** The latest beams, readings and fixes, in memory alone. */
export class Recorder {
  /** @internal Told of each entry, with its time by the clock. */
  onEntry?: (entry: Entry, atMs: number) => void;
  readonly #ring: Entry[] = [];
  #count = 0;
  #beam?: Choice;

  /** @param startMs when the station started, by the clock */
  constructor(
    private readonly observations: Observations,
    private readonly clock: Clock,
    private readonly startMs: number,
  ) {
    observations.readings.subscribe(
      ({ atMs, rssiDbm = null, beam: { held }, origin, frameCount }) => {
        const { frequencyMhz } = held.wanted.rig.setup;
        const how = { origin, ...(frameCount !== undefined && { frameCount }) };
        this.add({ kind: 'reading', rssiDbm, frequencyMhz, volts: held.volts, ...how }, atMs);
      },
    );
    observations.fixes.subscribe(({ atMs, fix, isTrusted }) => {
      const position = positionOf(observations.mount.site);
      const offset = position && offsetM(position, fix);
      const [eastM, northM] = offset
        ? [offset.eastM, offset.northM].map((m) => roundTo(m, 2))
        : [null, null];
      this.add({ ...fix, eastM, northM, isTrusted }, atMs);
    });
  }

  get lastNumber(): number {
    return this.#count;
  }

  add(entry: Unstamped, atMs = this.clock.nowMs()): void {
    const stamped = {
      number: this.#count + 1,
      timeMs: Math.round(atMs - this.startMs),
      ...entry,
      site: this.observations.mount.pose,
    };
    this.#ring[this.#count++ % MAX_ENTRIES] = stamped;
    this.onEntry?.(stamped, atMs);
  }

  /** @internal */
  addBeam({ wanted, volts }: Held<Choice>, mode: Mode): void {
    if (wanted === this.#beam) return;
    const { azimuthDeg, isProbe = false } = (this.#beam = wanted);
    const { headingDeg } = this.observations.mount.site;
    const bearingDeg = azimuthDeg === undefined ? null : bearingOf(azimuthDeg, headingDeg);
    this.add({ kind: 'beam', mode, bearingDeg, isProbe, volts });
  }

  /** The entries after this number, oldest first; only the last `most` of them. */
  after(number: number, most = MAX_ENTRIES): Entry[] {
    const first = Math.max(number, this.#count - Math.min(most, MAX_ENTRIES), 0);
    return Array.from(
      { length: this.#count - first },
      (_, i) => this.#ring[(first + i) % MAX_ENTRIES],
    );
  }
}
