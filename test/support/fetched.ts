import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/espar', import.meta.url));

/** The path of a package's tarball, which is fetched once and never installed. */
export function fetchedTarball(spec: string, sha512: string) {
  const name = `${spec.replace('@', '-')}.tgz`;
  const path = join(CACHE, name);
  if (existsSync(path)) return path;
  mkdirSync(CACHE, { recursive: true });
  // Test files run side by side, and none may see half a download.
  const folder = mkdtempSync(join(CACHE, 'download-'));
  try {
    execFileSync('npm', ['pack', spec, '--prefer-offline', '--loglevel=error'], { cwd: folder });
    const download = join(folder, name);
    if (createHash('sha512').update(readFileSync(download)).digest('base64') !== sha512) {
      throw new Error(`${spec} does not have the checksum it was published with.`);
    }
    renameSync(download, path);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return path;
}
