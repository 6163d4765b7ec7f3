import { existsSync, renameSync, rmSync } from 'node:fs';
import * as z from 'zod';
import { SIMULATED_COLUMN } from '../../calibration/field/readings.js';
import { runPlanSchema, type Method, type RunPlan } from '../../calibration/procedures/run-plan.js';
import { csvLine, type Cell } from '../../common/csv-writer.js';
import { BusyError, codeOf, InputError } from '../../common/errors.js';
import {
  appendDurably,
  MAX_DATA_BYTES,
  readBytes,
  readText,
  writeWhole,
} from '../../common/files.js';
import { indices } from '../../common/numbers.js';
import type { NamedText } from '../../common/text.js';
import type { Home } from './home.js';
import { takeLock, type Lock } from './lock.js';
import { NEWER_FORMAT, readSealed, writeSealed } from './stored-file.js';

const FOLDER = 'runs';
const MAX_PLAN_BYTES = 2 ** 16;

const entrySchema = z.strictObject({
  plan: runPlanSchema,
  /** A digest of the antenna and board, and of whether the instrument is simulated. */
  rig: z.string(),
  visit: z.int().min(0),
});

/** Each method has one journal, and so one run at a time. */
export const lockJournal = (home: Home, method: Method): Promise<Lock> =>
  takeLock(home.lockName(`run-${method}`), {
    answer: () => `process ${process.pid}`,
    refusal: (holder) =>
      new BusyError(
        'BUSY',
        `A ${method} calibration is under way in ${holder}. Wait for its fit to end.`,
      ),
    patienceMs: 0,
  });

/** The readings of a run in progress, each on the disk before the next is taken. */
export class Journal {
  readonly path: string;
  /** How many readings were there already. */
  readonly done: number;
  readonly #planPath: string;
  readonly #visit: number;
  /** The cells that end each row. */
  readonly #tail: readonly Cell[];

  /**
   * Goes on with the unfinished run of this very plan, if there is one. Any other is set aside.
   * @param isFresh set aside even that one
   */
  constructor(
    private readonly home: Home,
    private readonly plan: RunPlan,
    rig: string,
    header: readonly string[],
    isFresh = false,
  ) {
    this.path = home.path(FOLDER, `${plan.method}.csv`);
    this.#planPath = home.path(FOLDER, `${plan.method}.json`);
    const earlier = this.#readEntry();
    const isSame =
      earlier?.rig === rig &&
      JSON.stringify(earlier.plan) === JSON.stringify(runPlanSchema.parse(plan));
    const lines = isSame && !isFresh ? this.#wholeLines() : [];
    if (lines.length <= 1) {
      const aside = this.setAside();
      if (aside) home.notify(`The readings of an earlier run are kept in ${aside}.`);
    }
    this.done = Math.max(lines.length - 1, 0);
    this.#visit = earlier && this.done > 0 ? earlier.visit + 1 : 0;
    writeSealed(this.#planPath, entrySchema.parse({ plan, rig, visit: this.#visit }));
    const kept = this.done > 0 ? lines : [csvLine([...header, 'visit'])];
    // By the file's own header, since a rehearsal's may be without that column.
    this.#tail = [...(kept[0].includes(SIMULATED_COLUMN) ? [1] : []), this.#visit];
    writeWhole(this.path, kept.join(''));
  }

  readonly keep = (cells: readonly Cell[]): void => this.keepAll([cells]);

  keepAll(rows: readonly (readonly Cell[])[]): void {
    if (rows.length > 0)
      appendDurably(this.path, rows.map((cells) => csvLine([...cells, ...this.#tail])).join(''));
  }

  read(name: string): NamedText {
    return { name, text: readText(this.path).text };
  }

  /** Once the readings are stored elsewhere. */
  remove(): void {
    for (const path of [this.#planPath, this.path]) rmSync(path, { force: true });
  }

  /** Ends the run, and keeps any readings under a name of their own, which it returns. */
  setAside(): string | undefined {
    if (this.#wholeLines().length <= 1) {
      this.remove();
      return undefined;
    }
    const names = indices(10_000).map((n) => `${this.plan.method}-${n + 1}.csv`);
    const name = names.find((one) => !existsSync(this.home.path(FOLDER, one))) ?? names[0];
    renameSync(this.path, this.home.path(FOLDER, name));
    this.remove();
    return this.home.path(FOLDER, name);
  }

  /** A power cut may leave the last line torn, or padded with zero bytes. */
  #wholeLines(): string[] {
    if (!existsSync(this.path)) return [];
    const lines = readBytes(this.path, MAX_DATA_BYTES)
      .toString()
      .split(/(?<=\n)/);
    return lines.filter((line) => line.endsWith('\n') && !line.includes('\0'));
  }

  #readEntry(): z.infer<typeof entrySchema> | undefined {
    if (!existsSync(this.#planPath)) return undefined;
    try {
      return readSealed(this.#planPath, entrySchema, MAX_PLAN_BYTES);
    } catch (error) {
      if (error instanceof InputError && codeOf(error) !== NEWER_FORMAT) return undefined;
      throw error;
    }
  }
}
