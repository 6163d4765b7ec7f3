import { wrapDeg } from '../../../common/angles.js';
import { InputError } from '../../../common/errors.js';
import { parseJsonObject } from '../../../common/json.js';
import { roundTo, thinned } from '../../../common/numbers.js';
import { parseInput } from '../../../common/schema.js';
import type { NamedText } from '../../../common/text.js';
import { FORMAT_VERSION, withoutVersion } from '../../home/stored-file.js';
import { positionOf } from '../../model/heading.js';
import type { Rig } from '../../model/rig.js';
import type { Figure, Point, Series } from '../../plots/figure.js';
import { BeamBook } from '../../tracking/beam-book.js';
import type { TrackView } from '../../tracking/track-view.js';
import { Tracker, type TrackingMode } from '../../tracking/tracker.js';
import { LoggedPatterns, MAX_STATES } from './patterns.js';
import {
  MAX_ENTRIES,
  recordSchema,
  type Entry,
  type RecordedSite,
  type StationRecord,
} from './record.js';

const STEP_MS = 250;
/** A longer replay takes longer steps. */
const MAX_POINTS = 20_000;
const MAX_PLOTTED = 1000;

export interface ReplayPoint extends Pick<TrackView, 'basis' | 'bearingDeg' | 'uncertaintyDeg'> {
  readonly timeS: number;
}

export interface Replay {
  readonly readingCount: number;
  readonly fixCount: number;
  readonly points: readonly ReplayPoint[];
  readonly figure: Figure;
}

export function readRecord(file: NamedText): StationRecord {
  const fields = withoutVersion(parseJsonObject(file), file.name);
  // The schema would judge every entry before it counted them.
  if (Array.isArray(fields.entries) && fields.entries.length > MAX_ENTRIES) {
    throw new InputError(
      'TOO_LARGE',
      `${file.name} has ${fields.entries.length} entries, but the limit is ${MAX_ENTRIES}. ` +
        'Replay it in parts.',
    );
  }
  return parseInput(recordSchema, { ...fields, formatVersion: FORMAT_VERSION }, file.name);
}

/** Dots for a plot, evenly thinned as they come, however many do. */
class Dots {
  #points: Point[] = [];
  #count = 0;
  #every = 1;

  constructor(private readonly label: string) {}

  get series(): Series {
    return { label: this.label, style: 'dots', points: thinned(this.#points, MAX_PLOTTED) };
  }

  add(timeMs: number, value: number | null): void {
    if (value === null || this.#count++ % this.#every !== 0) return;
    if (this.#points.push([timeMs / 1000, value]) <= MAX_POINTS) return;
    this.#points = this.#points.filter((_, n) => n % 2 === 0);
    this.#every *= 2;
  }
}

/** Runs entries through the tracker again, with this rig's calibration and settings. */
export class Replayer {
  readonly #tracker: Tracker;
  readonly #stepMs: number;
  readonly #points: ReplayPoint[] = [];
  readonly #counts = { readingCount: 0, fixCount: 0 };
  readonly #estimates = new Dots('replayed estimate');
  readonly #beams = new Dots('beam at the time');
  readonly #levels = new Dots('read');
  #patterns: LoggedPatterns;
  #site?: RecordedSite;
  #nowMs = 0;
  #nextMs = -Infinity;
  #isViewed = true;

  constructor(
    private readonly rig: Rig,
    private readonly name: string,
    private readonly mode: TrackingMode,
    lengthMs = 0,
  ) {
    this.#patterns = new LoggedPatterns(rig, name);
    this.#tracker = new Tracker(new BeamBook(rig.table()), rig.setup.config.tracking);
    this.#tracker.mode = mode;
    this.#stepMs = Math.max(STEP_MS, lengthMs / MAX_POINTS);
  }

  /** @param site as it was at the time */
  add(entry: Entry, site: RecordedSite): void {
    this.#nowMs = Math.max(this.#nowMs, entry.timeMs);
    this.#moveTo(site);
    if (entry.kind === 'reading') this.#addReading(entry);
    else if (entry.kind === 'beam') this.#beams.add(entry.timeMs, entry.bearingDeg);
    else {
      this.#counts.fixCount++;
      this.#tracker.addFix(entry, this.#nowMs, entry.isTrusted);
    }
    this.#isViewed = false;
    if (this.#nowMs >= this.#nextMs) this.#view();
  }

  finish(): Replay {
    if (!this.#isViewed) this.#view();
    const panels = [
      { title: 'Bearing', yLabel: '°', series: [this.#estimates.series, this.#beams.series] },
      { title: 'Signal', yLabel: 'dBm', series: [this.#levels.series] },
    ];
    return {
      ...this.#counts,
      points: this.#points,
      figure: {
        title: this.name,
        caption: `Replayed in ${this.mode} mode, through the beams that were used at the time.`,
        panels: panels
          .filter(({ series }) => series.some((one) => one.points.length > 0))
          .map((panel) => ({ ...panel, kind: 'chart', xLabel: 'time, s' })),
      },
    };
  }

  #moveTo(is: RecordedSite): void {
    const [was, position] = [this.#site, positionOf(is)];
    // The part of the change that was a turn of the mount, and then the part that was a correction.
    if (was && is.turnedDeg !== was.turnedDeg) {
      const headingDeg = roundTo(wrapDeg(was.headingDeg + is.turnedDeg - was.turnedDeg), 2);
      this.#tracker.setSite({ position, headingDeg }, true);
    }
    this.#tracker.setSite({ position, headingDeg: is.headingDeg });
    this.#site = is;
  }

  #addReading(reading: Extract<Entry, { kind: 'reading' }>): void {
    const { number, timeMs, volts, rssiDbm, origin } = reading;
    const { elementCount } = this.rig.setup;
    if (volts.length !== elementCount) {
      throw new InputError(
        'RECORD_FOREIGN',
        `${this.name}: entry ${number} is of ${volts.length} elements, ` +
          `not ${elementCount}. Name its antenna with --antenna.`,
      );
    }
    // A day of adapting has more bias states than are worth keeping.
    if (this.#patterns.stateCount >= MAX_STATES)
      this.#patterns = new LoggedPatterns(this.rig, this.name);
    const gainsDb = this.#patterns.gainsDb(reading);
    this.#tracker.addReading(gainsDb, rssiDbm ?? undefined, this.#nowMs, origin);
    this.#counts.readingCount++;
    this.#levels.add(timeMs, rssiDbm);
  }

  #view(): void {
    const { basis, bearingDeg, uncertaintyDeg } = this.#tracker.view(this.#nowMs);
    this.#points.push({ timeS: this.#nowMs / 1000, basis, bearingDeg, uncertaintyDeg });
    this.#estimates.add(this.#nowMs, bearingDeg);
    [this.#nextMs, this.#isViewed] = [this.#nowMs + this.#stepMs, true];
  }
}

/** Runs a station's record through the tracker again. */
export function replayRecord(rig: Rig, file: NamedText, mode: TrackingMode): Replay {
  const { site, entries } = readRecord(file);
  const replayer = new Replayer(rig, file.name, mode);
  for (const entry of entries) replayer.add(entry, entry.site ?? { ...site, turnedDeg: 0 });
  return replayer.finish();
}
