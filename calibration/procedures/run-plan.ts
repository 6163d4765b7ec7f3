import * as z from 'zod';
import { wrapDeg } from '../../common/angles.js';
import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import { MAX_FIT_READINGS, minReadingCount, usualReadingCount } from '../field/coverage.js';

export const methodSchema = z.enum(['bench', 'feed', 'link', 'drive']);
export type Method = z.infer<typeof methodSchema>;

const USUAL_BEARINGS_DEG = [10, 130, 250];

/** What may be asked of a procedure. Whatever is left out takes its usual value. */
export const runRequestSchema = z.strictObject({
  method: methodSchema,
  /** Readings in all, at the feed or over the air. A drive goes on until it has at least this many. */
  count: z.int().min(1).max(MAX_FIT_READINGS).optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 31)
    .optional(),
  /** Over the air: where to park the robot. */
  bearingsDeg: z.array(z.number()).min(1).max(12).optional(),
  /** On the bench: which elements, from 1. */
  elements: z.array(z.int().min(1)).min(1).max(24).optional(),
  /** On the bench: the fixture's delay, one way. If left out it is measured with a short. */
  delayPs: z.number().min(-1e5).max(1e5).optional(),
});
export type RunRequest = z.infer<typeof runRequestSchema>;

export const runPlanSchema = runRequestSchema
  .required({ count: true, seed: true, bearingsDeg: true, elements: true })
  .extend({ frequencyMhz: z.number() });

/** All that fixes a run's steps, so that an interrupted one can go on. */
export type RunPlan = z.infer<typeof runPlanSchema>;

export function planOf(request: RunRequest, elementCount: number, frequencyMhz: number): RunPlan {
  const { method, elements = indices(elementCount).map((k) => k + 1) } = request;
  const unknown = elements.find((element) => element > elementCount);
  if (unknown) {
    throw new InputError(
      'ELEMENT_COUNT',
      `There is no element ${unknown}. This antenna's are numbered 1 to ${elementCount}.`,
    );
  }
  return {
    method,
    frequencyMhz,
    count:
      request.count ??
      (method === 'drive'
        ? 2 * minReadingCount(method, elementCount)
        : usualReadingCount(method === 'link' ? 'link' : 'feed', elementCount)),
    seed: request.seed ?? 1,
    bearingsDeg: (request.bearingsDeg ?? USUAL_BEARINGS_DEG).map(wrapDeg),
    elements: [...new Set(elements)],
    ...(request.delayPs !== undefined && { delayPs: request.delayPs }),
  };
}
