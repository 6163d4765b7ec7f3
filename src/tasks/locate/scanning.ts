import * as z from 'zod';
import { readSignalLog, stateCells, voltsColumns } from '../../../calibration/field/readings.js';
import type { Bias } from '../../../calibration/procedures/take-readings.js';
import type { SignalSource } from '../../../calibration/signal-source.js';
import { turnDeg, wholeDeg } from '../../../common/angles.js';
import { systemClock, type Clock } from '../../../common/clock.js';
import { writeCsv } from '../../../common/csv-writer.js';
import { EsparError, InputError } from '../../../common/errors.js';
import { mean, rms, roundTo } from '../../../common/numbers.js';
import type { NamedText } from '../../../common/text.js';
import { azimuthOf, bearingOf } from '../../model/aim.js';
import type { Progress, Rig } from '../../model/rig.js';
import type { Figure } from '../../plots/figure.js';
import { BeamBook } from '../../tracking/beam-book.js';
import { creditLog } from '../../tracking/lag/logged.js';
import { locate, scanPlan, type Reading } from '../../tracking/locate.js';
import { statedLag } from '../../tracking/settings.js';
import { LinkReader } from '../radio/link-reader.js';
import { measureLag } from '../radio/measure-lag.js';
import { LoggedPatterns } from './patterns.js';

export const USUAL_SCAN_READINGS = 28;

/** Simulated sweeps of uncalibrated antennas in yards stay under this residual, as a share of their levels' spread. */
const MAX_RESIDUAL_SHARE = 1.5;
/** With fewer heard, the beams that lost the robot show that the level does follow them. */
const MIN_HEARD_SHARE = 0.8;
/** Fewer beams may all have one gain toward the robot. */
const MIN_TELLING_READINGS = 6;

const locatedSchema = z.object({
  bearingDeg: z.number(),
  uncertaintyDeg: z.number().describe('The r.m.s. error. At 104° the readings say nothing.'),
  azimuthDeg: z.number(),
  levelDbm: z.number().describe('What an isotropic antenna would read.'),
  residualDb: z.number(),
  readingCount: z.int(),
  heardCount: z.int(),
  rival: z
    .object({ bearingDeg: z.number(), probability: z.number() })
    .nullable()
    .describe('Another bearing that has one chance in a hundred or more.'),
  probabilities: z.array(z.number()).readonly().describe('The index is the bearing.'),
});

export const scanSchema = locatedSchema.extend({
  frequencyMhz: z.number(),
  readings: z
    .array(
      z.object({
        bearingDeg: z.number(),
        volts: z.array(z.number()).readonly(),
        rssiDbm: z.number().nullable().describe('Null if nothing was heard.'),
      }),
    )
    .readonly(),
});

/** Where a parked robot is, by signal strength alone. */
export type Located = z.infer<typeof locatedSchema>;
export type Scan = z.infer<typeof scanSchema>;

function located(readings: readonly Reading[], headingDeg: number): Located {
  const { azimuthDeg, uncertaintyDeg, levelDbm, residualDb, heardCount, rival, posterior } =
    locate(readings);
  return {
    bearingDeg: roundTo(bearingOf(azimuthDeg, headingDeg), 1) % 360,
    uncertaintyDeg: roundTo(uncertaintyDeg, 2),
    azimuthDeg: roundTo(azimuthDeg, 1) % 360,
    levelDbm: roundTo(levelDbm, 1),
    residualDb: roundTo(residualDb, 2),
    readingCount: readings.length,
    heardCount,
    rival: rival
      ? {
          bearingDeg: bearingOf(rival.azimuthDeg, headingDeg),
          probability: roundTo(rival.probability, 3),
        }
      : null,
    probabilities: posterior.map((_, deg) =>
      roundTo(posterior[wholeDeg(azimuthOf(deg, headingDeg))], 5),
    ),
  };
}

/** The robot's bearing from a log of levels read through known bias states. */
export function locateFromLog(rig: Rig, file: NamedText): Located {
  const { setup } = rig;
  const patterns = new LoggedPatterns(rig, file.name);
  const log = readSignalLog(file, setup.elementCount);
  const readings = log.map((one) => ({ ...one, gainsDb: patterns.gainsDb(one) }));
  if (patterns.stateCount < 2 || log.every(({ rssiDbm }) => rssiDbm === undefined)) {
    throw new InputError(
      'LOCATE_BLIND',
      `${file.name} cannot tell a bearing: the robot must be heard, through more than one beam. ` +
        'Log a sweep, as "espar scan" takes it.',
    );
  }
  const credited = creditLog(readings, statedLag(setup.config.tracking));
  if (credited) return located(credited, setup.config.site.headingDeg);
  throw new InputError(
    'LOCATE_BLIND',
    `${file.name} cannot tell a bearing: its level does not follow the beam. Check the radio with ` +
      '"espar doctor", and that the log is of this antenna.',
  );
}

export interface ScanOptions {
  readonly count?: number;
  readonly clock?: Clock;
  readonly signal?: AbortSignal;
  readonly onProgress?: Progress;
}

/** Sweeps the beam round, reading through each, and says where the robot is. */
export async function scan(
  rig: Rig,
  bias: Bias,
  source: SignalSource,
  { count = USUAL_SCAN_READINGS, clock = systemClock, signal, onProgress }: ScanOptions = {},
): Promise<Scan> {
  const { frequencyMhz, config } = rig.setup;
  const { headingDeg } = config.site;
  const book = new BeamBook(rig.table());
  const beams = scanPlan(book, count);
  const reader = new LinkReader({ source, bias, clock, signal });
  await measureLag(reader, () => scanPlan(book, USUAL_SCAN_READINGS), statedLag(config.tracking));
  const levels: (number | undefined)[] = [];
  for (const { volts } of beams) {
    levels.push(await reader.readThrough(volts));
    onProgress?.(levels.length, beams.length);
  }
  if (levels.every((dbm) => dbm === undefined)) {
    throw new EsparError(
      'SIGNAL_SILENT',
      `The robot was not heard by ${source.label} through any beam. ${source.unheard ?? 'Check that it is on, in range and sending.'}`,
    );
  }
  return {
    ...located(
      beams.map(({ gainsDb }, n) => ({ gainsDb, rssiDbm: levels[n] })),
      headingDeg,
    ),
    frequencyMhz,
    readings: beams.map(({ azimuthDeg, volts }, n) => ({
      bearingDeg: bearingOf(azimuthDeg, headingDeg),
      volts: volts.map((one) => roundTo(one, 4)),
      rssiDbm: levels[n] ?? null,
    })),
  };
}

/** The cause and the fix, if one constant level fits a sweep far better than any bearing does. */
export function unresponsiveWarning({ readings, residualDb }: Scan): string | undefined {
  const levelsDbm = readings.flatMap(({ rssiDbm }) => rssiDbm ?? []);
  if (levelsDbm.length < Math.max(MIN_TELLING_READINGS, MIN_HEARD_SHARE * readings.length))
    return undefined;
  const meanDbm = mean(levelsDbm);
  if (residualDb < MAX_RESIDUAL_SHARE * rms(levelsDbm.map((dbm) => dbm - meanDbm)))
    return undefined;
  const [minDbm, maxDbm] = [Math.min(...levelsDbm), Math.max(...levelsDbm)].map(Math.round);
  const seen = minDbm === maxDbm ? `at ${minDbm}` : `between ${minDbm} and ${maxDbm}`;
  return (
    `The level did not follow the beam: it stayed ${seen} dBm, so the sweep tells no bearing. ` +
    'Check that the radio is on this antenna and on no second one, that the bias reaches the diodes, ' +
    'and that the source gives a fresh level of the robot. "espar doctor" tests the board and the radio.'
  );
}

/** As `espar locate` reads it. */
export const scanCsv = ({ frequencyMhz, readings }: Scan): string =>
  writeCsv(
    ['frequency_mhz', ...voltsColumns(readings[0].volts.length), 'rssi_dbm'],
    readings.map(({ volts, rssiDbm }) => [...stateCells(frequencyMhz, volts), rssiDbm ?? '']),
  );

export function locationFigure(found: Located, readings: Scan['readings'] = []): Figure {
  const heard = readings.flatMap(({ bearingDeg, rssiDbm }) =>
    rssiDbm === null ? [] : [[bearingDeg, rssiDbm] as const],
  );
  const chart = { kind: 'chart', xLabel: 'bearing, °' } as const;
  const sweep = {
    ...chart,
    title: 'Signal through the beam toward each bearing',
    yLabel: 'dBm',
    series: [{ label: 'read', style: 'dots', points: heard } as const],
  };
  const chances = found.probabilities.map((share, deg) => [deg, 100 * share] as const);
  return {
    title: `The robot is at ${found.bearingDeg}° ± ${roundTo(found.uncertaintyDeg, 1)}°`,
    caption: 'From the readings and the predicted patterns. The uncertainty is the r.m.s. error.',
    panels: [
      ...(heard.length > 0 ? [sweep] : []),
      {
        ...chart,
        title: 'Where it may be',
        yLabel: '% a degree',
        series: [{ label: 'chance', points: chances }],
      },
    ],
  };
}

/** The levels alone, since the bearings that they favour mean nothing. */
export const unresponsiveFigure = (found: Scan): Figure => ({
  title: 'The level did not follow the beam',
  caption: 'A sound antenna and radio give a peak toward the robot.',
  panels: locationFigure(found, found.readings).panels.slice(0, 1),
});

/** A heading is only as good as the sweep behind it. */
export function checkLocated(found: Scan): void {
  const warning = unresponsiveWarning(found);
  if (warning) throw new EsparError('SCAN_UNSURE', `The heading is unchanged. ${warning}`);
  const { uncertaintyDeg, rival, bearingDeg } = found;
  const isRivalled =
    rival && rival.probability > 0.1 && Math.abs(turnDeg(bearingDeg, rival.bearingDeg)) > 30;
  if (uncertaintyDeg <= 10 && !isRivalled) return;
  throw new EsparError(
    'SCAN_UNSURE',
    `The sweep places the robot only to ±${Math.round(uncertaintyDeg)}°, so the heading is unchanged. ` +
      'Park the robot in the open, calibrate if that is due, and sweep again.',
  );
}
