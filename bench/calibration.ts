import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { turnDeg } from '../common/angles.js';
import { indices, median, quantile } from '../common/numbers.js';
import type { NamedText } from '../common/text.js';
import { BUILT_IN_ANTENNAS, type AntennaName } from '../src/antenna/antenna.js';
import { BeamTable } from '../src/beams/beam-table.js';
import type { BiasedAntenna } from '../src/beams/biased-antenna.js';
import { Home } from '../src/home/home.js';
import { Rig } from '../src/model/rig.js';
import { loadSetup } from '../src/model/setup.js';
import { TrialModels } from '../src/model/trial-models.js';
import { randomPlace } from '../src/simulation/place.js';
import { assessReadings, type Assessment } from '../src/tasks/calibrate/assessment.js';
import { Built, byNec2c, byOwnSolver } from '../test/support/built.js';
import {
  atMost,
  espar,
  figure,
  FIRST_SEED,
  inNecRuns,
  scratch,
  timeMs,
  type Row,
} from './measure.js';

const OTHER_MHZ = 2437;
const AIMS_DB = { feed: { mean: 0.15, worst: 0.4 }, link: { mean: 0.3, worst: 0.9 } };
/** Beams, each with a null 120° from it. */
const NULLED_DEG = [20, 140, 260];

interface Score {
  readonly meanDb: number;
  readonly worstDb: number;
  readonly otherChannelDb: number;
  readonly nullDepthsDb: readonly number[];
}

function scoreOf(built: Built, believed: BiasedAntenna, onOther: BiasedAntenna): Score {
  const table = new BeamTable(believed);
  return {
    ...built.shortfallDb(believed),
    otherChannelDb: built.shortfallDb(onOther).meanDb,
    nullDepthsDb: NULLED_DEG.map((deg) => {
      const volts = table.volts(deg, { nullsDeg: [deg + 120] });
      return built.realizedDbi(volts, deg) - built.realizedDbi(volts, deg + 120);
    }),
  };
}

export const spread = (values: readonly number[]): string =>
  [Math.min(...values), median(values), Math.max(...values)]
    .map((value) => value.toFixed(2))
    .join(' / ');

export function countOver(values: readonly number[], aim = Infinity): string {
  const count = values.filter((value) => value > aim).length;
  return count > 0 ? `, ${count} over` : '';
}

function rowsOf(
  name: string,
  scores: readonly Score[],
  aims?: { mean: number; worst: number },
): Row[] {
  const row = (what: string, values: number[], aim?: number): Row => ({
    what: `${name}: ${what}, dB`,
    found: spread(values) + countOver(values, aim),
    ...(aim && { aim: `≤ ${aim}`, isMet: Math.max(...values) <= aim }),
  });
  const depthsDb = scores.flatMap(({ nullDepthsDb }) => nullDepthsDb);
  return [
    row(
      'mean shortfall',
      scores.map(({ meanDb }) => meanDb),
      aims?.mean,
    ),
    row(
      'worst direction',
      scores.map(({ worstDb }) => worstDb),
      aims?.worst,
    ),
    row(
      `mean at ${OTHER_MHZ} MHz, not measured`,
      scores.map(({ otherChannelDb }) => otherChannelDb),
    ),
    {
      what: `${name}: depth of nulls, 10th percentile / median, dB`,
      found: [0.1, 0.5].map((share) => quantile(depthsDb, share).toFixed(1)).join(' / '),
    },
  ];
}

interface Stated extends Pick<Assessment, 'gain' | 'headingUncertaintyDeg'> {
  readonly errorDeg: number;
  readonly score: Pick<Score, 'meanDb'>;
}

/** How often the truth lies within twice the stated uncertainty. */
export function coverageRow(name: string, fits: readonly Stated[]): Row {
  const counts = [
    // The stated figure is rounded to 0.01 dB, and our solver is 0.01 dB from nec2c.
    fits.filter(({ score, gain }) => score.meanDb <= 2 * (gain?.doubtDb ?? 0) + 0.01),
    fits.filter(
      ({ errorDeg, headingUncertaintyDeg }) => errorDeg <= 2 * (headingUncertaintyDeg ?? 0),
    ),
  ].map(({ length }) => length);
  return {
    what: `${name}: gain / heading within twice the stated uncertainty`,
    found: `${counts.join(' / ')} of ${fits.length}`,
  };
}

function accuracyOn(antenna: AntennaName, count: number): Row[] {
  const setup = loadSetup(new Home(scratch()), { antenna });
  const rig = new Rig(setup);
  const models = [setup, { ...setup, frequencyMhz: OTHER_MHZ }].map((one) => new TrialModels(one));
  const physics = antenna === 'rovim-ideal' ? byNec2c : byOwnSolver;
  const builds = indices(count).map(
    (n) => new Built(100 * FIRST_SEED + n, physics, BUILT_IN_ANTENNAS[antenna]),
  );
  const score = (built: Built, calibration: Rig['calibration']): Score =>
    scoreOf(built, models[0].biased(calibration), models[1].biased(calibration));
  const before = builds.map((built) => score(built, rig.calibration));
  const after = (['feed', 'field', 'yard'] as const).flatMap((where) => {
    const fits = builds.map((built, n) => {
      const headingDeg = (137 * n) % 360;
      const found = assessReadings(
        rig,
        where === 'feed'
          ? built.feedFile()
          : built.linkFileIn(randomPlace(where, 100 * FIRST_SEED + n), { headingDeg }),
      );
      return {
        ...found,
        errorDeg: Math.abs(turnDeg(headingDeg, found.headingDeg ?? 0)),
        score: found.refusal ? before[n] : score(built, found.fitted),
      };
    });
    const name = `${antenna}, ${where === 'feed' ? where : `link in a ${where}`}`;
    const accepted = fits.filter(({ refusal }) => !refusal);
    return [
      ...rowsOf(
        name,
        fits.map((fit) => fit.score),
        AIMS_DB[where === 'feed' ? 'feed' : 'link'],
      ),
      figure(`${name}: fits refused`, count - accepted.length),
      atMost(
        `${name}: accepted and worse than none`,
        fits.filter((fit, n) => fit.score.meanDb > before[n].meanDb).length,
        0,
      ),
      ...(where === 'feed'
        ? []
        : [
            {
              what: `${name}: error of the heading, °`,
              found: spread(accepted.map(({ errorDeg }) => errorDeg)),
            },
            {
              what: `${name}: its stated uncertainty, °`,
              found: spread(accepted.map((fit) => fit.headingUncertaintyDeg ?? NaN)),
            },
            coverageRow(name, accepted),
            figure(
              `${name}: fits that advise a lap`,
              fits.filter(({ warnings }) => warnings.join().includes('A lap would')).length,
            ),
          ]),
    ];
  });
  return [...rowsOf(`${antenna}, ${count} uncalibrated`, before), ...after];
}

export const fitRuns = (file: NamedText, antenna: AntennaName): number =>
  inNecRuns(() => {
    const home = scratch();
    writeFileSync(join(home, 'in.csv'), file.text);
    return timeMs(() => espar(home, `calibrate fit ${join(home, 'in.csv')} --antenna ${antenna}`));
  });

/** Least / median / most over the antennas. */
export const calibration = (): Row[] => [
  ...accuracyOn('rovim-ideal', 20),
  ...accuracyOn('rovim', 8),
];

export function fitting(): Row[] {
  const built = new Built(FIRST_SEED, byNec2c);
  const onDisc = new Built(FIRST_SEED, byOwnSolver, BUILT_IN_ANTENNAS.rovim);
  return (['feed', 'link'] as const).flatMap((method) => {
    const fileOf = (antenna: Built, times: number): NamedText =>
      method === 'feed'
        ? antenna.feedFile({ count: 200 * times })
        : antenna.linkFileIn(randomPlace('field', FIRST_SEED), { count: 600 * times });
    const [usual, tenfold] = [1, 10].map((times) => fitRuns(fileOf(built, times), 'rovim-ideal'));
    return [
      atMost(`A ${method} fit, the whole command, in nec2c runs`, usual, 1000),
      atMost('  the same on rovim', fitRuns(fileOf(onDisc, 1), 'rovim'), 1000),
      atMost('  with ten times the readings, times as long', tenfold / usual, 10),
    ];
  });
}
