import { join } from 'node:path';
import { expect, it } from 'vitest';
import { abs, absSquared, complex, subtract } from '../../common/complex.js';
import { indices, spaced, toDb } from '../../common/numbers.js';
import { reflectionOf } from '../../common/radio.js';
import { BUILT_IN_ANTENNAS } from '../../src/antenna/antenna.js';
import { matchedOhm } from '../../src/antenna/match.js';
import { OperatingPoint } from '../../src/antenna/operating-point.js';
import { structureOf } from '../../src/antenna/structure.js';
import { modelsOver } from '../../src/design/band-model.js';
import { solveAntenna } from '../../src/solver/solve.js';
import {
  IDEAL,
  mismatchDb,
  REFERENCE_LOADS,
  REFERENCE_REACTANCES_OHM,
} from '../support/antennas.js';
import { necSolve, readNec, runNec } from '../support/nec2c.js';
import { Espar } from '../support/program.js';
import { PUBLISHED_SEARCHES } from '../support/published-searches.js';
import { readWithScikitRf } from '../support/scikit-rf.js';

const REFERENCE = `--frequency 2400 --reactances=${REFERENCE_REACTANCES_OHM}`;
/** A deck's cut runs by φ, which is minus the azimuth. */
const phiOf = (azimuthDeg: number) => (360 - azimuthDeg) % 360;

it.each(PUBLISHED_SEARCHES)(
  'reaches the published $gainDbi dBi with $elements elements, by nec2c',
  async ({ elements, gainDbi }) => {
    const espar = new Espar();
    const found = await espar.json(
      `design optimize --elements ${elements} --objective gain --seed ${100 + elements} --nec w.nec`,
    );
    const wires = espar.read('w.nec').match(/^GW .*/gm);
    expect(wires).toHaveLength(elements);
    expect(wires?.[0]).toBe('GW 1 7 0 0 0 0 0 0.0282 0.001');
    const [necDbi] = readNec(runNec(espar.read('w.nec'))).gainsDbi;
    expect(necDbi).toBeGreaterThanOrEqual(gainDbi - 0.1);
    expect(Math.abs(found.gainDbi - necDbi)).toBeLessThan(0.2);
  },
);

it('designs a steered antenna that the station runs, and that nec2c finds better all round', async () => {
  const espar = new Espar();
  const { coverage, published, antenna } = await espar.json(
    'design optimize --objective steered -o s.json',
  );
  await espar.json('init --antenna s.json');
  const worstOf = (rows: { worstGainDbi: number }[]) =>
    Math.min(...rows.map((row) => row.worstGainDbi));
  expect(coverage.map(({ channel }: { channel: number }) => channel)).toEqual([1, 6, 11]);
  for (const [i, { channel, frequencyMhz, worstGainDbi }] of coverage.entries()) {
    expect(worstGainDbi).toBeGreaterThan(published[i].worstGainDbi);
    const { beams } = await espar.json(`table export --channel ${channel}`);
    const necDbi = indices(7).map((step) => {
      const { reactancesOhm, azimuthDeg } = beams[Math.round((step * 180) / 42)];
      const loadsOhm = reactancesOhm.map((ohm: number) => complex(0.95, ohm));
      const { feedOhm, gainsDbi } = necSolve(structureOf(antenna).rods, frequencyMhz, loadsOhm);
      const reflection = reflectionOf(matchedOhm(feedOhm, frequencyMhz, antenna.match));
      return gainsDbi[azimuthDeg] + toDb(1 - absSquared(reflection));
    });
    expect(Math.abs(Math.min(...necDbi) - worstGainDbi)).toBeLessThan(0.3);
  }
  expect(worstOf(coverage)).toBeGreaterThan(worstOf(published) + 2);
});

it('exports a beam that nec2c points the same way, with the same gain', async () => {
  const espar = new Espar();
  await espar.json('design export 100 --antenna rovim-ideal --nec beam.nec');
  const beam = await espar.json('steer 100 --antenna rovim-ideal');
  const { feedOhm, gainsDbi } = readNec(runNec(espar.read('beam.nec')));
  const realizedDbi = gainsDbi[phiOf(100)] + mismatchDb(feedOhm, 2412);
  expect(Math.abs(realizedDbi - beam.realizedGainDbi)).toBeLessThan(0.3);
});

it('exports dipoles in free space', async () => {
  const espar = new Espar();
  const file = espar.write('free.json', { ...IDEAL, ground: { kind: 'none' } });
  await espar.json(`design export --antenna ${file} ${REFERENCE} --nec free.nec`);
  const ours = await espar.json(`solve --antenna ${file} ${REFERENCE}`);
  const { feedOhm, gainsDbi } = readNec(runNec(espar.read('free.nec')));
  expect(Math.abs(gainsDbi[0] - ours.horizonGainDbi[0])).toBeLessThan(0.4);
  expect(abs(subtract(feedOhm, ours.impedanceOhm))).toBeLessThan(2 * 2.5);
});

it.each([
  ['skirted', BUILT_IN_ANTENNAS.rovim.ground],
  ['bare', { kind: 'disc', radiusMm: 62.5 }],
])('exports a %s disc that nec2c solves as well as the warning says', async (_, ground) => {
  const espar = new Espar();
  const antenna = `--antenna ${espar.write('disc.json', { ...IDEAL, ground })} ${REFERENCE}`;
  const { stderr } = await espar.run(`design export ${antenna} --nec disc.nec`);
  expect(stderr).toMatch(/wire grid.*1 to 3 dB low.*10 ohm off/);
  const ours = await espar.json(`solve ${antenna}`);
  const { feedOhm, gainsDbi } = readNec(runNec(espar.read('disc.nec')));
  expect(Math.abs(ours.horizonGainDbi[0] - gainsDbi[0])).toBeLessThan(3);
  expect(abs(subtract(feedOhm, ours.impedanceOhm))).toBeLessThan(10);
});

it('imports a deck as nec2c reads it', async () => {
  const espar = new Espar();
  const deck = [
    'CE',
    'GW 5 7 -15 20 31 -15 20 0 0.8',
    'GW 9 7 10 5 0 10 5 28 1',
    'GW 5 7 30 -20 0 30 -20 29 1',
    'GS 0 0 0.001',
    ...[
      'GE 1',
      'GN 1',
      'EK',
      'LD 0 5 7 7 0 1E-9 9E-12',
      'LD 1 5 8 8 0 9E-9 2E-12',
      'EX 0 0 8 0 1 0',
    ],
    ...['FR 0 1 0 0 2437 0', 'RP 0 1 360 1000 90 0 0 -1', 'EN', ''],
  ].join('\n');
  const { loadsOhm } = await espar.json(`design import ${espar.write('in.nec', deck)} -o in.json`);
  const reactances = loadsOhm.map(({ im }: { im: number }) => im);
  const ours = await espar.json(`solve --antenna in.json --channel 6 --reactances=${reactances}`);
  const { feedOhm, gainsDbi } = readNec(runNec(deck));
  expect(abs(subtract(feedOhm, ours.impedanceOhm))).toBeLessThan(2.5);
  for (const deg of [0, 60, 120, 240, 300])
    expect(Math.abs(ours.horizonGainDbi[deg] - gainsDbi[deg])).toBeLessThan(0.4);
});

it('finds the loss in copper that nec2c does', async () => {
  const espar = new Espar();
  const antenna = `--antenna rovim-ideal ${REFERENCE}`;
  const [copper] = (await espar.json(`design loss ${antenna}`)).metals;
  await espar.json(`design export ${antenna} --nec a.nec`);
  const listing = runNec(espar.read('a.nec').replace('EX 0', 'LD 5 0 0 0 5.61E7\nEX 0'));
  const percent = Number(/EFFICIENCY\s*=\s*([\d.]+)/.exec(listing)?.[1]);
  expect(copper.lossDb / -toDb(percent / 100)).toBeCloseTo(1, 1);
});

it('writes ports and a sweep that scikit-rf reads', async () => {
  const espar = new Espar();
  const band = '--antenna rovim-ideal --from 2400 --to 2480 --points 3';
  await espar.json(`design export ${band} --touchstone ports.s8p`);
  const { points } = await espar.json(`design sweep 0 ${band} --touchstone feed.s1p`);
  const [ports, feed] = readWithScikitRf(
    ['ports.s8p', 'feed.s1p'].map((name) => join(espar.folder, name)),
  );
  expect(ports.frequenciesMhz).toEqual([2400, 2440, 2480]);
  const z = ports.frequenciesMhz.flatMap((frequencyMhz) => {
    const { re, im } = solveAntenna(IDEAL, frequencyMhz).impedanceOhm;
    return [...re].flatMap((ohm, at) => [ohm, im[at]]);
  });
  expect(ports.z).toEqual(z.map((ohm) => expect.closeTo(ohm, 6)));
  const s = points.flatMap(({ s11 }: { s11: object }) => Object.values(s11));
  expect(feed.s).toEqual(s.map((value: number) => expect.closeTo(value, 9)));
});

it('gives one winner on any number of threads, as files that the other commands take', async () => {
  const espar = new Espar();
  const search = 'design optimize --elements 3 --generations 5 --seed 9';
  const [alone, shared] = await Promise.all([
    espar.json(`${search} --jobs 1`),
    espar.json(`${search} --jobs 3 --output w.json --nec w.nec --svg w.svg`),
  ]);
  expect(shared).toEqual(alone);
  expect(espar.read('w.svg')).toContain('Convergence');
  await espar.json('design import w.nec --output back.json');
  const solved = await Promise.all(
    ['w.json', 'back.json'].map((name) => espar.json(`solve --antenna ${name} --frequency 2400`)),
  );
  for (const { horizonGainDbi } of solved) expect(horizonGainDbi[0]).toBeCloseTo(alone.gainDbi, 2);
});

it('interpolates a disc to well within the accuracy of solving it', () => {
  const { rovim } = BUILT_IN_ANTENNAS;
  const model = modelsOver(structureOf(rovim), spaced(2330, 2468, 7))[1];
  const [between, solved] = [model, solveAntenna(rovim, model.frequencyMhz)].map(
    (one) => new OperatingPoint(one, REFERENCE_LOADS),
  );
  expect(abs(subtract(between.impedanceOhm, solved.impedanceOhm))).toBeLessThan(0.05);
  expect(between.gainDbi(40)).toBeCloseTo(solved.gainDbi(40), 1);
});
