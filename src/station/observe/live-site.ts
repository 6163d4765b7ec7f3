import { turnDeg, wrapDeg } from '../../../common/angles.js';
import type { Clock } from '../../../common/clock.js';
import { messageOf } from '../../../common/errors.js';
import { roundTo } from '../../../common/numbers.js';
import { differences } from '../../home/config-change.js';
import type { Notify } from '../../home/home.js';
import type { SiteSettings } from '../../home/station-settings.js';
import { fromMagnetic } from '../../model/heading.js';
import type { PositionReport } from '../../sources/position/reports.js';
import type { RecordedSite } from '../../tasks/locate/record.js';

/** A compass jitters, and each new heading moves the beam. */
const HEADING_BAND_DEG = 1;
const DECLINATION_EVERY_MS = 600_000;

/** Where the antenna is and which way it faces: as configured, until a source says otherwise. */
export class LiveSite {
  /** Why the compass's headings are not being used. */
  fault?: string;
  /** @internal The compass's last heading, from true north and with no offset. */
  compassDeg?: number;
  /** @internal The site, as the record keeps it. */
  pose: RecordedSite = { headingDeg: 0, turnedDeg: 0 };
  #site: SiteSettings;
  #configured: SiteSettings;
  #declination?: { readonly valueDeg: number; readonly atMs: number };

  constructor(
    configured: SiteSettings,
    private readonly clock: Clock,
    private readonly notify: Notify,
  ) {
    this.#site = this.#configured = configured;
    this.#move({});
  }

  get site(): SiteSettings {
    return this.#site;
  }

  /** @param isForced take it up even if it is as it was, over whatever a source has said since */
  configure(configured: SiteSettings, isForced = false): void {
    this.change(isForced ? configured : differences(this.#configured, configured));
  }

  /** @internal Whatever the change leaves out stays as the sources gave it. */
  change(change: Partial<SiteSettings>): void {
    this.#configured = { ...this.#configured, ...change };
    this.#declination = undefined;
    this.#move(change);
  }

  /** @returns whether anything changed */
  take(report: PositionReport): boolean {
    if (report.kind === 'fix') {
      this.#move({ latitudeDeg: report.latitudeDeg, longitudeDeg: report.longitudeDeg });
      return true;
    }
    const declinationDeg = report.reference === 'true' ? 0 : this.#declinationDeg();
    if (declinationDeg === undefined) return false;
    this.fault = undefined;
    this.compassDeg = report.headingDeg + declinationDeg;
    const headingDeg = roundTo(this.compassDeg + (this.#site.compassOffsetDeg ?? 0), 2);
    const turnedDeg = turnDeg(this.#site.headingDeg, headingDeg);
    if (Math.abs(turnedDeg) < HEADING_BAND_DEG) return false;
    this.#move({ headingDeg }, turnedDeg);
    return true;
  }

  #move(change: Partial<SiteSettings>, byDeg = 0): void {
    const headingDeg = wrapDeg(change.headingDeg ?? this.#site.headingDeg);
    const { latitudeDeg, longitudeDeg } = (this.#site = { ...this.#site, ...change, headingDeg });
    this.pose = {
      latitudeDeg,
      longitudeDeg,
      headingDeg,
      turnedDeg: roundTo(this.pose.turnedDeg + byDeg, 2),
    };
  }

  #declinationDeg(): number | undefined {
    const atMs = this.clock.nowMs();
    if (this.#declination && atMs - this.#declination.atMs < DECLINATION_EVERY_MS)
      return this.#declination.valueDeg;
    try {
      this.#declination = {
        valueDeg: fromMagnetic(0, this.#site, this.clock.date(), this.notify),
        atMs,
      };
      this.fault = undefined;
    } catch (error) {
      this.fault = messageOf(error);
    }
    return this.#declination?.valueDeg;
  }
}
