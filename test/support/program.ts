import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const PROGRAM = fileURLToPath(new URL('../../dist/espar.js', import.meta.url));

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'espar-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Every file under a folder, with its content. */
export const snapshot = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [path, readFileSync(path, 'latin1')]),
  );

/** The built program, with a home folder of its own. */
export class Espar {
  readonly folder = scratchFolder();
  readonly home = join(this.folder, 'home');

  /** @param launcher the words that stand for `espar` */
  constructor(
    readonly env: NodeJS.ProcessEnv = {},
    public launcher = [process.execPath, PROGRAM],
  ) {}

  /** Starts a command, which is killed if it outlives the test. */
  start(words: string | string[], input?: string) {
    const args = typeof words === 'string' ? words.split(' ') : words;
    const env = { ...process.env, ...this.env, ESPAR_HOME: this.home };
    const [program, ...first] = this.launcher;
    const child = spawn(program, [...first, ...args], { cwd: this.folder, env });
    onTestFinished(() => void child.kill('SIGKILL'));
    if (input !== undefined) child.stdin.end(input);
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const ended = once(child, 'close').then(([status]) => ({
      status: status as number | null,
      ...output,
    }));
    /** Waits until the command has printed this. */
    const says = async (pattern: RegExp) => {
      for (;;) {
        const found = pattern.exec(output.stdout + output.stderr);
        if (found) return found;
        const waited = await Promise.race([
          ended,
          new Promise((resolve) => setTimeout(resolve, 10)),
        ]);
        if (waited && !pattern.test(output.stdout + output.stderr)) {
          throw new Error(`It ended without saying ${pattern}:\n${output.stdout}${output.stderr}`);
        }
      }
    };
    return { child, output, ended, says };
  }

  run(words: string | string[], input = '') {
    return this.start(words, input).ended;
  }

  /** The JSON result of a command that must succeed. */
  async json(words: string, input?: string) {
    const { status, stdout, stderr } = await this.run(`${words} --json`, input);
    if (status !== 0) throw new Error(`espar ${words} exited ${status}: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** Writes a file where commands run, and returns its name. */
  write(name: string, content: string | Uint8Array | object) {
    const isData = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(this.folder, name), isData ? content : JSON.stringify(content));
    return name;
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  /** Changes the configuration as a user with an editor would. */
  configure(changes: object) {
    this.write('home/config.json', { ...JSON.parse(this.read('home/config.json')), ...changes });
  }
}
