import * as z from 'zod';
import { answerSchema, runOrderSchema, uploadSchema, type Desk } from '../station/live/desk.js';
import { comparisonSchema, deskSchema, historySchema } from './answers.js';
import { route, type Route } from './route.js';

/** Of 3 MiB, in base 64. */
const MOST_UPLOAD_BYTES = 4 * 2 ** 20 + 2 ** 12;

const idInQuery = z.coerce.number<string>().int().min(0).optional();

export function calibrationRoutes(desk: Desk): Route[] {
  const job = <Input>(one: Omit<Route<Input>, 'output'>): Route =>
    route<Input>({
      ...one,
      output: deskSchema,
      async handle(input) {
        await one.handle(input);
        return desk.view;
      },
    });
  const history = (): object => ({ calibrations: desk.history() });
  return [
    job({
      method: 'GET',
      path: '/api/calibration',
      summary: 'The calibration under way, or the last one',
      handle: () => undefined,
    }),
    job({
      method: 'POST',
      path: '/api/calibration/run',
      summary: 'Start a guided calibration or check, or go on with an interrupted one',
      input: runOrderSchema,
      handle: (order) => desk.run(order),
    }),
    job({
      method: 'POST',
      path: '/api/calibration/answer',
      summary: 'Say that what the prompt asks for is done',
      input: answerSchema,
      handle: (answer) => desk.answer(answer),
    }),
    job({
      method: 'POST',
      path: '/api/calibration/upload',
      summary: 'Start fitting a file of readings, of up to 3 MiB',
      input: uploadSchema,
      mostBodyBytes: MOST_UPLOAD_BYTES,
      handle: (upload) => desk.upload(upload),
    }),
    job({
      method: 'DELETE',
      path: '/api/calibration',
      summary: 'Cancel the calibration under way, keeping its readings; or clear the last one',
      handle: () => desk.cancel(),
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
      handle: ({ id }) => desk.activate(id).then(history),
    }),
    route({
      method: 'GET',
      path: '/api/calibrations/compare',
      summary: 'What changed between two calibrations; by default the previous and the active one',
      input: z.strictObject({ from: idInQuery, to: idInQuery }),
      output: comparisonSchema,
      handle: ({ from, to }) => desk.compare(from, to),
    }),
  ];
}
