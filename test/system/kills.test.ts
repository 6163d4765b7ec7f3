import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { Random } from '../../common/random.js';
import { calibrationIds, readCalibration, readingsPath } from '../../src/home/calibration-store.js';
import { readLastState } from '../../src/home/last-state.js';
import { Rig } from '../../src/model/rig.js';
import { idealHome } from '../support/homes.js';
import { scratchFolder } from '../support/program.js';

it('opens whole after each of 200 kills in the middle of saving', async () => {
  const saver = join(scratchFolder(), 'saver.cjs');
  const source = fileURLToPath(new URL('../support/saver-main.ts', import.meta.url));
  await build({
    entryPoints: [source],
    outfile: saver,
    bundle: true,
    platform: 'node',
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(saver).href) },
    logLevel: 'error',
  });
  const { home, notes, setup } = idealHome();
  const { tableFile } = new Rig(setup());
  const random = new Random(1);
  let checked = 0;
  for (let kill = 0; kill < 200; kill++) {
    const child = spawn(process.execPath, [saver, home.folder], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(child.stdout, 'data');
    await delay(random.between(0, 40));
    child.kill('SIGKILL');
    await once(child, 'close');

    expect(new Rig(setup()).calibration.curves).toHaveLength(7);
    expect(tableFile.read()?.gain).toHaveLength(360 * 7);
    readLastState(home);
    for (const id of calibrationIds(home).filter((each) => each > checked)) {
      expect(readCalibration(home, id).curves).toHaveLength(7);
      expect(readFileSync(readingsPath(home, id), 'utf8')).toHaveLength(20_000);
      checked = id;
    }
  }
  expect(checked).toBeGreaterThan(10);
  expect(notes.filter((note) => !note.includes('stored but not active'))).toEqual([]);
});
