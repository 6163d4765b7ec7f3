// Compiling the program would take longer than steering does. Node 20 keeps no bytecode for
// modules, so the command line is built as one script, and the build stores V8's bytecode for it.

import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import type * as Main from './main.js';

export const SCRIPT_NAME = 'program.js';
/** V8 refuses the bytecode of another version or other flags, but does not check the processor. */
const BYTECODE_NAME = `program-${process.platform}-${process.arch}.bytecode`;

/** The script is one function, whose arguments stand in for what a module would have. */
export const SCRIPT_PARAMETERS = 'module, require, __filename, importMetaUrl, importModule';
type ScriptFunction = (
  module: { exports?: unknown },
  require: NodeJS.Require,
  filename: string,
  importMetaUrl: string,
  importModule: (name: string) => Promise<unknown>,
) => void;

/** The built command line. Without bytecode that suits this Node, it is compiled as any script is. */
export class ProgramScript {
  readonly #url: URL;
  readonly #bytecodeUrl: URL;
  readonly #script: Script;

  /** @param besideUrl any file in the built folder */
  constructor(besideUrl: string) {
    this.#url = new URL(SCRIPT_NAME, besideUrl);
    this.#bytecodeUrl = new URL(BYTECODE_NAME, besideUrl);
    this.#script = new Script(readFileSync(this.#url, 'utf8'), {
      filename: fileURLToPath(this.#url),
      cachedData: this.#storedBytecode(),
    });
  }

  load(): typeof Main {
    const url = this.#url;
    const module: { exports?: unknown } = {};
    const run = this.#script.runInThisContext() as ScriptFunction;
    run(module, createRequire(url), fileURLToPath(url), url.href, (name) => import(name));
    return module.exports as typeof Main;
  }

  /** Stores every function that has run so far. */
  storeBytecode(): void {
    writeFileSync(this.#bytecodeUrl, this.#script.createCachedData());
  }

  #storedBytecode(): Buffer | undefined {
    try {
      return readFileSync(this.#bytecodeUrl);
    } catch {
      return undefined;
    }
  }
}
