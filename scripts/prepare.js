// What npm runs to build the package from a checkout or a git URL. Plain JavaScript, since it may
// run before anything is installed.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { env } from 'node:process';

// Standard output is npm's: "npm pack" names its tarball there.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

/** npm is readying its own passing clone of a git URL. */
const isClone = env._PACOTE_NO_PREPARE_ !== undefined;

/**
 * For "npm install --global git+…", npm readies its clone with a second global install. That leaves
 * the clone without its tools, and puts a link to it where the package should go. npm would then
 * unpack through the link, delete the clone, and report success.
 */
function unlinkClone() {
  const place = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'espar');
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || realpathSync(place) !== realpathSync('.')) return false;
  unlinkSync(place);
  return true;
}

// First, since the outer install may still be unpacking dependencies through the link.
const wasLinked = isClone && env.npm_config_global === 'true' && unlinkClone();
if (!existsSync('node_modules/tsx')) {
  const scripts = isClone ? ' --ignore-scripts' : '';
  run(`npm ci --global=false --include=dev --include=optional --prefer-offline${scripts}`);
}
if (!isClone || !existsSync('dist')) run('tsx scripts/build.ts');
// This puts back the dependencies that the link displaced. The outer install compiles their addons.
if (wasLinked) run('npm install --global --install-links --ignore-scripts .');
