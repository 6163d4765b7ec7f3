// An outing, thinned for a page. Readings are averaged over at most a second, and each thousandth of
// the span keeps its weakest average and its first silence, so no dead spot is thinned away.

import * as z from 'zod';
import { clamp, mean, roundTo } from '../../../common/numbers.js';
import { modeSchema } from '../../home/last-state.js';
import { positionOf } from '../../model/heading.js';
import { offsetM, type LatLon } from '../../tracking/geodesy.js';
import { gapSchema, outingSchema, type LogItem, type LogReader, type Span } from './reader.js';
import { loggedAlertSchema, type LoggedAlert, type RecordOf } from './records.js';
import { besides, Situation } from './situation.js';

const BUCKET_COUNT = 1000;
const [MIN_AVERAGE_MS, MAX_AVERAGE_MS] = [250, 1000];
/** A level stands for this long, through probes and between a slow radio's readings. */
const LEVEL_LASTS_MS = 3000;
const MAX_ALERTS = 2000;

const maybe = z.number().nullable();
const offsetSchema = z.object({ eastM: z.number(), northM: z.number() });

const momentSchema = z.object({
  timeS: z.number(),
  mode: modeSchema.nullable(),
  beamDeg: maybe.describe('The bearing served, probes apart.'),
  link: z
    .enum(['heard', 'unheard', 'unmeasured'])
    .describe('Unheard: the readings were empty, or the robot was lost. Unmeasured: none came.'),
  levelDbm: maybe.describe('The mean through the beam; through probes only for want of that.'),
  interferenceDbm: maybe,
  robot: offsetSchema
    .extend({ latitudeDeg: z.number(), longitudeDeg: z.number(), ageS: z.number() })
    .nullable()
    .describe("Its latest fix, in metres from the antenna's first position, or else its own."),
  antenna: offsetSchema.nullable(),
});

export const timelineSchema = z.object({
  log: outingSchema,
  fromS: z.number(),
  toS: z.number(),
  stepS: z.number().describe('Of each step, the weakest moment and the first silence are kept.'),
  moments: z.array(momentSchema).readonly(),
  alerts: z
    .array(loggedAlertSchema.extend({ fromS: z.number(), toS: maybe }))
    .readonly()
    .describe(`The first ${MAX_ALERTS}. toS is null for one that had not ended.`),
  alertCount: z.int(),
  gaps: z.array(gapSchema).readonly(),
});

export type Timeline = z.infer<typeof timelineSchema>;
export type Moment = z.infer<typeof momentSchema>;

type Level = Pick<Moment, 'link' | 'levelDbm' | 'interferenceDbm'>;

/** A moment whose places are not yet on the map, which is worth doing only for those that are kept. */
interface Sample extends Omit<Moment, 'robot' | 'antenna'>, Pick<Situation, 'fix' | 'site'> {}

const UNMEASURED: Level = { link: 'unmeasured', levelDbm: null, interferenceDbm: null };

function meanOf(values: readonly (number | null | undefined)[]): number | null {
  const known = values.filter((value) => typeof value === 'number');
  return known.length > 0 ? roundTo(mean(known), 1) : null;
}

function levelOf(readings: readonly RecordOf<'reading'>[]): Level {
  const levelDbm = meanOf(readings.map(({ rssiDbm }) => rssiDbm));
  const interferenceDbm = meanOf(readings.map((one) => one.interferenceDbm));
  return { link: levelDbm === null ? 'unheard' : 'heard', levelDbm, interferenceDbm };
}

/** Turns records into samples, one for each short interval that has any. */
class Sampler {
  readonly now = new Situation();
  #readings: RecordOf<'reading'>[] = [];
  #timeMs?: number;
  #beamDeg: number | null = null;
  #servedMs = -Infinity;
  #latest = { level: UNMEASURED, timeMs: -Infinity };

  constructor(
    private readonly averageMs: number,
    private readonly onSample: (sample: Sample) => void,
  ) {}

  take(item: LogItem): void {
    const intervalOf = (timeMs: number): number => Math.floor(timeMs / this.averageMs);
    if (intervalOf(item.timeMs) > intervalOf(this.#timeMs ?? Infinity)) this.finish();
    this.#timeMs = Math.max(this.#timeMs ?? 0, item.timeMs);
    this.now.take(item);
    if (item.kind === 'beam' && !item.isProbe) this.#beamDeg = item.bearingDeg;
    if (item.kind === 'reading' && item.through !== 'procedure') this.#readings.push(item);
  }

  finish(): void {
    const timeMs = this.#timeMs;
    if (timeMs === undefined) return;
    const { mode = null, fix, site } = this.now;
    const level = this.#levelAt(timeMs);
    this.onSample({ timeS: timeMs / 1000, mode, beamDeg: this.#beamDeg, ...level, fix, site });
    [this.#readings, this.#timeMs] = [[], undefined];
  }

  #levelAt(timeMs: number): Level {
    const served = this.#readings.filter(({ through }) => through === 'beam');
    if (served.length > 0) this.#servedMs = timeMs;
    const counted = timeMs - this.#servedMs <= LEVEL_LASTS_MS ? served : this.#readings;
    if (counted.length > 0) this.#latest = { level: levelOf(counted), timeMs };
    if (timeMs - this.#latest.timeMs <= LEVEL_LASTS_MS) return this.#latest.level;
    const isLost = this.now.alerts.some(({ code }) => code === 'ROBOT_LOST');
    return isLost ? { ...UNMEASURED, link: 'unheard' } : UNMEASURED;
  }
}

function onMap(samples: readonly Sample[]): Moment[] {
  const origin =
    samples.map(({ site }) => site && positionOf(site)).find(Boolean) ??
    samples.find(({ fix }) => fix)?.fix;
  const offsetOf = (place: LatLon): z.infer<typeof offsetSchema> => {
    const { eastM, northM } = offsetM(origin ?? place, place);
    return { eastM: roundTo(eastM, 1), northM: roundTo(northM, 1) };
  };
  return samples.map(({ fix, site, ...moment }) => {
    const antenna = site && positionOf(site);
    const robot = fix && {
      ...offsetOf(fix),
      latitudeDeg: fix.latitudeDeg,
      longitudeDeg: fix.longitudeDeg,
      ageS: roundTo(Math.max(moment.timeS - fix.timeMs / 1000, 0), 1),
    };
    return { ...moment, robot: robot ?? null, antenna: antenna ? offsetOf(antenna) : null };
  });
}

export async function timelineOf(
  log: LogReader,
  span: Span = {},
  signal?: AbortSignal,
): Promise<Timeline> {
  const { summary } = log;
  const fromS = Math.max(span.fromS ?? 0, summary.keptFromS);
  const toS = Math.max(fromS, Math.min(span.toS ?? Infinity, summary.durationS));
  const stepMs = Math.max((1000 * (toS - fromS)) / BUCKET_COUNT, MIN_AVERAGE_MS);
  const kept = new Map<string, Sample>();
  const sampler = new Sampler(clamp(stepMs, MIN_AVERAGE_MS, MAX_AVERAGE_MS), (sample) => {
    const step = clamp(Math.floor((1000 * (sample.timeS - fromS)) / stepMs), 0, BUCKET_COUNT);
    const key = `${step} ${sample.link}`;
    const rival = kept.get(key);
    if (!rival || (sample.levelDbm ?? 0) < (rival.levelDbm ?? 0)) kept.set(key, sample);
  });
  const alerts = new Map<LoggedAlert, Timeline['alerts'][number]>();
  let alertCount = 0;
  for await (const batch of log.batches(span)) {
    if (signal?.aborted) break;
    for (const item of batch) {
      const before = sampler.now.alerts;
      sampler.take(item);
      if (item.kind !== 'alerts') continue;
      const timeS = item.timeMs / 1000;
      for (const cleared of besides(before, sampler.now.alerts)) {
        const raised = alerts.get(cleared);
        if (raised) raised.toS = timeS;
      }
      for (const raised of besides(sampler.now.alerts, before))
        if (alertCount++ < MAX_ALERTS) alerts.set(raised, { ...raised, fromS: timeS, toS: null });
    }
  }
  sampler.finish();
  return {
    log: summary,
    fromS,
    toS,
    stepS: stepMs / 1000,
    moments: onMap([...kept.values()].sort((a, b) => a.timeS - b.timeS)),
    alerts: [...alerts.values()],
    alertCount,
    gaps: log.gaps,
  };
}
