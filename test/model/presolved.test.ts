import { cpSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { PROGRAM } from '../support/launch.js';
import { scratchFolder } from '../support/program.js';

/** Steers with a copy of the built program, in an empty home. */
function steerAfter(change: (presolvedFolder: string) => void) {
  const folder = scratchFolder();
  cpSync(dirname(PROGRAM), join(folder, 'dist'), { recursive: true });
  cpSync('package.json', join(folder, 'package.json'));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  change(join(folder, 'dist/presolved'));
  const words = 'dist/espar.js steer 40 --channel 6 --json --home home'.split(' ');
  const stdout = execFileSync(process.execPath, words, {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const { volts } = JSON.parse(stdout) as { volts: number[] };
  return { volts, hasSolved: existsSync(join(folder, 'home/grounds')) };
}

function damage(presolvedFolder: string) {
  for (const name of readdirSync(presolvedFolder, { recursive: true, encoding: 'utf8' })) {
    if (name.endsWith('.json')) writeFileSync(join(presolvedFolder, name), '{');
  }
}

it('uses the ground that the build solved, and solves the same if that is absent or damaged', () => {
  const { volts, hasSolved } = steerAfter(() => undefined);
  expect([volts.length, hasSolved]).toEqual([7, false]);
  expect(steerAfter((folder) => rmSync(folder, { recursive: true }))).toEqual({
    volts,
    hasSolved: true,
  });
  expect(steerAfter(damage)).toEqual({ volts, hasSolved: true });
});
