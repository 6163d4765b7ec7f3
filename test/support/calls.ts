import { request, type OutgoingHttpHeaders } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';

/** One request on loopback. Unlike fetch, it may set Host and Origin. */
export function call(
  port: number,
  method: string,
  path: string,
  body?: unknown,
  headers: OutgoingHttpHeaders = {},
) {
  const sent = typeof body === 'string' ? body : JSON.stringify(body);
  const all = { ...(body !== undefined && { 'content-type': 'application/json' }), ...headers };
  return new Promise<{ status: number; text: string; json: ReturnType<typeof JSON.parse> }>(
    (resolve, reject) => {
      request({ host: '127.0.0.1', port, method, path, headers: all }, async (response) => {
        const content = await text(response);
        const isJson = response.headers['content-type']?.includes('json');
        resolve({
          status: response.statusCode ?? 0,
          text: content,
          json: isJson ? JSON.parse(content) : undefined,
        });
      })
        .on('error', reject)
        .end(sent);
    },
  );
}

/** Requests that must succeed, by method. */
export function apiAt(port: number, headers?: OutgoingHttpHeaders) {
  const by = (method: string) => async (path: string, body?: unknown) => {
    const answer = await call(port, method, `/api/${path}`, body, headers);
    if (answer.status !== 200)
      throw new Error(`${method} ${path}: ${answer.status} ${answer.text}`);
    return answer.json;
  };
  return { get: by('GET'), put: by('PUT'), post: by('POST'), delete: by('DELETE') };
}

/** Sends text to a TCP port, and gives all that comes back before it closes. */
export const converse = (port: number, sent: string) => text(connect(port, '127.0.0.1').end(sent));
