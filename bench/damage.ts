// Whether ordinary tracking finds a failed element, and how often it finds one that has not failed.

import { indices, mean, median, quantile } from '../common/numbers.js';
import { BeamTable } from '../src/beams/beam-table.js';
import type { BiasedAntenna } from '../src/beams/biased-antenna.js';
import type { Solve } from '../src/simulation/built-antenna.js';
import type { Alert } from '../src/tracking/alerts.js';
import { BeamBook } from '../src/tracking/beam-book.js';
import { IDEAL, ROVIM } from '../test/support/antennas.js';
import { alertsOnDrive, withErrors, type Break, type Drive } from '../test/support/damage.js';
import { NecAntenna } from '../test/support/nec2c.js';
import { circling } from '../test/support/places.js';
import { atMost, figure, FIRST_SEED, type Row } from './measure.js';

const KINDS = ['field', 'yard', 'building'] as const;
const ANTENNA_COUNT = 8;
/** A calibration finds this share of each error of the build. */
const CALIBRATED_SHARE = 0.75;
/** The radio has been tested by then, so only the probes of tracking are left. */
const BREAKS_AT_S = 60;
const AIM_S = 300;
/** In dB², of the simulated link at 1.5 m/s: each reading's fading, and the shadow's move between two. */
const [FADING_VARIANCE, SHADOW_VARIANCE] = [13, 0.6];
const STUCK: Break['kind'][] = ['shorted', 'at 20 V', 'at 0 V', 'at 10 V'];
const MIXED: Break['kind'][] = ['open', 'shorted', 'at 20 V', 'at 0 V'];

type Case = Partial<Drive> & { readonly isRovim?: boolean };

const byNec2c: Solve = ({ rods }, frequencyMhz) => new NecAntenna(rods, frequencyMhz).portModel();
const antennas = new Map<string, { book: BeamBook; truth: BiasedAntenna }>();
let driveCount = 0;

/** Each drive has a seed of its own. Kinds of place and antennas come in turn. */
function driven(n: number, durationS: number, { isRovim, ...given }: Case): Alert[][] {
  const antennaSeed = 2000 * FIRST_SEED + (driveCount % ANTENNA_COUNT);
  const share = given.isCalibrated === false ? 0 : CALIBRATED_SHARE;
  const [drawn, key] = [isRovim ? ROVIM : IDEAL, [antennaSeed, share, isRovim].join()];
  const antenna = antennas.get(key) ?? {
    book: new BeamBook(new BeamTable(withErrors(drawn, antennaSeed, share))),
    truth: withErrors(drawn, antennaSeed, 1, isRovim ? undefined : byNec2c),
  };
  antennas.set(key, antenna);
  const seed = 2000 * FIRST_SEED + driveCount++;
  const drive = { seed, durationS, kind: KINDS[n % KINDS.length], ...given };
  return alertsOnDrive(antenna.book, antenna.truth, drive);
}

const named = (alerts: Alert[], code: Alert['code']): Alert | undefined =>
  alerts.find((alert) => alert.code === code);
const failed = (alerts: Alert[]): Alert | undefined => named(alerts, 'ELEMENT_FAILED');
const raisedCount = (run: Alert[][]): number =>
  run.filter((alerts, s) => failed(alerts) && !failed(run[s - 1] ?? [])).length;

function finding(
  what: string,
  kinds: Break['kind'][],
  count: number,
  limitS: number,
  given: Case = {},
): Row {
  const runs = indices(count).map((n) => {
    const broken = { kind: kinds[n % kinds.length], element: n % 7 };
    const brokenAt = (timeS: number): Break | undefined =>
      timeS >= BREAKS_AT_S ? broken : undefined;
    const until = (alerts: Alert[], timeS: number): boolean =>
      timeS > BREAKS_AT_S && !!failed(alerts);
    const run = driven(n, BREAKS_AT_S + limitS, { ...given, brokenAt, until }).slice(BREAKS_AT_S);
    const message = failed(run[run.length - 1])?.message;
    return {
      afterS: message ? run.length : Infinity,
      isNamed: message?.includes(`element ${broken.element + 1} `),
      blamedShare: mean(run.map((alerts) => Number(!!named(alerts, 'HEADING_WRONG')))),
    };
  });
  const within = (timeS: number): number => runs.filter(({ afterS }) => afterS <= timeS).length;
  const later = limitS > AIM_S ? `, ${within(limitS)} in ${limitS / 60}` : '';
  const blamed = (100 * mean(runs.map(({ blamedShare }) => blamedShare))).toFixed(0);
  return {
    what,
    found:
      `${within(AIM_S)} of ${count} in 5 min${later}; ${runs.filter((run) => run.isNamed).length} ` +
      `named rightly; heading blamed ${blamed}% of the time`,
    aim: 'all in 5 min',
    isMet: within(AIM_S) === count,
  };
}

/**
 * The log likelihood ratio to be expected by a detector that knew the place, both patterns and the
 * fault: Σ e²/2S, with e the innovation that the fault adds to a Kalman filter of the shadow.
 */
function mostEvidence(what: string, mode: Drive['mode']): Row {
  const sums = indices(7).map((element) => {
    let [levelDb, variance, evidence] = [NaN, 0, 0];
    const onChange = (changeDb: number): void => {
      variance += SHADOW_VARIANCE;
      const [innovationDb, spread] = [changeDb - levelDb || 0, variance + FADING_VARIANCE];
      evidence += innovationDb ** 2 / (2 * spread);
      levelDb = changeDb - (innovationDb * FADING_VARIANCE) / spread;
      variance *= FADING_VARIANCE / spread;
    };
    const brokenAt = (timeS: number): Break | undefined =>
      timeS >= BREAKS_AT_S ? { kind: 'open', element } : undefined;
    driven(0, BREAKS_AT_S + AIM_S, { mode, brokenAt, onChange });
    return evidence;
  });
  return { what, found: [0, 0.5, 1].map((share) => quantile(sums, share).toFixed(0)).join(' / ') };
}

function falseAlarms(): Row[] {
  const cases: [string, number, number, (n: number) => Case][] = [
    ['auto', 12, 20, () => ({})],
    ['auto, uncalibrated', 4, 15, () => ({ isCalibrated: false })],
    ['auto, slow radios', 6, 10, (n) => ({ radio: n % 2 ? { holdMs: 1000 } : { weight: 1 / 8 } })],
    ['auto, rovim', 3, 10, () => ({ isRovim: true })],
    ['auto, 8°/s at 25 m', 6, 5, (n) => ({ route: circling(n, 8, 25) })],
    ['auto, 0.2 m/s', 6, 5, (n) => ({ route: circling(n, 0.15, 80) })],
    ['signal', 12, 10, () => ({ mode: 'signal' })],
    ['signal, rovim', 3, 10, () => ({ mode: 'signal', isRovim: true })],
    ['signal, uncalibrated', 3, 10, () => ({ mode: 'signal', isCalibrated: false })],
    ['signal, parked', 6, 5, (n) => ({ mode: 'signal', route: circling(n, 0, 80) })],
  ];
  const counts = cases.map(([what, count, minutes, caseOf]) => {
    const runs = indices(count).map((n) => driven(n, 60 * minutes, caseOf(n)));
    return { what, hours: (count * minutes) / 60, alarms: count * mean(runs.map(raisedCount)) };
  });
  const rate = mean(counts.map((one) => one.alarms)) / mean(counts.map((one) => one.hours));
  return [
    atMost('false alarms in 10 hours', 10 * rate, 1),
    ...counts.map(({ what, hours, alarms }) => figure(`  ${what}, in ${hours} h`, alarms)),
  ];
}

function turning(): Row[] {
  const runs = indices(8).map((n) => {
    const headingDegAt = (timeS: number): number => (timeS < 120 ? 0 : [25, -40, 90, -25][n % 4]);
    return driven(n, 120 + AIM_S, { headingDegAt }).slice(120);
  });
  const afterS = runs.map((run) => run.findIndex((alerts) => named(alerts, 'HEADING_WRONG')) + 1);
  const foundS = afterS.filter((timeS) => timeS > 0);
  return [
    figure('mast turned by 25° to 90°: of 8, reported in 5 min', foundS.length),
    { what: '  after, median and longest', found: `${median(foundS)} s, ${quantile(foundS, 1)} s` },
    figure('  with an element blamed', runs.filter(raisedCount).length),
  ];
}

export const damage = (): Row[] => [
  ...falseAlarms(),
  finding('auto: open', ['open'], 14, 900),
  finding('  shorted or stuck', STUCK, 8, 900),
  finding('  any, uncalibrated', MIXED, 8, AIM_S, { isCalibrated: false }),
  finding('  any, averaged by 1/8', MIXED, 8, AIM_S, { radio: { weight: 1 / 8 } }),
  finding('  any, held for 1 s', MIXED, 4, AIM_S, { radio: { holdMs: 1000 } }),
  finding('  any, rovim', MIXED, 8, AIM_S, { isRovim: true }),
  mostEvidence('  open, in a field: most evidence in 5 min', 'auto'),
  finding('signal: open', ['open'], 14, 600, { mode: 'signal' }),
  finding('  shorted or stuck', STUCK, 8, 600, { mode: 'signal' }),
  finding('  open, rovim', ['open'], 7, 600, { mode: 'signal', isRovim: true }),
  mostEvidence('  open, in a field: most evidence in 5 min', 'signal'),
  finding('position: any', MIXED, 4, AIM_S, { mode: 'position' }),
  ...turning(),
];
