import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readTouchstone, writeTouchstone } from '../../calibration/touchstone/index.js';
import { readText } from '../../common/files.js';
import { indices } from '../../common/numbers.js';
import { readWithScikitRf } from '../support/scikit-rf.js';

const folder = mkdtempSync(join(tmpdir(), 'espar-touchstone-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const closeTo = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

test('each unit, format, reference and version reads as in scikit-rf', () => {
  const units = { Hz: 1e6, kHz: 1e3, MHz: 1, GHz: 1e-3 };
  const formats = {
    RI: (k: number) => `${0.6 * Math.sin(k)} ${0.7 * Math.cos(3 * k)}`,
    MA: (k: number) => `${k / 21} ${37 * k - 350}`,
    DB: (k: number) => `${-0.1 - 2 * k} ${180 - 19 * k}`,
  };
  const paths: string[] = [];
  for (const [unit, perMhz] of Object.entries(units)) {
    for (const [format, valuesOf] of Object.entries(formats)) {
      const rows = indices(20).map(
        (k) => `${(2400 + 5 * k) * perMhz}\t${valuesOf(k)} ! point ${k}`,
      );
      for (const ohm of [50, 75, 12.5]) {
        const options = `# ${unit} S ${format} R ${ohm}`;
        const keywords = ['[Number of Ports] 1', '[Number of Frequencies] 20', '[Network Data]'];
        for (const lines of [
          [options, ...rows],
          ['[Version] 2.0', options, ...keywords, ...rows, '[End]'],
        ]) {
          paths.push(save(`${paths.length}.s1p`, `${lines.join('\n')}\n`));
        }
      }
    }
  }
  const theirs = readWithScikitRf(paths);
  paths.forEach((path, k) => {
    const ours = readTouchstone(readText(path));
    expect(ours.map((point) => point.frequencyMhz)).toEqual(closeTo(theirs[k].frequenciesMhz));
    expect(ours.flatMap(({ s11 }) => [s11.re, s11.im])).toEqual(closeTo(theirs[k].s));
  });
});

test('scikit-rf finds the impedance matrix in a written file of any size', () => {
  const comments = ['Two lines\n# GHz Z\r1 2 3', 'Port Impedance 75 0', 'a ! Gamma 1 Ω'];
  const networks = [1, 2, 3, 4, 5, 8].map((size) =>
    [2412, 2437].map((frequencyMhz) => {
      const entries = (valueOf: (sum: number, gap: number) => number) =>
        Float64Array.from(indices(size * size), (at) => {
          const [row, column] = [Math.floor(at / size), at % size];
          return valueOf(row + column, Math.abs(row - column));
        });
      const re = entries((sum, gap) => (36 + sum) / (1 + 2 * gap));
      const im = entries((sum, gap) => 20 * Math.cos(frequencyMhz + sum + 2 * gap));
      return { frequencyMhz, impedanceOhm: { size, re, im } };
    }),
  );
  const theirs = readWithScikitRf(
    networks.map((points) =>
      save(`z.s${points[0].impedanceOhm.size}p`, writeTouchstone(points, comments)),
    ),
  );
  networks.forEach((points, k) => {
    const z = points.flatMap(({ impedanceOhm: { re, im } }) =>
      [...re].flatMap((x, at) => [x, im[at]]),
    );
    expect(theirs[k].frequenciesMhz).toEqual([2412, 2437]);
    expect(theirs[k].z).toEqual(closeTo(z));
  });
});
