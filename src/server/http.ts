import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { fastify, type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import { BusyError, EsparError, HardwareError, InputError } from '../../common/errors.js';
import { parseJsonObject } from '../../common/json.js';
import { parseInput } from '../../common/schema.js';
import { expectationSchema, EXPECTS_HEADER, type Expectation } from '../station/requests.js';
import type { Access, Refusal } from './access.js';
import { MAX_STREAMS, type EventStream } from './events.js';
import { openApiDocument } from './openapi.js';
import { Download, hasBody, route, type Route } from './route.js';
import { Unwell } from './watching-routes.js';

const MAX_BODY_BYTES = 2 ** 14;
const MAX_CONNECTIONS = 256;
/** For a whole request to arrive, an upload over a poor link included. */
const REQUEST_MS = 60_000;
const HEADERS_MS = 10_000;
/** A download that nobody has read from for this long is ended. */
const DOWNLOAD_IDLE_MS = 60_000;
const EVENTS_PATH = '/api/events';
const PAGE_FOLDER = fileURLToPath(new URL('./web', import.meta.url));

const SAFETY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-cache',
};

const FRAMEWORK_MESSAGES: Partial<Record<number, [code: string, message: string]>> = {
  400: [
    'JSON_SYNTAX',
    'The body is not valid JSON. Look for a missing or extra comma, quote or bracket.',
  ],
  413: ['TOO_LARGE', 'The body is over the limit: 16 kB, or 3 MiB for an uploaded file.'],
  415: ['MEDIA_TYPE', 'The body must be JSON. Send it with "Content-Type: application/json".'],
};

function refusalFor(error: FastifyError | EsparError): Refusal {
  const { code, message } = error;
  if (error instanceof EsparError) {
    const status =
      error instanceof InputError
        ? 400
        : error instanceof BusyError
          ? 409
          : error instanceof HardwareError
            ? 503
            : 422;
    return { status, code, message };
  }
  const { statusCode: status = 500 } = error;
  const known =
    FRAMEWORK_MESSAGES[status] ??
    (status < 500
      ? ['REQUEST', message]
      : ['UNEXPECTED', "It failed; the station's log says why."]);
  return { status, code: known[0], message: known[1] };
}

const refuse = (reply: FastifyReply, { status, code, message }: Refusal): FastifyReply =>
  reply
    .code(status)
    .headers(
      status === 401
        ? { 'www-authenticate': 'Bearer' }
        : status === 429
          ? { 'retry-after': '1' }
          : {},
    )
    .type('application/json')
    .send({ error: { code, message } });

function untilClosed({ raw }: FastifyReply): AbortSignal {
  const closed = new AbortController();
  if (raw.destroyed) closed.abort();
  else raw.once('close', () => closed.abort());
  return closed.signal;
}

function sendFile(reply: FastifyReply, { name, body }: Download): FastifyReply {
  reply.raw.setTimeout(DOWNLOAD_IDLE_MS, () => reply.raw.destroy());
  return reply.header('content-disposition', `attachment; filename="${name}"`).send(body);
}

export function httpServer(
  apiRoutes: readonly Route[],
  events: EventStream,
  access: Access,
  log: Logger,
  expect: (expectation: Expectation) => Promise<void>,
): FastifyInstance {
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_MS,
    forceCloseConnections: true,
    http: { headersTimeout: HEADERS_MS, connectionsCheckingInterval: HEADERS_MS / 2 },
  });
  app.server.maxConnections = MAX_CONNECTIONS;

  const stream = route({
    method: 'GET',
    path: EVENTS_PATH,
    summary: 'Server-sent events: state, record and calibration',
    output: 'text/event-stream',
    handle: () => undefined,
  });
  const document = route({
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'This document',
    output: 'application/json',
    isOpen: true,
    handle: () => JSON.stringify(openApiDocument(routes)),
  });
  const routes: readonly Route[] = [...apiRoutes, stream, document];
  // By the route that was matched, since one path has many spellings. The page itself is no secret.
  const guarded = new Set(routes.filter(({ isOpen }) => !isOpen).map(({ path }) => path));

  app.addHook('onRequest', (request, reply, done) => {
    const isOpen = !guarded.has(request.routeOptions.url ?? '');
    const refusal = access.refusal(
      request.headers,
      request.socket.remoteAddress ?? '',
      isOpen,
      performance.now(),
    );
    reply.headers(SAFETY_HEADERS);
    if (refusal) refuse(reply, refusal);
    else done();
  });
  app.setErrorHandler<FastifyError>((error, request, reply) => {
    const refusal = refusalFor(error);
    if (refusal.status === 500)
      log.error({ err: error, route: request.routeOptions.url }, 'A request failed.');
    return refuse(reply, refusal);
  });
  app.setNotFoundHandler((_, reply) =>
    refuse(reply, {
      status: 404,
      code: 'NOT_FOUND',
      message: 'There is no such route. /api/openapi.json lists them.',
    }),
  );
  // A form can post plain text from any site, so only JSON is read. An empty body counts as {}.
  app.removeAllContentTypeParsers();
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser<string>(
    'application/json',
    { parseAs: 'string' },
    (request, text, done) => {
      void parseJson(request, text || '{}', done);
    },
  );

  for (const one of routes.filter((each) => each !== stream)) {
    app.route({
      method: one.method,
      url: one.path,
      bodyLimit: one.maxBodyBytes,
      async handler({ body = {}, query, headers }, reply) {
        const input =
          one.input &&
          (hasBody(one)
            ? parseInput(one.input, body, 'The body')
            : parseInput(one.input, { ...(query as object) }, 'The query'));
        const expects = headers[EXPECTS_HEADER];
        if (expects && !one.isOpen) {
          const header = { name: EXPECTS_HEADER, text: String(expects) };
          await expect(parseInput(expectationSchema, parseJsonObject(header), header.name));
        }
        const answer: unknown = await one.handle(input, Boolean(expects), () => untilClosed(reply));
        if (typeof one.output === 'string') reply.type(one.output);
        if (answer instanceof Download) return sendFile(reply, answer);
        return answer instanceof Unwell ? reply.code(503).send(answer.body) : reply.send(answer);
      },
    });
  }
  app.get(EVENTS_PATH, { exposeHeadRoute: false }, (_, reply) => {
    if (events.clientCount >= MAX_STREAMS) {
      refuse(reply, {
        status: 429,
        code: 'TOO_MANY',
        message: `There are ${MAX_STREAMS} event streams open already. Close one.`,
      });
      return;
    }
    reply.hijack();
    reply.raw.writeHead(200, { ...SAFETY_HEADERS, 'content-type': 'text/event-stream' });
    events.add(reply.raw);
  });
  void app.register(fastifyStatic, { root: PAGE_FOLDER, preCompressed: true, cacheControl: false });
  return app;
}
