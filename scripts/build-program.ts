import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { SCRIPT_NAME, SCRIPT_PARAMETERS } from '../src/cli/program-script.js';

/** Every command loads these, so they share in the bytecode. */
const BUNDLED = ['commander', 'write-file-atomic'];

/** Builds the command line: its launcher, the script that the launcher runs, and that script's bytecode. */
export async function buildProgram(distFolder: string, options: BuildOptions): Promise<void> {
  await build({
    ...options,
    entryPoints: { espar: 'src/cli/launch.ts' },
    outdir: distFolder,
    format: 'esm',
  });
  const { outputFiles } = await build({
    ...options,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    external: options.external?.filter((name) => !BUNDLED.includes(name)),
    define: { ...options.define, 'import.meta.url': 'importMetaUrl' },
    banner: { js: `(function (${SCRIPT_PARAMETERS}) {` },
    footer: { js: '})' },
    write: false,
  });
  const script = outputFiles[0].text
    // A script that is read from bytecode has no import() of its own.
    .replace(/(?<![\w.$])import\(/g, 'importModule(')
    // Comments and patterns keep their signs, and one would double the size of the whole string.
    .replace(
      /[\u0080-\uffff]/g,
      (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  writeFileSync(join(distFolder, SCRIPT_NAME), script);
  // In a process of its own, since the commands print.
  const words = ['--import', 'tsx', 'scripts/store-bytecode.ts', distFolder];
  execFileSync(process.execPath, words, { stdio: 'pipe' });
}
