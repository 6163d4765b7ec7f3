import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** Bundles the operator's page, with compressed copies beside it for the server to send. */
export async function buildPage(folder: string): Promise<void> {
  await build({
    entryPoints: {
      index: 'src/web/index.html',
      icon: 'src/web/icon.svg',
      page: 'src/web/main.tsx',
      style: 'src/web/styles/index.css',
    },
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: folder,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome108', 'firefox121', 'safari16'],
    // Its licence asks to travel with it.
    footer: { js: `/*! Preact\n${readFileSync('node_modules/preact/LICENSE', 'utf8')}*/` },
    logLevel: 'warning',
  });
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const bytes = readFileSync(path);
    // Browsers take Brotli only over HTTPS or loopback.
    writeFileSync(`${path}.gz`, gzipSync(bytes, { level: 9 }));
    writeFileSync(`${path}.br`, brotliCompressSync(bytes));
  }
}
