// Logs what a serving station sees and does. Taking a record costs the steering one line of JSON:
// compressing and writing happen on other threads, and a disk that fails only raises an alert.

import { isDeepStrictEqual } from 'node:util';
import { systemClock } from '../../../common/clock.js';
import { within } from '../../../common/deadline.js';
import { roundTo } from '../../../common/numbers.js';
import type { Lock } from '../../home/lock.js';
import type { LogDisk } from '../../home/log/folder.js';
import { answerReaders, type RunningLog } from '../../home/log/running.js';
import { USUAL_LOG, type LogSettings } from '../../home/log/settings.js';
import { LogWriter } from '../../home/log/writer.js';
import { bearingOf } from '../../model/aim.js';
import type { Entry } from '../../tasks/locate/record.js';
import type { LogRecord } from '../../tasks/log/records.js';
import { alertsOf, type Watched } from '../alerts.js';
import type { BeamReading } from '../observe/observations.js';
import type { Recorder } from '../observe/recorder.js';
import { loggedAlert, loggedSettings } from './logged-settings.js';
import { Outing, type Untimed } from './outing.js';

/** That leaves the disk 2 s of the 10 s that a power cut may cost. */
const FLUSH_MS = 8000;
/** It compresses to less than a file's share of the smallest bound. */
const MAX_BLOCK_LENGTH = 2 ** 19;
const INTERFERENCE_EVERY_MS = 1000;
/** A fixed target stands for a fix every second, which is logged only while readings come. */
const TARGET_AFTER_READING_MS = 5000;
/** A disk that hangs must not keep the station from stopping. */
const PATIENCE_MS = 5000;

/** What the log watches. */
export interface Logged extends Watched {
  readonly recorder: Recorder;
  readonly world?: object;
}

const shortened = (volts: readonly number[]): number[] => volts.map((bias) => roundTo(bias, 4));

export class OutingLog implements RunningLog {
  readonly writer: LogWriter;
  #outing?: Outing;
  #lock?: Lock;
  #isOpen = false;
  /** What was last logged of each kind that is logged only when it changes. */
  readonly #logged = new Map<LogRecord['kind'], unknown>();
  #seen: readonly unknown[] = [];
  #beam?: Untimed;
  #triedMs = -Infinity;
  #readMs = -Infinity;
  #interferenceMs = -Infinity;

  constructor(
    private readonly station: Logged,
    disk: LogDisk,
  ) {
    this.writer = new LogWriter(disk, () => 1e6 * this.#settings.maxMb);
    station.recorder.onEntry = (entry, atMs) => this.#addEntry(entry, atMs);
    station.senses.readings.subscribe((reading) => this.#addReading(reading));
  }

  get id(): number | undefined {
    return this.#outing?.files.id;
  }

  get fault(): string | undefined {
    const { fault } = this.writer;
    if (fault === undefined || !this.#outing) return undefined;
    return `The log has stopped: ${fault}. Steering goes on, and the log resumes by itself.`;
  }

  get #settings(): LogSettings {
    return { ...USUAL_LOG, ...this.station.config.log };
  }

  async open(): Promise<void> {
    this.#lock = await answerReaders(this.station.pilot.rig.setup.home, this);
    this.#isOpen = true;
    this.#follow();
  }

  /** Call it several times a second. */
  tick(): void {
    const outing = this.#follow();
    if (!outing) return;
    const { clock, pilot } = this.station;
    const nowMs = clock.nowMs();
    const alerts = alertsOf(this.station);
    // An alert's figures may change at every tick.
    const codes = alerts.map(({ code }) => code);
    this.#addIfNew({ kind: 'alerts', alerts: alerts.map(loggedAlert) }, codes);
    if (nowMs - this.#interferenceMs >= INTERFERENCE_EVERY_MS) {
      this.#interferenceMs = nowMs;
      const interference = pilot.tracker.interference(nowMs) ?? null;
      this.#addIfNew({ kind: 'interference', interference });
    }
    const isDue = nowMs - (outing.waitingSinceMs ?? Infinity) >= FLUSH_MS;
    const isRetryDue = this.writer.fault !== undefined && nowMs - this.#triedMs >= FLUSH_MS;
    if (isDue || isRetryDue) void this.#write();
  }

  /** Resolves once all so far is on the disk, or the disk has failed or hung. */
  flush(): Promise<void> {
    const late = (): Error => new Error('The disk hangs.');
    const deadline = { clock: systemClock, limitMs: PATIENCE_MS, late };
    return within(this.#write(), deadline).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#isOpen = false;
    this.#follow();
    await this.flush();
    this.#lock?.release();
  }

  #write(): Promise<void> {
    if (this.#outing?.waitingLength) this.writer.add(this.#outing.takeBlock(false));
    this.#triedMs = this.station.clock.nowMs();
    return this.writer.flush();
  }

  /** Logs any change of settings or orders, and begins or ends an outing if they call for it. */
  #follow(): Outing | undefined {
    const { config, pilot, senses, world, clock } = this.station;
    const { rig, orders } = pilot;
    // Each is replaced when it changes, so this costs next to nothing at every record.
    const seen = [config, rig, orders, this.#isOpen];
    if (seen.every((one, n) => one === this.#seen[n])) return this.#outing;
    this.#seen = seen;
    const kind =
      this.#isOpen && this.#settings.enabled
        ? { simulated: rig.basis.simulated, demo: !!world, elementCount: rig.setup.elementCount }
        : undefined;
    const was = this.#outing;
    const isOther = !isDeepStrictEqual(kind, was?.kind);
    if (isOther) {
      if (was) this.writer.add(was.takeBlock(true));
      this.#outing = kind && new Outing(kind, clock);
      this.#logged.clear();
    }
    this.#addIfNew({ kind: 'settings', settings: loggedSettings(config, rig) });
    this.#addIfNew({ kind: 'mode', mode: orders.mode, aim: { ...orders.aim } });
    this.#addIfNew({ kind: 'site', site: senses.mount.pose });
    if (isOther) {
      // The beam that was set while the log was off is still on the antenna.
      if (!was && this.#beam) this.#outing?.add(this.#beam);
      void this.#write();
    }
    return this.#outing;
  }

  #addIfNew(record: Untimed, key: unknown = record): void {
    if (isDeepStrictEqual(key, this.#logged.get(record.kind))) return;
    this.#logged.set(record.kind, key);
    this.#outing?.add(record);
  }

  #add(record: Untimed, atMs: number): void {
    const outing = this.#follow();
    if (!outing) return;
    // A receiver on the mount always jitters, which is worth logging only beside something else.
    this.#addIfNew({ kind: 'site', site: this.station.senses.mount.pose });
    outing.add(record, atMs);
    if (outing.waitingLength >= MAX_BLOCK_LENGTH) void this.#write();
  }

  #addEntry(entry: Entry, atMs: number): void {
    if (entry.kind === 'beam') {
      const { kind, mode, bearingDeg, isProbe, volts } = entry;
      const beam = { kind, mode, bearingDeg, isProbe, volts: shortened(volts) };
      this.#add(beam, atMs);
      this.#beam = beam;
    } else if (entry.kind === 'fix') {
      const { kind, latitudeDeg, longitudeDeg, eastM, northM, isTrusted } = entry;
      const [accuracyM, speedMps, courseDeg] = [
        entry.accuracyM,
        entry.speedMps,
        entry.courseDeg,
      ].map((value) => value && roundTo(value, 3));
      const place = {
        latitudeDeg: roundTo(latitudeDeg, 8),
        longitudeDeg: roundTo(longitudeDeg, 8),
      };
      const { target } = this.station.senses.robot;
      const isQuiet = atMs - this.#readMs > TARGET_AFTER_READING_MS;
      if (target && isQuiet && isDeepStrictEqual(target, this.#logged.get(kind))) return;
      this.#add({ kind, ...place, accuracyM, speedMps, courseDeg, eastM, northM, isTrusted }, atMs);
      this.#logged.set(kind, target);
    }
  }

  #addReading({ atMs, rssiDbm, beam, origin, frameCount, others }: BeamReading): void {
    const { pilot, senses } = this.station;
    const { wanted, volts } = beam.held;
    const { azimuthDeg, isProbe, rig } = wanted;
    const { headingDeg } = senses.mount.site;
    this.#readMs = atMs;
    const reading: Untimed = {
      kind: 'reading',
      rssiDbm: rssiDbm === undefined ? null : roundTo(rssiDbm, 2),
      interferenceDbm: others?.levelDbm && roundTo(others.levelDbm, 2),
      frameCount,
      origin,
      frequencyMhz: rig.setup.frequencyMhz,
      through: pilot.isPaused ? 'procedure' : isProbe ? 'probe' : 'beam',
      bearingDeg: azimuthDeg === undefined ? null : bearingOf(azimuthDeg, headingDeg),
      volts: shortened(volts),
    };
    this.#add(reading, atMs);
  }
}
