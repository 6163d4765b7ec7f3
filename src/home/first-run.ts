// What the configuration cannot tell of the first run: that a default was chosen on purpose, or that a
// step was skipped.

import { existsSync } from 'node:fs';
import * as z from 'zod';
import { codeOf, EsparError, InputError } from '../../common/errors.js';
import type { Home } from './home.js';
import { NEWER_FORMAT, readSealed, writeSealed } from './stored-file.js';

export const STEP_IDS = [
  'board',
  'trim',
  'site',
  'sources',
  'heading',
  'calibration',
  'tracking',
] as const;
export const stepIdSchema = z.enum(STEP_IDS);
export type StepId = z.infer<typeof stepIdSchema>;

const progressSchema = z.object({
  marks: z.partialRecord(stepIdSchema, z.enum(['done', 'skipped']).optional()),
  isDismissed: z.boolean(),
});
export type Progress = z.infer<typeof progressSchema>;

const pathOf = (home: Home): string => home.path('first-run.json');

const NO_PROGRESS: Progress = { marks: {}, isDismissed: false };

/** A file that cannot be read only means that some steps are offered again. */
export function readProgress(home: Home, refusesNewer = false): Progress {
  try {
    return existsSync(pathOf(home))
      ? readSealed(pathOf(home), progressSchema, 2 ** 16)
      : NO_PROGRESS;
  } catch (error) {
    if (!(error instanceof InputError) || (refusesNewer && codeOf(error) === NEWER_FORMAT))
      throw error;
    return NO_PROGRESS;
  }
}

/** A mark that is named as undefined is removed. */
export function storeProgress(home: Home, change: Partial<Progress>): void {
  const { marks, isDismissed } = readProgress(home, true);
  writeSealed(pathOf(home), {
    marks: { ...marks, ...change.marks },
    isDismissed: change.isDismissed ?? isDismissed,
  });
}

/** For work that has succeeded, and must not fail for want of a mark. */
export function noteProgress(home: Home, change: Partial<Progress>): void {
  try {
    storeProgress(home, change);
  } catch (error) {
    if (!(error instanceof EsparError)) throw error;
  }
}

/** What was skipped for one board is offered again for the next. */
export const boardChosen: Partial<Progress> = {
  marks: { board: 'done', trim: undefined, calibration: undefined, tracking: undefined },
};

/** Any other heading shows by itself that it was set. */
export function noteHeading(home: Home, headingDeg: number): void {
  if (headingDeg === 0) noteProgress(home, { marks: { heading: 'done' } });
}
