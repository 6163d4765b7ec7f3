import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { PROGRAM } from '../support/launch.js';
import { scratchFolder } from '../support/program.js';

const DIST = dirname(PROGRAM);
const BYTECODE = readdirSync(DIST).find((name) => name.endsWith('.bytecode')) ?? 'none';

const node = (cwd: string, words: string[]): string =>
  execFileSync(process.execPath, words, { cwd, encoding: 'utf8', stdio: 'pipe' });

it('stores bytecode that this Node accepts', () => {
  const source = 'fs.readFileSync("program.js", "utf8")';
  const script = `new vm.Script(${source}, { cachedData: fs.readFileSync("${BYTECODE}") })`;
  expect(node(DIST, ['-p', `${script}.cachedDataRejected`])).toBe('false\n');
});

it('steers alike when the bytecode is for other flags, cut short, empty or absent', () => {
  const folder = scratchFolder();
  cpSync(DIST, join(folder, 'dist'), { recursive: true });
  cpSync('package.json', join(folder, 'package.json'));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  const steer = (...flags: string[]): string =>
    node(folder, [...flags, ...'dist/espar.js steer 40 --home home'.split(' ')]);
  const wanted = steer();
  expect(wanted).toContain('dBi');
  expect(steer('--max-old-space-size=200')).toBe(wanted);
  const path = join(folder, 'dist', BYTECODE);
  for (const bytes of [100_000, 0]) {
    truncateSync(path, bytes);
    expect(steer()).toBe(wanted);
  }
  rmSync(path);
  expect(steer()).toBe(wanted);
});
