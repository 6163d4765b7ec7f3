import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { codeOf, EsparError, InputError } from '../../common/errors.js';
import { MODEL_DIGEST } from './build-info.js';
import type { Home } from './home.js';
import { digestOf, NEWER_FORMAT, readSealed, writeSealed } from './stored-file.js';

const MAX_FILES = 32;
const MAX_BYTES = 32 * 2 ** 20;
/** Results that the build stores beside the program. There are none when the source runs as it is. */
const PRESOLVED_FOLDER = fileURLToPath(new URL('./presolved', import.meta.url));

/**
 * A result that can be worked out again, stored under a fingerprint of all that went into it.
 * A stale one is therefore never found, and a damaged one counts as missing.
 */
export class CachedResult<T> {
  readonly path: string;
  readonly #presolvedPath: string;
  readonly #fingerprint: string;

  constructor(
    private readonly home: Home,
    private readonly folder: string,
    inputs: unknown,
    private readonly schema: z.ZodType<T>,
  ) {
    this.#fingerprint = digestOf([MODEL_DIGEST, inputs]);
    const name = `${this.#fingerprint.slice(0, 16)}.json`;
    this.path = home.path(folder, name);
    this.#presolvedPath = join(PRESOLVED_FOLDER, folder, name);
  }

  /** From the home folder, or else from the results that came with the program. */
  read(): T | undefined {
    const path = [this.path, this.#presolvedPath].find((candidate) => existsSync(candidate));
    if (path === undefined) return undefined;
    const stored = z.strictObject({
      fingerprint: z.literal(this.#fingerprint),
      result: this.schema,
    });
    try {
      return readSealed(path, stored, MAX_BYTES).result;
    } catch (error) {
      if (!(error instanceof InputError) || codeOf(error) === NEWER_FORMAT) throw error;
      this.home.notify(`${path} is damaged, and is being worked out again.`);
      return undefined;
    }
  }

  write(result: T): void {
    writeSealed(this.path, { fingerprint: this.#fingerprint, result });
    this.#dropOldest();
  }

  /** A full or read-only disk costs only the time to work the result out again. */
  tryWrite(result: T): T {
    try {
      this.write(result);
    } catch (error) {
      if (!(error instanceof EsparError)) throw error;
      this.home.notify(`${error.message} Going on without storing it.`);
    }
    return result;
  }

  #dropOldest(): void {
    const newestFirst = readdirSync(this.home.path(this.folder))
      .filter((name) => /^[0-9a-f]{16}\.json/.test(name))
      .map((name) => this.home.path(this.folder, name))
      .filter((path) => path !== this.path)
      .map((path) => ({ path, timeMs: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((a, b) => b.timeMs - a.timeMs);
    for (const { path } of newestFirst.slice(MAX_FILES - 1)) rmSync(path, { force: true });
  }
}
