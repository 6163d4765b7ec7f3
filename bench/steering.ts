import { execFileSync } from 'node:child_process';
import { diodeCurve, NOMINAL_DIODE } from '../calibration/curves/curve.js';
import { abs, subtract } from '../common/complex.js';
import { indices, mean, median } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { elementCountOf, type Antenna } from '../src/antenna/antenna.js';
import { OperatingPoint } from '../src/antenna/operating-point.js';
import { structureOf } from '../src/antenna/structure.js';
import { BeamTable } from '../src/beams/beam-table.js';
import { rodsDigest, storeCalibration } from '../src/home/calibration-store.js';
import { updateConfig } from '../src/home/config.js';
import { Home } from '../src/home/home.js';
import { hiddenErrors } from '../src/simulation/built-antenna.js';
import { solveAntenna } from '../src/solver/solve.js';
import {
  biased,
  biasedOn,
  IDEAL,
  nominalCurves,
  randomDiode,
  randomLoads,
  randomRing,
  ROVIM,
} from '../test/support/antennas.js';
import { exhaustiveGainsDbi } from '../test/support/exhaustive-search.js';
import { NecAntenna, necSolve } from '../test/support/nec2c.js';
import { benchBoards } from './boards.js';
import {
  atLeast,
  atMost,
  espar,
  figure,
  medianMs,
  necRunMs,
  scratch,
  timeMs,
  type Row,
} from './measure.js';

const CANDIDATES = 5000;

/** One search in a running process, on an antenna with no symmetry. The median over many bearings. */
function newBearingMs(): number {
  const random = new Random(2);
  const curves = indices(7).map(() => diodeCurve(randomDiode(random)));
  const table = new BeamTable(biased(2412, ROVIM, curves));
  return medianMs(() => {
    const azimuthDeg = random.index(360);
    table.volts(azimuthDeg, { nullsDeg: [azimuthDeg + random.between(45, 315)] });
  }, 200);
}

/** Each time in a new home, which holds only a calibration of the rods, the match and the diodes. */
function calibratedTableMs(): number {
  const record = {
    ...hiddenErrors(ROVIM, NOMINAL_DIODE, 1),
    date: new Date(0).toISOString(),
    method: 'feed',
    source: 'benchmark',
    readingCount: 0,
    residual: 0,
    rods: rodsDigest(ROVIM),
  } as const;
  const timesMs = indices(7).map(() => {
    const home = new Home(scratch());
    updateConfig(home, { calibration: storeCalibration(home, record, '').id });
    return timeMs(() => espar(home.folder, 'table build'));
  });
  return median(timesMs);
}

export async function speed(): Promise<Row[]> {
  const antenna = biased(2412);
  const table = new BeamTable(antenna);
  const { network } = antenna;
  const [direction, gain] = [Int32Array.of(135), new Float64Array(1)];
  const perCallMs = (call: (i: number) => unknown): number =>
    medianMs(() => indices(CANDIDATES).forEach(call)) / CANDIDATES;
  const candidateMs = perCallMs((i) => {
    network.loadsOhm.im[i % 7] = -(i % 45);
    network.solve();
    network.gains(direction, gain);
  });
  const lookupUs = 1000 * perCallMs((i) => table.volts(i));

  const build = (words: string): number => espar(scratch(), `table build ${words}`).peakMb;
  const buildRuns = (words: string): number => medianMs(() => build(words)) / necRunMs();
  const home = scratch();
  espar(home, 'steer 0');
  let bearingDeg = 0;
  const steerMs = medianMs(() => espar(home, `steer ${(bearingDeg += 40)}`));
  const nodeMs = medianMs(() => execFileSync(process.execPath, ['-e', '0']));
  return [
    figure('One nec2c run', necRunMs(), ' ms'),
    atLeast('One set of loads, times faster than nec2c', necRunMs() / candidateMs, 2000),
    atLeast(
      'A whole geometry, times faster than nec2c',
      necRunMs() / medianMs(() => solveAntenna(IDEAL), 300),
      5,
    ),
    atMost('Loads for a new bearing, with a null, in nec2c runs', newBearingMs() / necRunMs(), 1),
    atMost('Cold table for rovim, in nec2c runs', buildRuns('--antenna rovim'), 50),
    atMost('The same for rovim-ideal', buildRuns('--antenna rovim-ideal'), 100),
    figure('The same for rovim off the Wi-Fi channels', buildRuns('--frequency 2400')),
    figure('The same for a calibrated rovim', calibratedTableMs() / necRunMs()),
    atMost('Cold table build, peak memory', build('--frequency 2400'), 150, ' MB'),
    atMost('Steer from a stored table, over node -e 0', steerMs / nodeMs, 5),
    ...(await benchBoards()).flatMap(({ name, busBytes, busUs, hostUs }) => [
      figure(`${name}: an update with its read-back`, busBytes, ' bytes'),
      atMost(
        `${name}: host time over time on a 400 kHz bus`,
        (100 * (lookupUs + hostUs)) / busUs,
        10,
        '%',
      ),
    ]),
  ];
}

function againstNec(name: string, antennaOf: (random: Random) => Antenna): Row[] {
  const random = new Random(21);
  const residuals = indices(200).map(() => {
    const antenna = antennaOf(random);
    const frequencyMhz = 2412 + 5 * random.index(13);
    const loads = randomLoads(random, elementCountOf(antenna));
    const ours = new OperatingPoint(solveAntenna(antenna, frequencyMhz), loads);
    const { feedOhm, gainsDbi } = necSolve(structureOf(antenna).rods, frequencyMhz, loads);
    const lobeDeg = gainsDbi.indexOf(Math.max(...gainsDbi));
    return [
      Math.abs(ours.gainDbi(lobeDeg) - gainsDbi[lobeDeg]),
      abs(subtract(ours.impedanceOhm, feedOhm)),
    ];
  });
  return [
    atMost(`${name}: main lobe against nec2c, mean`, mean(residuals.map(([db]) => db)), 0.4, ' dB'),
    atMost(`${name}: feed against nec2c, mean`, mean(residuals.map(([, ohm]) => ohm)), 2.5, ' Ω'),
  ];
}

export function accuracy(): Row[] {
  const necModel = new NecAntenna(structureOf(IDEAL).rods, 2412).portModel();
  const random = new Random(8);
  const tables = [nominalCurves(), indices(7).map(() => diodeCurve(randomDiode(random)))].flatMap(
    (curves, i) => {
      const name = i === 0 ? 'Nominal diodes' : 'Off-nominal diodes';
      const [ours, truth] = [biased(2412, IDEAL, curves), biasedOn(necModel, curves, IDEAL.match)];
      const beams = new BeamTable(ours).beams();
      const shortfallsDb = exhaustiveGainsDbi(ours, 7, 40).map(
        (dbi, deg) => dbi - beams[deg].realizedGainDbi,
      );
      const lossesDb = exhaustiveGainsDbi(truth, 5, 40).map(
        (dbi, deg) => dbi - truth.operatingPoint(beams[deg].volts).realizedGainDbi(deg),
      );
      return [
        atMost(
          `${name}: table below exhaustive search, worst`,
          Math.max(...shortfallsDb),
          0.05,
          ' dB',
        ),
        atMost(`${name}: table below the best, by nec2c, mean`, mean(lossesDb), 0.3, ' dB'),
      ];
    },
  );
  const table = new BeamTable(biased(2400));
  const list = (values: number[]): string => values.map((value) => value.toFixed(1)).join(', ');
  return [
    ...againstNec('rovim-ideal', () => IDEAL),
    ...againstNec('Other rings', randomRing),
    ...tables,
    {
      what: 'Sectors of 60°, 90°, 120°, 180°, 360°: worst dBi',
      found: list(
        [60, 90, 120, 180, 360].map((widthDeg) => table.beam(0, { widthDeg }).worstGainDbi),
      ),
      aim: '10.3, 9.3, 8.9, 7.4, 6.3',
    },
    {
      what: 'Nulls at 60°, 90°, 120°, 150°, 180°: dBi kept',
      found: list(
        [60, 90, 120, 150, 180].map((deg) => table.beam(0, { nullsDeg: [deg] }).realizedGainDbi),
      ),
      aim: '12.5, 12.5, 7.2, 6.2, 11.5',
    },
    atLeast(
      'Low-rear beam toward a rod: front to rear',
      table.beam(0, { lowRear: true }).frontToRearDb,
      9.49,
      ' dB',
    ),
  ];
}
