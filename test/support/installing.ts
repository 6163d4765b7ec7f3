import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { tool } from './tools.js';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** A user's own environment: without what "npm run" adds, which would lend the checkout's tools. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_(\w+_)?prefix|NODE_(ENV|PATH)$|GIT_)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
};

export async function run(folder: string, [program, ...args]: string[], env = {}) {
  const options = { cwd: folder, env: { ...USER_ENV, ...env } };
  return promisify(execFile)(program, args, options).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
}

/** Commits the working tree to a repository of its own, since packing in place would rebuild `dist`. */
export async function publish(folder: string) {
  const git = tool('git', 'git');
  const source = join(folder, 'source');
  const { stdout } = await run(CHECKOUT, [git, 'ls-files', '-coz', '--exclude-standard']);
  for (const name of stdout.split('\0').filter((one) => one && existsSync(join(CHECKOUT, one))))
    cpSync(join(CHECKOUT, name), join(source, name));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@localhost'];
  for (const step of ['init -q', 'add -A', 'commit -q --no-gpg-sign -m test'])
    await run(source, [git, ...identity, ...step.split(' ')]);
  symlinkSync(join(CHECKOUT, 'node_modules'), join(source, 'node_modules'));
  const pack = async () => {
    const [{ filename, files }] = JSON.parse((await run(source, ['npm', 'pack', '--json'])).stdout);
    const paths: string[] = files.map(({ path }: { path: string }) => path);
    return { tarball: join(source, filename), paths };
  };
  return { gitUrl: `git+${pathToFileURL(source)}`, pack };
}

/** A PATH with what npm needs, and no compiler, make or Python. */
export function pathWithoutCompiler(folder: string) {
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  symlinkSync(process.execPath, join(bin, 'node'));
  const forGit = { git: 'git', sed: 'sed', basename: 'coreutils', uname: 'coreutils' };
  for (const [name, debianPackage] of Object.entries({ npm: 'npm', sh: 'dash', ...forGit }))
    symlinkSync(tool(name, debianPackage), join(bin, name));
  return bin;
}

export interface Installed {
  readonly folder: string;
  /** The `espar` that npm linked. */
  readonly program: string;
  readonly log: string;
}

/** Runs `npm install` with these words, in a new project or, after `--global`, a new prefix. */
export async function install(folder: string, words: string[], env = {}): Promise<Installed> {
  const isGlobal = words.includes('--global');
  mkdirSync(folder);
  if (!isGlobal) writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const flags = ['--prefer-offline', '--no-audit', ...(isGlobal ? ['--prefix', folder] : [])];
  const { stderr } = await run(folder, ['npm', 'install', ...flags, ...words], env);
  const program = join(folder, isGlobal ? 'bin/espar' : 'node_modules/.bin/espar');
  return { folder, program, log: stderr };
}
