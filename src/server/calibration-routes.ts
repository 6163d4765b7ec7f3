import * as z from 'zod';
import type { CalibrationJob } from '../station/jobs/calibration-job.js';
import {
  answerSchema,
  calibrationJobSchema,
  runOrderSchema,
  uploadSchema,
} from '../station/jobs/calibration-view.js';
import { adviceSchema, comparisonSchema, historyEntrySchema } from '../tasks/calibrate/schemas.js';
import { route, type Route } from './route.js';

/** Of 3 MiB, in base 64. */
const MAX_UPLOAD_BYTES = 4 * 2 ** 20 + 2 ** 12;

const historySchema = z.object({ calibrations: z.array(historyEntrySchema) });
const idInQuery = z.coerce.number<string>().int().min(0).optional();

export function calibrationRoutes(job: CalibrationJob): Route[] {
  const ofJob = <Input>(one: Omit<Route<Input>, 'output'>): Route =>
    route<Input>({
      ...one,
      output: calibrationJobSchema,
      async handle(input) {
        await one.handle(input);
        return job.view;
      },
    });
  const history = (): object => ({ calibrations: job.history() });
  return [
    ofJob({
      method: 'GET',
      path: '/api/calibration',
      summary: 'The calibration under way, or the last one',
      handle: () => undefined,
    }),
    ofJob({
      method: 'POST',
      path: '/api/calibration/run',
      summary: 'Start a guided calibration or check, or go on with an interrupted one',
      input: runOrderSchema,
      handle: (order) => job.run(order),
    }),
    ofJob({
      method: 'POST',
      path: '/api/calibration/answer',
      summary: 'Say that what the prompt asks for is done, or end a drive early',
      input: answerSchema,
      handle: (answer) => job.answer(answer),
    }),
    ofJob({
      method: 'POST',
      path: '/api/calibration/upload',
      summary: 'Start fitting a file of readings, of up to 3 MiB',
      input: uploadSchema,
      maxBodyBytes: MAX_UPLOAD_BYTES,
      handle: (upload) => job.upload(upload),
    }),
    ofJob({
      method: 'POST',
      path: '/api/calibration/heading',
      summary: "Take the heading that the last calibration found as the mount's",
      handle: () => job.setHeading(),
    }),
    ofJob({
      method: 'DELETE',
      path: '/api/calibration',
      summary: 'Cancel the calibration under way, keeping its readings; or clear the last one',
      handle: () => job.cancel(),
    }),
    route({
      method: 'GET',
      path: '/api/calibrations',
      summary: 'The stored calibrations',
      output: historySchema,
      handle: history,
    }),
    route({
      method: 'PUT',
      path: '/api/calibrations/active',
      summary: 'Accept a calibration, or roll back',
      input: z.strictObject({
        id: z
          .int()
          .min(0)
          .optional()
          .describe('0 for the nominal diode; the one before the active one if left out.'),
      }),
      output: historySchema,
      handle: ({ id }) => job.activate(id).then(history),
    }),
    route({
      method: 'GET',
      path: '/api/calibrations/compare',
      summary: 'What changed between two calibrations; by default the previous and the active one',
      input: z.strictObject({ from: idInQuery, to: idInQuery }),
      output: comparisonSchema,
      handle: ({ from, to }) => job.compare(from, to),
    }),
    route({
      method: 'GET',
      path: '/api/calibrations/advice',
      summary:
        'How much to shorten each rod and which match to fit, by a calibration; by default the active one',
      input: z.strictObject({ id: idInQuery }),
      output: adviceSchema,
      handle: ({ id }) => job.advise(id),
    }),
  ];
}
