// V8 compiles a function at its first call, so the commands that should start fast are run first.
// They run in an empty home, whose board is simulated, and nothing that they work out is kept.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ProgramScript, SCRIPT_NAME } from '../src/cli/program-script.js';

const script = new ProgramScript(pathToFileURL(join(process.argv[2], SCRIPT_NAME)).href);
const { main } = script.load();
const home = mkdtempSync(join(tmpdir(), 'espar-build-'));
try {
  for (const command of ['table build', 'steer 0', 'steer 40', 'status']) {
    await main([...command.split(' '), '--home', home]);
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
script.storeBytecode();
// A command that cannot run here only leaves less bytecode, which is no reason to fail an install.
process.exitCode = 0;
