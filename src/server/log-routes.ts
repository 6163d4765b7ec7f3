import { Readable } from 'node:stream';
import * as z from 'zod';
import { BusyError } from '../../common/errors.js';
import type { Home } from '../home/home.js';
import { EXPORTS } from '../tasks/log/export.js';
import { checkSpan, listLogs, openLog, outingSchema, type LogReader } from '../tasks/log/reader.js';
import { timelineOf, timelineSchema } from '../tasks/log/timeline.js';
import { Download, route, type Route } from './route.js';

/** Each takes its turn beside the steering, and holds a file in memory. */
const MAX_READERS = 4;

const seconds = z.coerce.number<string>().min(0).optional();
const partSchema = z.strictObject({
  id: z.string().regex(/^(\d{1,9}|last)$/, 'must be the id of a log, or "last"'),
  fromS: seconds.describe("From the outing's start."),
  toS: seconds,
});

export function logRoutes(home: Home): Route[] {
  let readerCount = 0;
  const admit = (closed?: AbortSignal): void => {
    if (readerCount >= MAX_READERS)
      throw new BusyError('BUSY', `${MAX_READERS} logs are being read already. Try again shortly.`);
    if (!closed || closed.aborted) return;
    readerCount++;
    closed.addEventListener('abort', () => readerCount--);
  };
  const open = async (
    part: z.infer<typeof partSchema>,
    closed?: AbortSignal,
  ): Promise<LogReader> => {
    admit(closed);
    const log = await openLog(home, part.id);
    checkSpan(log, part);
    return log;
  };
  return [
    route({
      method: 'GET',
      path: '/api/logs',
      summary: 'The logged outings, oldest first',
      input: z.strictObject({
        last: z.coerce
          .number<string>()
          .int()
          .min(1)
          .optional()
          .describe('Only the latest so many.'),
      }),
      output: z.object({ logs: z.array(outingSchema) }),
      async handle({ last }, _, closed) {
        admit(closed?.());
        return { logs: await listLogs(home, last) };
      },
    }),
    route({
      method: 'GET',
      path: '/api/logs/timeline',
      summary: "An outing's levels, beams, positions and alerts, thinned so that dead spots stay",
      input: partSchema,
      output: timelineSchema,
      handle: async (part, _, closed) => timelineOf(await open(part, closed?.()), part, closed?.()),
    }),
    ...Object.entries(EXPORTS).map(([format, { mediaType, bytesOf }]) =>
      route({
        method: 'GET',
        path: `/api/logs/export.${format}`,
        summary: `An outing as ${format.toUpperCase()}`,
        input: partSchema,
        output: mediaType,
        async handle(part, _, closed) {
          const log = await open(part, closed?.());
          const body = Readable.from(bytesOf(log, part), { objectMode: false });
          return new Download(`espar-log-${log.summary.id}.${format}`, body);
        },
      }),
    ),
  ];
}
