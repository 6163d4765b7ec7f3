import { once } from 'node:events';
import type * as Ws from 'ws';
import { codeOf, HardwareError, messageOf } from '../../../common/errors.js';
import { lazyPackage } from '../../../common/lazy-package.js';
import type { ByteStream } from '../../../common/serial.js';
import { printable } from '../../../common/text.js';
import { addressText, type Endpoint } from '../endpoint.js';
import { streamOf, unreachable } from './sockets.js';

const ws = lazyPackage('ws') as () => typeof Ws;

/** A fix takes 500 bytes, and the list of a large robot's topics 100 kB. */
const MAX_MESSAGE_BYTES = 2 ** 20;

/** Calls a WebSocket server. Each write is one text message, and each message is one piece of data. */
export async function connectWebSocket(
  endpoint: Endpoint,
  setting: string,
  signal: AbortSignal,
): Promise<ByteStream> {
  const socket = new (ws().WebSocket)(`ws://${addressText(endpoint)}`, {
    maxPayload: MAX_MESSAGE_BYTES,
    perMessageDeflate: false,
    // One message a turn: a flood holds nothing up, and none comes before there is a listener.
    allowSynchronousEvents: false,
  });
  const stream = streamOf(socket, 'message', {
    write: (bytes) => socket.send(bytes, { binary: false }),
    close: () => socket.terminate(),
    explain: (error) =>
      codeOf(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH'
        ? new Error(`a message was over ${MAX_MESSAGE_BYTES / 1024} kB, so check the topic`)
        : error,
  });
  try {
    await once(socket, 'open', { signal });
    return stream;
  } catch (cause) {
    await stream.close();
    if (!/^HPE_|^$/.test(codeOf(cause) ?? '')) throw unreachable(endpoint, setting, cause);
    throw new HardwareError(
      'SOURCE_PROTOCOL',
      `The server at ${addressText(endpoint)} is no WebSocket server (${printable(messageOf(cause))}). ` +
        `Give the port of rosbridge_websocket, usually 9090, in ${setting}.`,
      { cause },
    );
  }
}
