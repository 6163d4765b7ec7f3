import * as z from 'zod';
import type { Check } from '../../boards/diagnosis.js';
import type { Bias } from '../../calibration/procedures/take-readings.js';
import type { SignalSource } from '../../calibration/signal-source.js';
import { turnDeg, wrapDeg } from '../../common/angles.js';
import { EsparError, InputError } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import type { Aim, BeamShape } from '../beams/shape.js';
import type { Mode } from '../home/last-state.js';
import { azimuthOf } from '../model/aim.js';
import { fromMagnetic, headingFrom } from '../model/heading.js';
import { Rig } from '../model/rig.js';
import { settingsFrom } from '../model/setup.js';
import { checkupOf, type Checkup } from '../tasks/checkup.js';
import { checkLocated, scan, scanSchema } from '../tasks/locate/scanning.js';
import type { LinkParts } from '../tasks/radio/link-reader.js';
import {
  checkRadio,
  radioSkipped,
  type OnRadioProgress,
  type RadioProgress,
} from '../tasks/radio/radio-checks.js';
import { cannotSurvey } from '../tasks/survey/level-listener.js';
import { surveyLive } from '../tasks/survey/live.js';
import { liveSurveySchema } from '../tasks/survey/schema.js';
import { bearingByFix, MIN_RANGE_M } from '../tracking/track-view.js';
import {
  antennaDigest,
  type Expectation,
  type HeadingRequest,
  type SettingsRequest,
  type SiteRequest,
} from './requests.js';
import type { Station } from './station.js';
import { isTracking } from './steering/orders.js';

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

  /** @param own a source to read in place of the station's, and what stops and follows the test of it */
  doctor(
    own: { source?: SignalSource; signal?: AbortSignal; onProgress?: OnRadioProgress } = {},
  ): Promise<Checkup> {
    const { keeper, pilot, setup, senses, clock } = this.station;
    // A command's station is made without its calibration.
    const rig = pilot.isIdle ? undefined : pilot.rig;
    const check = async (bias: Bias, signal: AbortSignal): Promise<Checkup> => {
      const checkup = checkupOf(setup, await keeper.diagnose(), rig);
      const { views, isSignalPrompt } = senses.inputs;
      const isLive = views.some(({ role, status }) => role === 'signal' && status === 'live');
      // What the tracker has learnt of the radio is measured afresh.
      const source = own.source ?? (isLive && { ...senses.asSource(), isPrompt: isSignalPrompt });
      const radio = !checkup.ok
        ? radioSkipped('An earlier check failed.')
        : source
          ? await this.#checkRadio(
              rig ?? new Rig(setup),
              { source, bias, clock, signal },
              own.onProgress,
            )
          : radioSkipped('No signal source hears the robot. Set one, and park the robot in sight.');
      return { ...checkup, checks: [...checkup.checks, ...radio] };
    };
    return this.#sweeping('the doctor', check, own.signal);
  }

  async #checkRadio(rig: Rig, parts: LinkParts, onProgress?: OnRadioProgress): Promise<Check[]> {
    try {
      return await checkRadio(rig, parts, (progress) => {
        this.radioProgress = progress;
        onProgress?.(progress);
      });
    } finally {
      this.radioProgress = undefined;
    }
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
