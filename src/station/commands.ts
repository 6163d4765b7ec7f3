import * as z from 'zod';
import type { Bias } from '../../calibration/procedures/take-readings.js';
import { turnDeg, wrapDeg } from '../../common/angles.js';
import { EsparError, InputError } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import { parseInput } from '../../common/schema.js';
import type { Aim, BeamShape } from '../beams/shape.js';
import { noteHeading } from '../home/first-run.js';
import type { Mode } from '../home/last-state.js';
import { targetSchema } from '../home/station-settings.js';
import { azimuthOf } from '../model/aim.js';
import { fromMagnetic, headingFrom } from '../model/heading.js';
import { settingsFrom } from '../model/setup.js';
import { noRobotFix, siteFrom } from '../model/target.js';
import type { Checkup } from '../tasks/checkup.js';
import { checkLocated, scan, scanSchema } from '../tasks/locate/scanning.js';
import type { OnRadioProgress, RadioProgress } from '../tasks/radio/radio-checks.js';
import { cannotSurvey } from '../tasks/survey/level-listener.js';
import { surveyLive } from '../tasks/survey/live.js';
import { liveSurveySchema } from '../tasks/survey/schema.js';
import { bearingByFix, MAX_FIX_AGE_S, MIN_RANGE_M } from '../tracking/track-view.js';
import type { LatLon } from '../tracking/geodesy.js';
import { runDoctor, type DoctorOptions } from './doctor.js';
import {
  antennaDigest,
  type Expectation,
  type HeadingRequest,
  type SettingsRequest,
  type SiteRequest,
} from './requests.js';
import type { Station } from './station.js';
import { isTracking, modeForTarget } from './steering/orders.js';

/** Twice for each beam of a survey. */
const SURVEY_INTERVAL_MS = 50;

const timed = { timeMs: z.number().describe('Since the station started.') };
export const timedScanSchema = scanSchema.extend(timed);
export const timedSurveySchema = liveSurveySchema.extend(timed);
export type TimedSurvey = z.infer<typeof timedSurveySchema>;
export type TimedScan = z.infer<typeof timedScanSchema>;

/** What an operator can ask of a running station. Each has taken effect when it resolves. */
export class Commands {
  lastScan?: TimedScan;
  lastSurvey?: TimedSurvey;
  /** @internal Of the doctor's test of the radio, while that runs. */
  radioProgress?: RadioProgress;
  #sweep?: AbortController;

  constructor(private readonly station: Station) {}

  steer(aim: Aim): Promise<void> {
    return this.station.order({
      mode: 'manual',
      aim: { ...aim, nullsDeg: aim.nullsDeg?.map(wrapDeg) },
    });
  }

  /** As a rotator is turned: the beam keeps its shape. */
  turnTo(bearingDeg: number): Promise<void> {
    const { aim } = this.station.pilot.orders;
    return this.steer({
      ...aim,
      bearingDeg,
      widthDeg: aim.widthDeg === 360 ? undefined : aim.widthDeg,
    });
  }

  /** Going from tracking to manual leaves the beam on the robot. */
  setMode(mode: Mode): Promise<void> {
    const { pilot } = this.station;
    const { aim, rawVolts } = pilot.orders;
    const bearingDeg =
      (isTracking(pilot.orders.mode) ? pilot.bearingDeg() : undefined) ?? aim.bearingDeg;
    return this.station.order({
      mode,
      aim: { ...aim, bearingDeg },
      ...(mode === 'manual' && { rawVolts }),
    });
  }

  setShape(shape: BeamShape): Promise<void> {
    const { mode, aim } = this.station.pilot.orders;
    const nullsDeg = shape.nullsDeg?.map(wrapDeg);
    return this.station.order({ mode, aim: { ...shape, nullsDeg, bearingDeg: aim.bearingDeg } });
  }

  async setBias(volts: readonly number[]): Promise<void> {
    const { rig, orders } = this.station.pilot;
    await this.station.order({
      mode: 'manual',
      aim: orders.aim,
      rawVolts: rig.scale.quantise(volts),
    });
  }

  async setSite({ magnetic, headingDeg: givenDeg, ...others }: SiteRequest): Promise<void> {
    const { clock, setup } = this.station;
    const site = { ...setup.config.site, ...others };
    const headingDeg =
      givenDeg !== undefined &&
      (magnetic
        ? fromMagnetic(givenDeg, site, clock.date(), setup.home.notify)
        : wrapDeg(givenDeg));
    await this.station.change({ site: { ...others, ...(headingDeg !== false && { headingDeg }) } });
    if (headingDeg !== false) noteHeading(setup.home, headingDeg);
  }

  /** Takes the antenna's position from the robot, which stands beside it. */
  async takeSiteFromRobot(): Promise<void> {
    const { senses, clock } = this.station;
    const { reported } = senses.robot;
    if (reported && clock.nowMs() - reported.atMs <= 1000 * MAX_FIX_AGE_S)
      return this.setSite(siteFrom(reported.fix));
    const view = senses.inputs.views.find(({ role }) => role === 'robot');
    throw noRobotFix(view && `${view.label}: ${view.detail}`);
  }

  /** Steers at this place, and not by the robot's fixes, until it is cleared with null. */
  async setTarget(place: LatLon | null): Promise<void> {
    const { pilot, senses, lender } = this.station;
    if (!place) return this.station.change({ target: undefined });
    const target = parseInput(targetSchema, place, 'The target');
    lender.checkFree();
    await this.station.change({ target });
    await senses.repeatTarget();
    await this.setMode(modeForTarget(pilot.orders.mode));
  }

  /** Finds the heading from where the robot is, and where on the mount it is seen. */
  async findHeading({ method, robotBearingDeg, robotAzimuthDeg }: HeadingRequest): Promise<void> {
    const { pilot, senses, lender } = this.station;
    const bearingDeg = robotBearingDeg ?? this.#bearingByPosition();
    if (method === 'beam') lender.checkFree();
    const azimuthDeg =
      robotAzimuthDeg ?? (method === 'beam' ? this.#azimuthInBeam() : await this.#azimuthBySweep());
    const headingDeg = headingFrom(bearingDeg, azimuthDeg);
    const { compassDeg } = senses.mount;
    const offset = compassDeg !== undefined && {
      compassOffsetDeg: roundTo(turnDeg(compassDeg, headingDeg), 2),
    };
    // The beam that held the robot stays on it, under its true bearing.
    const { orders } = pilot;
    if (method === 'beam' && orders.mode === 'manual')
      pilot.restate({ ...orders, aim: { ...orders.aim, bearingDeg } });
    await this.setSite({ headingDeg, ...offset });
  }

  /** A setting that is left out stays as it is. */
  async configure({ channel, frequencyMhz, radio, tracking }: SettingsRequest): Promise<void> {
    const named = Object.entries<number | null | undefined>(radio ?? {}).filter(
      ([, value]) => value !== undefined,
    );
    await this.station.change({
      ...settingsFrom({ channel, frequencyMhz }),
      ...(tracking?.adapt !== undefined && { tracking }),
      ...(radio && {
        radio: Object.fromEntries(named.map(([key, value]) => [key, value ?? undefined])),
      }),
    });
  }

  /** @internal Takes up the home folder as it is now, and refuses unless it then steers this. */
  async expect({ antenna, frequencyMhz }: Expectation): Promise<void> {
    await this.station.reload();
    await this.station.flush();
    const { setup, basis } = this.station.pilot.rig;
    const isOfAntenna = antenna === undefined || antenna === antennaDigest(setup.antenna);
    if (isOfAntenna && (frequencyMhz ?? basis.frequencyMhz) === basis.frequencyMhz) return;
    throw new InputError(
      'STATION_DIFFERS',
      `The running station steers ${basis.antenna === 'custom' ? 'the antenna of its own file' : basis.antenna} at ` +
        `${basis.frequencyMhz} MHz, which is not what was asked for. Leave out --antenna, --channel ` +
        'and --frequency, or change the station with "espar init".',
    );
  }

  scan(count?: number): Promise<TimedScan> {
    const { senses, clock, pilot } = this.station;
    return this.#sweeping('a sweep', async (loan, signal) => {
      const rig = pilot.rig.with(this.station.setup);
      const found = await scan(rig, loan, senses.asSource(), { count, clock, signal });
      return (this.lastScan = { ...found, timeMs: Math.round(this.station.timeMs()) });
    });
  }

  /** Sweeps for this long, and says who is heard from which bearing. */
  async survey(durationS?: number): Promise<TimedSurvey> {
    const { senses, clock, pilot, lender, closing } = this.station;
    const { capture, views } = senses.inputs;
    lender.checkFree();
    if (!views.some(({ role }) => role === 'signal'))
      throw cannotSurvey('The station has no signal source, and no level has been posted.');
    const found = await surveyLive(
      pilot.rig.with(this.station.setup),
      (sweep) =>
        this.#sweeping('a survey', (bias, signal) =>
          senses.paced(SURVEY_INTERVAL_MS, () => sweep(bias, signal)),
        ),
      Object.assign(senses.asSource(), { capture }),
      { durationS, clock, signal: closing },
    );
    return (this.lastSurvey = { ...found, timeMs: Math.round(this.station.timeMs()) });
  }

  /** Stops the sweep or survey under way, or the doctor's test of the radio. */
  cancelScan(): void {
    this.#sweep?.abort();
  }

  doctor(own: DoctorOptions = {}): Promise<Checkup> {
    const onProgress: OnRadioProgress = (progress) => {
      this.radioProgress = progress;
      own.onProgress?.(progress);
    };
    const check = (bias: Bias, signal: AbortSignal): Promise<Checkup> =>
      runDoctor(this.station, bias, { ...own, signal, onProgress }).finally(() => {
        this.radioProgress = undefined;
      });
    return this.#sweeping('the doctor', check, own.signal);
  }

  #sweeping<T>(
    purpose: string,
    work: (bias: Bias, signal: AbortSignal) => Promise<T>,
    stop?: AbortSignal,
  ): Promise<T> {
    const { lender, closing } = this.station;
    return lender.during(purpose, (loan) => {
      const signal = AbortSignal.any([
        closing,
        stop ?? (this.#sweep = new AbortController()).signal,
      ]);
      return work(loan, signal).catch((error: unknown) => {
        throw signal.aborted ? new EsparError('INTERRUPTED', 'The sweep was stopped.') : error;
      });
    });
  }

  async #azimuthBySweep(): Promise<number> {
    const found = await this.scan();
    checkLocated(found);
    return found.azimuthDeg;
  }

  #azimuthInBeam(): number {
    const { pilot, senses, clock } = this.station;
    const bearingDeg = pilot.bearingDeg();
    // A beam steered by position only repeats the heading that it was given.
    if (
      bearingDeg !== undefined &&
      (!isTracking(pilot.orders.mode) || pilot.tracker.view(clock.nowMs()).basis === 'signal')
    )
      return azimuthOf(bearingDeg, senses.mount.site.headingDeg);
    throw new InputError(
      'HEADING_NO_BEAM',
      'No beam has been put on the robot. Steer at it by hand or by signal first, or use a sweep.',
    );
  }

  #bearingByPosition(): number {
    const { pilot, clock } = this.station;
    const bearingDeg = bearingByFix(pilot.tracker.view(clock.nowMs()));
    if (bearingDeg !== undefined) return bearingDeg;
    throw new InputError(
      'HEADING_NO_BEARING',
      `The robot's true bearing is unknown. It takes the site's position and a fresh fix from ` +
        `${MIN_RANGE_M} m or more away. Or give the bearing yourself.`,
    );
  }
}
