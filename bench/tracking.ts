import { indices, mean, median, quantile } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { structureOf } from '../src/antenna/structure.js';
import { BeamTable } from '../src/beams/beam-table.js';
import { SimulatedRobot } from '../src/simulation/robot.js';
import { BeamBook } from '../src/tracking/beam-book.js';
import { biased, biasedOn, IDEAL, nominalCurves, ROVIM } from '../test/support/antennas.js';
import { NecAntenna } from '../test/support/nec2c.js';
import {
  acquire,
  drive,
  errorDeg,
  trackerOn,
  worldOf,
  zigzag,
  type Follower,
  type Trial,
  type World,
} from '../test/support/tracking.js';
import { builtAntenna } from './truths.js';
import { BASELINES } from './baselines.js';
import { atMost, figure, timeMs, FIRST_SEED, type Row } from './measure.js';

const FREQUENCY_MHZ = 2412;
const RUN_COUNT = 10;
const READING_COUNT = 600;
/** The readings allowed for acquisition are left out of every method's loss. */
const ACQUIRING_COUNT = 14;

const seeds = (count: number): number[] => indices(count).map((i) => 1000 * FIRST_SEED + i);

interface Condition {
  readonly name: string;
  readonly trial?: (seed: number) => Partial<Trial>;
  readonly world?: (seed: number) => World;
}

function conditionsFor(book: BeamBook): Condition[] {
  const shadow = (depthDb: number) => (seed: number) => ({
    path: {
      shadow: {
        startMs: new Random(seed).between(8000, 25_000),
        lengthMs: 5000,
        depthDb,
        everyMs: 30_000,
      },
    },
  });
  return [
    { name: 'Rician fading, K = 6 dB', trial: () => ({ path: { ricianDb: 6 } }) },
    { name: 'Rician fading, K = 0 dB', trial: () => ({ path: { ricianDb: 0 } }) },
    {
      name: 'A reflection 3 dB down',
      trial: (seed) => ({
        path: { reflection: { bearingDeg: new Random(seed).between(0, 360), belowDb: 3 } },
      }),
    },
    { name: '5 s of 20 dB shadow in every 30', trial: shadow(20) },
    { name: '5 s of silence in every 30', trial: shadow(100) },
    { name: 'One reading a second', trial: () => ({ intervalMs: 1000, readingCount: 300 }) },
    { name: 'A PWM board that settles in 70 ms', trial: () => ({ settlingMs: 70 }) },
    { name: 'An uncalibrated antenna', world: (seed) => worldOf(book, builtAntenna(seed)) },
    { name: 'A weak link, 8 dB over the floor', trial: () => ({ path: { levelDbm: -96 } }) },
  ];
}

function tracked(usual: World, condition: Condition, limitDb?: number): Row {
  const runs = seeds(RUN_COUNT).map((seed) => ({
    world: condition.world?.(seed) ?? usual,
    trial: { course: zigzag(seed), readingCount: READING_COUNT, seed, ...condition.trial?.(seed) },
  }));
  const lossDb = (make: (book: BeamBook, trial: Trial) => Follower): number =>
    mean(
      runs.flatMap(({ world, trial }) =>
        drive(make(world.book, trial), world, trial).lossesDb.slice(ACQUIRING_COUNT),
      ),
    );
  const oursDb = lossDb((book, { seed, settlingMs = 0 }) =>
    Object.assign(trackerOn(book, 'signal', {}, seed), { settlingMs }),
  );
  const others = Object.entries(BASELINES).map(([name, tunings]) => ({
    name,
    db: Math.min(...tunings.map(lossDb)),
  }));
  const list = others.map(({ name, db }) => `${name} ${db.toFixed(2)}`).join(', ');
  return {
    what: `${condition.name}: mean loss`,
    found: `${oursDb.toFixed(2)} dB`,
    aim: `${limitDb === undefined ? '' : `≤ ${limitDb}; `}< ${list}`,
    isMet: oursDb <= (limitDb ?? Infinity) && others.every(({ db }) => oursDb < db),
  };
}

function acquired(name: string, found: ReturnType<typeof acquire>, isHeld = true): Row[] {
  const errorsDeg = found.map(({ errorDeg }) => errorDeg);
  const row = isHeld
    ? atMost
    : (what: string, value: number, _: number, unit: string) => figure(what, value, unit);
  const covered = found.map(({ errorDeg, uncertaintyDeg }) =>
    Number(errorDeg <= 2 * uncertaintyDeg),
  );
  return [
    row(`${name}: error after 14 readings, median`, median(errorsDeg), 3, '°'),
    row(`${name}: 95th percentile`, quantile(errorsDeg, 0.95), 8, '°'),
    figure(`${name}: within twice the stated uncertainty`, 100 * mean(covered), '%'),
  ];
}

/** A client in lockstep moves the robot 45° to 315° between two readings. */
function leaps(world: World): Row[] {
  const errorsDeg = seeds(60).map((seed) => {
    const random = new Random(seed);
    const fromDeg = random.between(0, 360);
    const toDeg = fromDeg + random.between(45, 315);
    const tracker = trackerOn(world.book, 'signal', {}, seed);
    const course = (ms: number): number => (ms <= 3000 ? fromDeg : toDeg);
    const { endMs } = drive(tracker, world, { course, readingCount: 60, seed, clockShare: 0.03 });
    return errorDeg(tracker.view(endMs).bearingDeg, toDeg);
  });
  return [
    figure('30 readings after a leap: error, median', median(errorsDeg), '°'),
    figure('30 readings after a leap: 95th percentile', quantile(errorsDeg, 0.95), '°'),
  ];
}

/** The simulated robot with a fix each second, and a heading that is this far out. */
function joined(world: World, headingDeg: number): Row[] {
  const site = { latitudeDeg: 38.7, longitudeDeg: -9.1 };
  const disagreements: number[] = [];
  const lossesDb = seeds(5).flatMap((seed) => {
    const robot = new SimulatedRobot(site, seed);
    const tracker = trackerOn(world.book, 'auto', {}, seed);
    tracker.setSite({ position: site, headingDeg });
    const onStep = (ms: number): void => {
      if (ms % 1000 !== 0) return;
      tracker.addFix(robot.fix(ms), ms);
      disagreements.push(Number(tracker.view(ms).disagreementDeg !== null));
    };
    const course = (ms: number): number => robot.at(ms).bearingDeg;
    const { lossesDb } = drive(tracker, world, {
      course,
      readingCount: READING_COUNT,
      seed,
      onStep,
    });
    return lossesDb.slice(ACQUIRING_COUNT);
  });
  const name = `auto, heading ${headingDeg}° out`;
  return [
    figure(`${name}: mean loss`, mean(lossesDb), ' dB'),
    figure(`${name}: time with a disagreement shown`, 100 * mean(disagreements), '%'),
  ];
}

/** An update is one reading taken in and the next beam chosen. */
function updateTimesMs(world: World): number[] {
  const tracker = trackerOn(world.book, 'signal');
  const timesMs: number[] = [];
  const timed: Follower = {
    next: (nowMs) => tracker.next(nowMs),
    addReading(gainsDb, rssiDbm, nowMs) {
      const update = (): void => {
        tracker.addReading(gainsDb, rssiDbm, nowMs);
        tracker.next(nowMs);
      };
      timesMs.push(timeMs(update));
    },
  };
  drive(timed, world, { course: zigzag(FIRST_SEED), readingCount: 1000, seed: FIRST_SEED });
  return timesMs;
}

/** The same run three times: the least time for each update is free of other processes' turns. */
function updates(world: World): Row[] {
  const runs = indices(3).map(() => updateTimesMs(world));
  const timesMs = runs[0].map((_, i) => Math.min(...runs.map((run) => run[i])));
  return [
    atMost('An update, median', median(timesMs), 2, ' ms'),
    atMost('An update, 99th percentile', quantile(timesMs, 0.99), 2, ' ms'),
  ];
}

export function tracking(): Row[] {
  const book = new BeamBook(new BeamTable(biased(FREQUENCY_MHZ)));
  const necModel = new NecAntenna(structureOf(IDEAL).rods, FREQUENCY_MHZ).portModel();
  const world = worldOf(book, biasedOn(necModel, nominalCurves(), IDEAL.match));
  const onDisc = worldOf(new BeamBook(new BeamTable(biased(FREQUENCY_MHZ, ROVIM))));
  const uncalibrated = seeds(RUN_COUNT).flatMap((seed) =>
    acquire(
      worldOf(book, builtAntenna(seed)),
      indices(15).map((i) => 15 * seed + i),
    ),
  );
  return [
    ...acquired('Acquisition', acquire(world, seeds(400))),
    ...acquired('At one reading a second', acquire(world, seeds(200), { intervalMs: 1000 })),
    ...acquired('rovim, by our solver', acquire(onDisc, seeds(200))),
    ...acquired('Uncalibrated', uncalibrated, false),
    ...leaps(world),
    tracked(world, { name: 'Tracking 10°/s' }, 0.6),
    tracked(onDisc, { name: 'rovim, by our solver' }, 0.6),
    ...conditionsFor(book).map((condition) => tracked(world, condition)),
    ...[0, 40].flatMap((headingDeg) => joined(world, headingDeg)),
    ...updates(world),
  ];
}
