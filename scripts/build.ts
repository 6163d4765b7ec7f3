import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { buildPage } from './build-page.js';
import { buildProgram } from './build-program.js';
import { modelDigest } from './model-digest.js';
import { presolve } from './presolve.js';

rmSync('dist', { recursive: true, force: true });

// Bundled, since finding a hundred small modules would take longer than steering does.
const options = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).filter(
    (name) => name !== 'zod',
  ),
  define: {
    BUILT_VERSION: JSON.stringify(manifest.version),
    BUILT_MODEL_DIGEST: JSON.stringify(await modelDigest()),
  },
  logLevel: 'warning',
} satisfies BuildOptions;

await build({
  ...options,
  entryPoints: {
    index: 'src/index.ts',
    'design-worker': 'src/tasks/design/worker.ts',
    'station-worker': 'src/station/jobs/worker-main.ts',
  },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
});

await presolve('dist');
await buildProgram('dist', options);
await buildPage('dist/web');

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
  stdio: 'inherit',
});
