import { indices, mean, median, quantile } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { pointAt, randomPlace } from '../src/simulation/place.js';
import { fieldPattern, type FieldPattern } from '../src/simulation/channel.js';
import { SimulatedLink } from '../src/simulation/link.js';
import type { StationState } from '../src/station/state-schema.js';
import { call } from '../test/support/calls.js';
import { Crowd, type CrowdOptions, type Hearing } from '../test/support/interference.js';
import { Program } from '../test/support/launch.js';
import { Truth } from '../test/support/places.js';
import { trackerOn } from '../test/support/tracking.js';
import { plain, SPSA, typedNull } from './adapting-baselines.js';
import {
  atLeast,
  atMost,
  espar,
  figure,
  FIRST_SEED,
  scratch,
  timeMs,
  type Row,
} from './measure.js';
import { builtAntenna, idealTruth, rovimTruth } from './truths.js';

const PLACE_COUNT = 16;
const READINGS = 3000;

/** Fields and yards in turn, with one interferer and with two. */
const crowdsOf = (truthOf: (seed: number) => Truth, options: CrowdOptions = {}): Crowd[] =>
  indices(PLACE_COUNT).map((i) => {
    const [seed, kind] = [1000 * FIRST_SEED + i, i % 2 ? 'yard' : 'field'] as const;
    return new Crowd(truthOf(seed), seed, { kind, count: 1 + ((i >> 1) % 2), ...options });
  });

function lossRow(what: string, lossesDb: number[], limitDb?: number): Row {
  const row = limitDb ? atMost(what, mean(lossesDb), limitDb) : figure(what, mean(lossesDb));
  return {
    ...row,
    found: `${mean(lossesDb).toFixed(2)} dB, worst ${Math.max(...lossesDb).toFixed(1)}`,
  };
}

function caseRows(name: string, crowds: Crowd[], limitDb?: number): Row[] {
  const tracked = (mode: 'auto' | 'signal', hearing: Hearing = {}): number[] =>
    crowds.map((crowd) => crowd.track(mode, hearing));
  const searched = (hearing: Hearing = {}): number[] =>
    SPSA.map((make) => crowds.map((crowd) => crowd.follow(make(crowd), hearing))).sort(
      (a, b) => mean(a) - mean(b),
    )[0];
  const errorsDeg: number[] = [];
  const autoDb = crowds.map((crowd) =>
    crowd.track('auto', {
      onStep(tracker, { timeMs }) {
        const found = timeMs === 60_000 && tracker.interference(timeMs)?.interferers;
        if (found) errorsDeg.push(found[0] ? crowd.errorDeg(found[0].bearingDeg) : 180);
      },
    }),
  );
  return [
    lossRow(`${name}: auto`, autoDb, limitDb),
    lossRow('  signal', tracked('signal'), limitDb),
    lossRow(
      '  the plain beam',
      crowds.map((crowd) => crowd.follow(plain(crowd))),
    ),
    lossRow(
      '  a typed null',
      crowds.map((crowd) => crowd.follow(typedNull(crowd))),
    ),
    lossRow('  SPSA', searched()),
    lossRow('  captured bursts: auto', tracked('auto', { isCaptured: true })),
    lossRow('  captured bursts: SPSA', searched({ isCaptured: true })),
    figure("  error of the strongest interferer's bearing, median", median(errorsDeg), '°'),
  ];
}

function costRows(name: string, crowds: Crowd[]): Row[] {
  return (['auto', 'signal'] as const).map((mode) => {
    const costsDb = crowds.map((one) => one.track(mode) - one.track(mode, { isUnreported: true }));
    return atMost(`${name}, ${mode}: cost of adapting`, mean(costsDb), 0.1, ' dB');
  });
}

/** Of the readings that the resting beam would have had, the share that a probe lost. */
function dropRow(crowds: Crowd[]): Row {
  const minSinrDb = 4;
  const drops = crowds.flatMap((crowd) => {
    const isDropped: number[] = [];
    let restingDb = -Infinity;
    crowd.track('auto', {
      minSinrDb,
      onStep(_, { beam, sinrDb }) {
        if (!('isProbe' in beam && beam.isProbe)) restingDb = sinrDb;
        if (restingDb >= minSinrDb) isDropped.push(Number(sinrDb < minSinrDb));
      },
    });
    return isDropped;
  });
  return figure(
    'A link 16 dB over the noise: time for which a probe drops it',
    100 * mean(drops),
    '%',
  );
}

export function adapting(): Row[] {
  const [ideal, rovim] = [idealTruth(), rovimTruth()];
  const uncalibrated = (seed: number): Truth => new Truth(ideal.book, builtAntenna(seed));
  const driving = crowdsOf(() => ideal, { isDriving: true });
  const tracked = (crowds: Crowd[], hearing?: Hearing): number[] =>
    crowds.map((crowd) => crowd.track('auto', hearing));
  return [
    ...caseRows(
      'Calibrated, parked',
      crowdsOf(() => ideal),
      3,
    ),
    ...caseRows('Uncalibrated, parked', crowdsOf(uncalibrated), 5),
    ...caseRows('Calibrated, driving', driving, 4.5),
    lossRow('  through fading and shadow', tracked(driving, { fades: true })),
    ...caseRows(
      'rovim by our solver, driving',
      crowdsOf(() => rovim, { isDriving: true }),
    ),
    lossRow('From 10 s after one appears', tracked(crowdsOf(() => ideal, { onS: [40, Infinity] }))),
    lossRow('From 10 s after one goes', tracked(crowdsOf(() => ideal, { onS: [0, 40] }))),
    ...costRows(
      'No interferer',
      crowdsOf(() => ideal, { count: 0 }),
    ),
    ...costRows(
      'One in line',
      crowdsOf(() => ideal, { count: 1, isInLine: true }),
    ),
    dropRow(crowdsOf(() => ideal, { snrDb: 16 })),
  ];
}

/** A client posts what it would hear through each beam. The answer comes after the next beam's write. */
/** Two interferers in a yard, and what a parked robot's radio reads among them. */
function crowdedYard(): (pattern: FieldPattern) => { rssiDbm: number; interferenceDbm: number } {
  const link = new SimulatedLink({
    place: randomPlace('yard', FIRST_SEED),
    frequencyMhz: 2412,
    interferers: [120, 250].map((deg) => ({ ...pointAt(deg, 80), levelDbm: -78, dutyShare: 1 })),
  });
  const [random, robot] = [new Random(FIRST_SEED), link.channelFrom(pointAt(10, 80))];
  return (pattern) => ({
    rssiDbm: Math.round(-65 + robot.gainDb(pattern) + random.normal(1.5)),
    interferenceDbm: link.interferenceDbm(pattern),
  });
}

/** As for the tracker alone: each update's time is the least of three identical runs. */
function updatesMs(truth: Truth): number[] {
  const runs = indices(3).map(() => {
    const [tracker, read] = [trackerOn(truth.book, 'signal'), crowdedYard()];
    let beam = tracker.next(0);
    return indices(READINGS).map((n) => {
      const [{ gainsDb, volts }, nowMs] = [beam, 100 * (n + 1)];
      const { rssiDbm, interferenceDbm: levelDbm } = read(truth.patternOf(beam));
      return timeMs(() => {
        tracker.addReading(gainsDb, rssiDbm, nowMs, 'posted', { volts, levelDbm }, volts);
        beam = tracker.next(nowMs);
      });
    });
  });
  return runs[0].map((_, n) => Math.min(...runs.map((run) => run[n]))).slice(READINGS / 4);
}

export async function adaptingSpeed(): Promise<Row[]> {
  const home = scratch();
  espar(home, 'init --board simulated');
  const running = await new Program(home).serve('--rotctld-port', '0');
  const { port } = running;
  const [truth, read] = [rovimTruth(), crowdedYard()];
  await call(port, 'PUT', '/api/mode', { mode: 'signal' });
  const [empty, posting, adapted]: number[][] = [[], [], []];
  for (let n = 0; n < READINGS; n++) {
    const { beam, interference } = (await call(port, 'GET', '/api/state')).json as StationState;
    const body = read(fieldPattern(truth.antenna.operatingPoint(beam?.volts ?? [])));
    const startMs = performance.now();
    await call(port, 'GET', '/api/health');
    const middleMs = performance.now();
    await call(port, 'POST', '/api/signal', body);
    if (n < READINGS / 4) continue;
    posting.push(performance.now() - middleMs);
    empty.push(middleMs - startMs);
    adapted.push(Number(interference?.isAdapted ?? false));
  }
  const addedMs = (share: number): number => quantile(posting, share) - quantile(empty, share);
  const rows = [
    atLeast('Time adapted', 100 * mean(adapted), 50, '%'),
    figure(
      'A reading in and the next beam out, added to an empty route: median',
      addedMs(0.5),
      ' ms',
    ),
    atMost('  99th percentile', addedMs(0.99), 2, ' ms'),
    atMost('Memory after that', await running.residentMb(), 150, ' MB'),
  ];
  await running.stop();
  return [
    ...rows,
    atMost('An update in process: 99th percentile', quantile(updatesMs(truth), 0.99), 2, ' ms'),
  ];
}
