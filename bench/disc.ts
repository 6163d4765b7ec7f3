import { execFileSync } from 'node:child_process';
import { abs, subtract } from '../common/complex.js';
import { indices } from '../common/numbers.js';
import { Random } from '../common/random.js';
import { elementCountOf, type Antenna } from '../src/antenna/antenna.js';
import { OperatingPoint } from '../src/antenna/operating-point.js';
import { structureOf } from '../src/antenna/structure.js';
import { solveAntenna, solveGround, solveStructure } from '../src/solver/solve.js';
import { IDEAL, randomLoads, REFERENCE_LOADS, ROVIM } from '../test/support/antennas.js';
import {
  discOf,
  misbuilt,
  missAgainstGridDb,
  powerBalance,
  randomOnDisc,
} from '../test/support/discs.js';
import { atMost, espar, figure, medianMs, necRunMs, scratch, type Row } from './measure.js';

const RANDOM_DISCS = 24;

function cost(): Row[] {
  // Off the Wi-Fi channels, which the build has solved already.
  const solveCold = (): number => espar(scratch(), 'solve --antenna rovim --frequency 2400').peakMb;
  const home = scratch();
  espar(home, 'steer 0 --antenna rovim');
  const steerMs = medianMs(() => espar(home, 'steer 40 --antenna rovim'));
  const nodeMs = medianMs(() => execFileSync(process.execPath, ['-e', '0']));

  const drawn = structureOf(ROVIM);
  const ground = solveGround(drawn, 2400);
  const random = new Random(5);
  const againMs = medianMs(() => solveStructure(misbuilt(drawn, random, 2), 2400, { ground }), 200);
  const model = solveStructure(drawn, 2400, { ground });
  return [
    figure('One nec2c run', necRunMs(), ' ms'),
    atMost(
      'rovim port model from an empty home, in nec2c runs',
      medianMs(solveCold) / necRunMs(),
      1000,
    ),
    atMost('rovim port model, peak memory', solveCold(), 400, ' MB'),
    atMost('Steer rovim from a stored table, over node -e 0', steerMs / nodeMs, 5),
    atMost('Rods 2 mm off, on the stored ground', againMs, 30, ' ms'),
    figure(
      'The horizon at 360 azimuths',
      medianMs(() => indices(360).map(model.cone(0)), 200),
      ' ms',
    ),
  ];
}

function referenceBeam(): Row[] {
  const loaded = (antenna: Antenna): OperatingPoint =>
    new OperatingPoint(solveAntenna(antenna), REFERENCE_LOADS);
  const idealOhm = loaded(IDEAL).impedanceOhm;
  const discs = [discOf(62.5), discOf(62.5, 31.25), discOf(50, 31.25), discOf(83.3, 31.25)];
  return discs.map((ground) => {
    const point = loaded({ ...IDEAL, ground });
    const { gainDbi, elevationDeg } = point.peak();
    const { re, im } = subtract(point.impedanceOhm, idealOhm);
    return {
      what: `Disc ${ground.radiusMm} mm, skirt ${ground.skirtMm ?? 0} mm: lobe; feed less ideal`,
      found: `${gainDbi.toFixed(2)} dBi at ${elevationDeg}°; R ${re.toFixed(1)}, X ${im.toFixed(1)} Ω`,
    };
  });
}

function anyDisc(): Row[] {
  const random = new Random(77);
  const cases = indices(RANDOM_DISCS).map(() => {
    const antenna = randomOnDisc(random);
    const loadsOhm = randomLoads(random, elementCountOf(antenna));
    const [[usual, fine], [usualIdeal, fineIdeal]] = [antenna.ground, IDEAL.ground].map((ground) =>
      [1, 2].map(
        (mesh) =>
          new OperatingPoint(solveAntenna({ ...antenna, ground }, undefined, { mesh }), loadsOhm),
      ),
    );
    return {
      powerPercent: 100 * Math.abs(powerBalance(usual) - 1),
      gainDb: Math.abs(usual.peak().gainDbi - fine.peak().gainDbi),
      feedOhm: abs(subtract(usual.impedanceOhm, fine.impedanceOhm)),
      idealFeedOhm: abs(subtract(usualIdeal.impedanceOhm, fineIdeal.impedanceOhm)),
    };
  });
  const worst = (key: keyof (typeof cases)[number]): number =>
    Math.max(...cases.map((one) => one[key]));
  return [
    atMost('Random discs: power unaccounted for, worst', worst('powerPercent'), 2, '%'),
    atMost('Random discs: gain on half the mesh, worst', worst('gainDb'), 0.2, ' dB'),
    atMost('Random discs: feed on half the mesh, worst', worst('feedOhm'), 1, ' Ω'),
    figure(
      'The same rods on ideal ground: feed on half the mesh, worst',
      worst('idealFeedOhm'),
      ' Ω',
    ),
  ];
}

const againstGrid = (): Row[] =>
  [
    { spokes: 28, cellMm: 11.2 },
    { spokes: 56, cellMm: 6.7 },
  ].flatMap((grid) =>
    [0, 31.25].map((skirtMm) =>
      figure(
        `Front lobe against nec2c, ${grid.cellMm} mm grid, skirt ${skirtMm} mm, worst`,
        missAgainstGridDb(discOf(62.5, skirtMm), grid),
        ' dB',
      ),
    ),
  );

export const disc = (): Row[] => [...cost(), ...referenceBeam(), ...anyDisc(), ...againstGrid()];
