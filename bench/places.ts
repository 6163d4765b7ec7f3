import { readFileSync } from 'node:fs';
import { readCsv } from '../common/csv.js';
import { indices, mean, median, quantile } from '../common/numbers.js';
import type { NamedText } from '../common/text.js';
import type { RadioOptions } from '../src/simulation/radio.js';
import type { Alert } from '../src/tracking/alerts.js';
import { offsetM } from '../src/tracking/geodesy.js';
import type { TrackingMode } from '../src/tracking/tracker.js';
import {
  circling,
  Outing,
  type Truth,
  type OutingOptions,
  type Route,
  type RunOptions,
} from '../test/support/places.js';
import { errorDeg } from '../test/support/tracking.js';
import { idealTruth, rovimTruth } from './truths.js';
import { BASELINES } from './baselines.js';
import { atLeast, atMost, figure, FIRST_SEED, type Row } from './measure.js';

const PLACE_COUNT = 12;

/** Each with its bounds in `auto` and `signal`. */
const RADIOS: [string, RadioOptions, number?, number?][] = [
  ['at once', {}],
  ['averaged, 1/4', { weight: 1 / 4 }, 0.6, 1.5],
  ['averaged, 1/8', { weight: 1 / 8 }, 0.6, 1.5],
  ['held for 1 s', { holdMs: 1000 }, 0.6, 2.5],
  ['the mean of each second', { holdMs: 1000, holdsMean: true }, 0.6, 2.5],
  ['held for 2 s, 70% new', { holdMs: 2000, weight: 0.7 }, 0.6],
  ['0.3 s late', { delayMs: 300 }],
  ['5 dB less at its fastest rate', { backOffDb: 5 }],
  ['a 2 dBi whip on a second chain', { whipDbi: 2 }],
];

const seeds = (count = PLACE_COUNT): number[] => indices(count).map((i) => 1000 * FIRST_SEED + i);

const lossRow = (what: string, lossesDb: number[], limitDb?: number): Row => ({
  ...(limitDb ? atMost(what, mean(lossesDb), limitDb) : figure(what, mean(lossesDb))),
  found: `${mean(lossesDb).toFixed(2)} dB, worst ${Math.max(...lossesDb).toFixed(1)}`,
});

/** The loss in each place, and for how much of the time after the first minute each alert stood. */
function run(
  outings: Outing[],
  mode: TrackingMode,
  options: RunOptions = {},
): { lossesDb: number[]; percent: (code: Alert['code']) => number } {
  const raised: Alert['code'][][] = [];
  const lossesDb = outings.map((outing) =>
    outing.track(mode, {
      ...options,
      onStep(tracker, nowMs) {
        if (nowMs > 60_000 && nowMs % 1000 === 0)
          raised.push(tracker.alerts(nowMs).map(({ code }) => code));
      },
    }),
  );
  const percent = (code: Alert['code']): number =>
    100 * mean(raised.map((codes) => Number(codes.includes(code))));
  return { lossesDb, percent };
}

function inYards(yards: Outing[]): Row[] {
  const others = Object.entries(BASELINES).map(([name, tunings]) => {
    const each = tunings.map((make) => yards.map((yard) => yard.follow(make(yard.truth.book))));
    return lossRow(`yard, ${name}`, each.toSorted((a, b) => mean(a) - mean(b))[0]);
  });
  const wrong = run(yards, 'auto', { headingDeg: 35 });
  return [
    lossRow('yard, position', run(yards, 'position').lossesDb),
    ...RADIOS.flatMap(([name, radio, autoDb, signalDb]) => [
      lossRow(`  ${name}: auto`, run(yards, 'auto', { radio }).lossesDb, autoDb),
      lossRow('    signal', run(yards, 'signal', { radio }).lossesDb, signalDb),
    ]),
    ...others,
    lossRow('yard, auto, heading 35° out', wrong.lossesDb),
    atLeast('  time blamed on the heading', wrong.percent('HEADING_WRONG'), 50, '%'),
  ];
}

function behindBuildings(outings: Outing[]): Row[] {
  const [sound, wrong] = [0, 35].map((headingDeg) => run(outings, 'auto', { headingDeg }));
  return [
    lossRow('building, position', run(outings, 'position').lossesDb),
    lossRow('  signal', run(outings, 'signal').lossesDb),
    lossRow('  auto', sound.lossesDb, 1.3),
    figure('    time with a blocked path shown', sound.percent('PATH_BLOCKED'), '%'),
    atMost('    time blamed on a sound heading', sound.percent('HEADING_WRONG'), 10, '%'),
    atLeast('    time blamed on one 35° out', wrong.percent('HEADING_WRONG'), 50, '%'),
    lossRow('  auto, averaged, 1/8', run(outings, 'auto', { radio: { weight: 1 / 8 } }).lossesDb),
    lossRow('  auto, held for 1 s', run(outings, 'auto', { radio: { holdMs: 1000 } }).lossesDb),
  ];
}

/** A capture of 100 frames a second, which the station gathers three at a time. */
function passingClose(truth: Truth): Row[] {
  return [3, 10, 20].flatMap((rangeM) => {
    const outings = seeds().map(
      (seed) =>
        new Outing(truth, seed, {
          route: circling(seed, 30, rangeM),
          intervalMs: 30,
          durationS: 90,
        }),
    );
    const modes = rangeM < 20 ? (['signal'] as const) : (['signal', 'auto'] as const);
    return modes.map((mode) =>
      lossRow(`30°/s at ${rangeM} m, ${mode}`, run(outings, mode, { captured: 3 }).lossesDb, 0.6),
    );
  });
}

function acquisition(truth: Truth, kind: OutingOptions['kind']): Row[] {
  const errorsDeg = seeds(100).map((seed) => {
    const route = circling(seed, 0, 80);
    const { eastM, northM } = route(0);
    let foundDeg: number | null = null;
    new Outing(truth, seed, { kind, route, durationS: 1.4, fromS: 0 }).track('signal', {
      onStep: (tracker, nowMs) => (foundDeg = tracker.view(nowMs).bearingDeg),
    });
    return errorDeg(foundDeg, (Math.atan2(eastM, northM) * 180) / Math.PI);
  });
  return [
    figure(`${kind}, parked: error after 14 readings, median`, median(errorsDeg), '°'),
    figure('  95th percentile', quantile(errorsDeg, 0.95), '°'),
  ];
}

function rowsFor(truth: Truth): Row[] {
  const outings = (kind: OutingOptions['kind']): Outing[] =>
    seeds().map((seed) => new Outing(truth, seed, { kind }));
  return [
    ...inYards(outings('yard')),
    ...behindBuildings(outings('building')),
    ...passingClose(truth),
    ...acquisition(truth, 'field'),
    ...acquisition(truth, 'yard'),
  ];
}

export const places = (): Row[] => rowsFor(rovimTruth());
export const placesIdeal = (): Row[] => rowsFor(idealTruth());

/** A recorded drive and a recorded level, from the CSV files that BENCH_FIXES and BENCH_LEVELS name. */
export function recorded(): Row[] {
  const { BENCH_FIXES, BENCH_LEVELS } = process.env;
  if (!BENCH_FIXES || !BENCH_LEVELS) {
    throw new Error(
      'Set BENCH_FIXES to a CSV of time_s, latitude and longitude, and BENCH_LEVELS to one of rssi_dbm, a row a second.',
    );
  }
  const any = { min: -1e12, max: 1e12 };
  const file = (name: string): NamedText => ({ name, text: readFileSync(name, 'utf8') });
  const fixes = readCsv(file(BENCH_FIXES), { time_s: any, latitude: any, longitude: any });
  const levelsDbm = readCsv(file(BENCH_LEVELS), { rssi_dbm: any }).map((row) => row.rssi_dbm);
  const points = fixes.map(({ latitude, longitude }) => ({
    latitudeDeg: latitude,
    longitudeDeg: longitude,
  }));
  const offsets = points.map((point) => offsetM(points[0], point));
  const timesS = fixes.map(({ time_s }) => time_s - fixes[0].time_s);
  const durationS = Math.floor(timesS[timesS.length - 1]);
  const usualDbm = median(levelsDbm);
  const outingsOf = (truth: Truth): Outing[] =>
    seeds().map((seed) => {
      // The antenna stands 30 m from the middle of the drive, on another side in each place.
      const site = circling(seed, 0, 30)(0);
      const route: Route = (timeMs) => {
        const n = Math.max(
          timesS.findIndex((timeS) => 1000 * timeS >= Math.min(timeMs, 1000 * durationS)),
          1,
        );
        const share = (timeMs / 1000 - timesS[n - 1]) / (timesS[n] - timesS[n - 1]);
        const at = (axis: 'eastM' | 'northM'): number =>
          offsets[n - 1][axis] +
          share * (offsets[n][axis] - offsets[n - 1][axis]) -
          middle[axis] -
          site[axis];
        return { eastM: at('eastM'), northM: at('northM') };
      };
      return new Outing(truth, seed, { route, durationS });
    });
  const middle = {
    eastM: mean(offsets.map((one) => one.eastM)),
    northM: mean(offsets.map((one) => one.northM)),
  };
  return Object.entries({ rovim: rovimTruth(), 'rovim-ideal': idealTruth() }).flatMap(
    ([name, truth]) => {
      const outings = outingsOf(truth);
      return (['position', 'auto', 'signal'] as const).map((mode) => {
        const lossesDb = outings.map((outing, i) => {
          const levelAt = (second: number): number =>
            levelsDbm[(second + i * durationS) % levelsDbm.length] - usualDbm;
          const wander = (timeS: number): number =>
            levelAt(Math.floor(timeS)) * (1 - (timeS % 1)) +
            levelAt(Math.floor(timeS) + 1) * (timeS % 1);
          return outing.track(mode, { recorded: wander });
        });
        return lossRow(`${name}, ${mode}`, lossesDb);
      });
    },
  );
}
