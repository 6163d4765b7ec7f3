import { capacitancePf } from '../calibration/curves/curve.js';
import { turnDeg } from '../common/angles.js';
import { indices, quantile } from '../common/numbers.js';
import { capacitorOhm } from '../common/radio.js';
import { Random } from '../common/random.js';
import { BUILT_IN_ANTENNAS, type AntennaName } from '../src/antenna/antenna.js';
import { Home } from '../src/home/home.js';
import { Rig } from '../src/model/rig.js';
import { loadSetup } from '../src/model/setup.js';
import { TrialModels } from '../src/model/trial-models.js';
import { assessReadings } from '../src/tasks/calibrate/assessment.js';
import { Built, byNec2c, byOwnSolver } from '../test/support/built.js';
import { driveLap, type DriveOptions } from '../test/support/laps.js';
import { countOver, coverageRow, fitRuns, spread } from './calibration.js';
import { atMost, FIRST_SEED, scratch, type Row } from './measure.js';

const BOUNDS = { meanDb: 0.2, worstDb: 0.6, headingDeg: 3, linkDb: 14 };

interface Case extends DriveOptions {
  readonly name: string;
  readonly count: number;
  readonly antenna?: AntennaName;
  readonly isOffLaw?: boolean;
}

const CASES: Case[] = [
  { name: 'One lap', count: 20 },
  { name: 'Half a lap', count: 8, share: 0.5 },
  { name: 'Averaged by 1/8', count: 8, radio: { weight: 1 / 8 } },
  { name: '0.3 s late', count: 8, radio: { delayMs: 300 } },
  {
    name: 'Held for 1 s, in 15 minutes',
    count: 8,
    radio: { holdMs: 1000 },
    lapS: 900,
    readingsPerS: 4,
  },
  { name: 'Diodes off the law', count: 8, isOffLaw: true },
  { name: 'rovim', count: 8, antenna: 'rovim' },
];

const rigOf = (antenna: AntennaName): Rig => new Rig(loadSetup(new Home(scratch()), { antenna }));

const builtOf = (seed: number, antenna: AntennaName): Built =>
  new Built(seed, antenna === 'rovim-ideal' ? byNec2c : byOwnSolver, BUILT_IN_ANTENNAS[antenna]);

/** Each curve ripples by 2 Ω, as a hyperabrupt junction's does, and its loss falls with the bias. */
function takeOffLaw(built: Built, seed: number): void {
  const random = new Random(seed);
  built.curves.forEach((curve, k) => {
    if (curve.kind !== 'diode') return;
    const [phaseRad, ripplePerPf] = [random.between(0, 2 * Math.PI), 2 / capacitorOhm(1, 2412)];
    let lastPerPf = 0;
    const elastancePerPf = indices(21).map((volts): [number, number] => {
      const perPf =
        1 / capacitancePf(curve, volts) + ripplePerPf * Math.sin((Math.PI * volts) / 7 + phaseRad);
      return [volts, (lastPerPf = Math.max(perPf, lastPerPf + 1e-3))];
    });
    const resistanceOhm = [0, 20].map((volts): [number, number] => [
      volts,
      Number(curve.resistanceOhm) * (1.5 - volts / 20),
    ]);
    built.curves[k] = {
      kind: 'points',
      elastancePerPf,
      resistanceOhm,
      leadNh: curve.leadNh,
      minV: 0,
      maxV: 20,
    };
  });
}

function rowsOf({ name, count, antenna = 'rovim-ideal', isOffLaw, ...options }: Case): Row[] {
  const rig = rigOf(antenna);
  const models = new TrialModels(rig.setup);
  const laps = indices(count).map((n) => {
    const [seed, headingDeg] = [100 * FIRST_SEED + n, (137 * n) % 360];
    const built = builtOf(seed, antenna);
    if (isOffLaw) takeOffLaw(built, seed);
    const { file, lossesDb } = driveLap(rig, built, seed, { ...options, headingDeg });
    const found = assessReadings(rig, file);
    const bestDbi = built.bestDbi();
    const [before, score] = [rig.calibration, found.fitted].map((one) =>
      built.shortfallDb(models.biased(one), bestDbi),
    );
    const errorDeg = Math.abs(turnDeg(headingDeg, found.headingDeg ?? 0));
    return { ...found, before, score, errorDeg, linkDb: quantile(lossesDb, 0.99) };
  });
  const accepted = laps.filter(({ refusal }) => !refusal);
  const row = (what: string, values: number[], bound: number): Row => ({
    what: `${name}: ${what}`,
    found: values.length > 0 ? spread(values) + countOver(values, bound) : 'none',
    aim: `≤ ${bound}`,
    isMet: Math.max(...values) <= bound,
  });
  return [
    {
      what: `${name}: fits refused, of ${count}`,
      found: laps.flatMap(({ refusal }) => refusal?.code ?? []).join(' ') || 'none',
    },
    row(
      'mean shortfall, dB',
      accepted.map(({ score }) => score.meanDb),
      BOUNDS.meanDb,
    ),
    row(
      'worst direction, dB',
      accepted.map(({ score }) => score.worstDb),
      BOUNDS.worstDb,
    ),
    row(
      'error of the heading, °',
      accepted.map(({ errorDeg }) => errorDeg),
      BOUNDS.headingDeg,
    ),
    row(
      'link below the best, 99th percentile, dB',
      laps.map(({ linkDb }) => linkDb),
      BOUNDS.linkDb,
    ),
    atMost(
      `${name}: accepted and worse than none`,
      accepted.filter(({ score, before }) => score.meanDb > before.meanDb).length,
      0,
    ),
    coverageRow(name, accepted),
  ];
}

/** Least / median / most over the antennas. */
export const lap = (): Row[] => CASES.flatMap(rowsOf);

export function lapFitting(): Row[] {
  const runs = (antenna: AntennaName, readingsPerS: number): number => {
    const options = { readingsPerS, minCount: 170 * readingsPerS };
    const { file } = driveLap(rigOf(antenna), builtOf(FIRST_SEED, antenna), FIRST_SEED, options);
    return fitRuns(file, antenna);
  };
  return [
    atMost("A lap's fit, the whole command, in nec2c runs", runs('rovim-ideal', 20), 1000),
    atMost('  the same on rovim', runs('rovim', 20), 1000),
    atMost(
      '  100 readings a second against 10, times as long',
      runs('rovim-ideal', 100) / runs('rovim-ideal', 10),
      10,
    ),
  ];
}
