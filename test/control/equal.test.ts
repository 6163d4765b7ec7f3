import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { NOMINAL_DIODE } from '../../calibration/curves/curve.js';
import { indices } from '../../common/numbers.js';
import { eventually } from '../support/eventually.js';
import { benchCsvOf } from '../support/measurements.js';
import { SMALL } from '../support/model-board.js';
import { Espar } from '../support/program.js';

const METERED = indices(3)
  .flatMap((k) => [2, 10, 18].map((volts) => volts * (1 + 0.01 * k)))
  .join('\n');

/** Each with the exit status that it must have. */
const COMMANDS: [string, number][] = [
  ['steer 135', 0],
  ['heading 20.5', 0],
  ['status', 0],
  ['steer 200.4 --null 40 --low-rear', 0],
  ['site 38.7 -9.1', 0],
  ['heading --in-beam --robot-bearing 250', 0],
  ['status', 0],
  ['target 38.701 -9.102', 0],
  ['target', 0],
  ['target 0 0', 2],
  ['target --clear', 0],
  ['site --from-robot', 2],
  ['steer 250', 0],
  ['steer 10 --width 90 --dry-run', 0],
  ['init --channel 6', 0],
  ['calibrate import bench.csv', 0],
  ['status', 0],
  ['omni', 0],
  ['heading 5 --magnetic', 0],
  ['status', 0],
  ['heading --in-beam --robot-bearing 250', 2],
  ['trim', 0],
  ['bias 15', 0],
  ['init --max-volts 10', 0],
  ['status', 0],
  ['bias 15', 2],
  ['steer 80', 0],
  ['calibrate rollback', 0],
  ['calibrate rollback 9', 2],
  ['calibrate run bench --elements 2', 0],
  ['calibrate check', 0],
  ['init --max-volts 0', 2],
  ['doctor', 0],
  ['scan --signal command:./radio', 0],
  ['status', 0],
];

it('gives equal results and equal stored state, with a station and without', async () => {
  const pair = [new Espar(), new Espar()];
  for (const espar of pair) {
    espar.write('bench.csv', benchCsvOf(indices(3).map(() => ({ ...NOMINAL_DIODE, leadNh: 0.2 }))));
    chmodSync(join(espar.folder, espar.write('radio', '#!/bin/sh\necho -60\n')), 0o755);
    await espar.json(`init --antenna ${espar.write('small.json', SMALL)}`);
  }
  const station = await pair[1].serve();
  const stored = (espar: Espar) =>
    ['config.json', 'state.json'].map(
      (name) => existsSync(join(espar.home, name)) && espar.read(`home/${name}`),
    );

  for (const [words, exit] of COMMANDS) {
    const [alone, served] = await Promise.all(
      pair.map(async (espar) => {
        const { status, stdout } = await espar.run(`${words} --json`, METERED);
        // A station always has its table, and an account of itself.
        return {
          words,
          status,
          ...JSON.parse(stdout.replaceAll(espar.home, '')),
          station: null,
          hasTable: null,
        };
      }),
    );
    expect([words, alone.status]).toEqual([words, exit]);
    expect(served).toEqual(alone);
    // A station spreads a run of writes out.
    await eventually(() => expect([words, stored(pair[1])]).toEqual([words, stored(pair[0])]));
  }
  await station.stop();
  expect(stored(pair[1])).toEqual(stored(pair[0]));
}, 300_000);
