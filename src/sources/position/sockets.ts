import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once, type EventEmitter } from 'node:events';
import { connect } from 'node:net';
import { codeOf, HardwareError, messageOf } from '../../../common/errors.js';
import type { ByteStream } from '../../../common/serial.js';
import { addressText, type Endpoint } from '../endpoint.js';

/** How many of a listening socket's latest senders hear what is written to it. */
const MAX_PEERS = 4;

export const unreachable = (endpoint: Endpoint, setting: string, cause: unknown): HardwareError =>
  new HardwareError(
    'SOURCE_UNREACHABLE',
    `Nothing answers at ${addressText(endpoint)} (${codeOf(cause) ?? messageOf(cause)}). ` +
      `Start the server, check the network, or change ${setting}.`,
    { cause },
  );

/**
 * Calls a TCP server.
 * @param setting what the user would change to call another
 * @param signal gives up the attempt
 */
export async function connectTcp(
  endpoint: Endpoint,
  setting: string,
  signal: AbortSignal,
): Promise<ByteStream> {
  const socket = connect({ host: endpoint.host, port: endpoint.port, noDelay: true });
  const stream = streamOf(socket, 'data', {
    write: (bytes) => socket.write(bytes),
    unsentBytes: () => socket.writableLength,
    close: () => socket.destroy(),
  });
  try {
    await once(socket, 'connect', { signal });
    return stream;
  } catch (cause) {
    await stream.close();
    throw unreachable(endpoint, setting, cause);
  }
}

const udpSocketFor = ({ host }: Endpoint): Socket =>
  createSocket(host.includes(':') ? 'udp6' : 'udp4');

/** Listens for datagrams from any sender, and joins them into a stream. Writes go to the senders. */
export async function listenUdp(
  endpoint: Endpoint,
  setting: string,
  signal: AbortSignal,
): Promise<ByteStream> {
  const socket = udpSocketFor(endpoint);
  let peers: RemoteInfo[] = [];
  socket.on('message', (_, sender) => {
    const others = peers.filter(
      (one) => one.port !== sender.port || one.address !== sender.address,
    );
    if (sender.port > 0) peers = [sender, ...others].slice(0, MAX_PEERS);
  });
  const stream = streamOf(socket, 'message', {
    // A sender that has gone is no fault of the socket.
    write: (bytes) =>
      peers.map(({ port, address }) => socket.send(bytes, port, address, () => null)),
    unsentBytes: () => socket.getSendQueueSize(),
    close: () => socket.close(),
  });
  try {
    const listening = once(socket, 'listening', { signal });
    socket.bind(endpoint.port, endpoint.host);
    await listening;
    return stream;
  } catch (cause) {
    await stream.close();
    const advice =
      codeOf(cause) === 'EADDRINUSE'
        ? 'Close the program that has the port, or have it forward to another'
        : "Name one of this computer's own addresses, not the sender's, and a port above 1023";
    throw new HardwareError(
      'SOURCE_LISTEN',
      `UDP ${addressText(endpoint)} cannot be listened on (${codeOf(cause) ?? messageOf(cause)}). ` +
        `${advice}; see ${setting}.`,
      { cause },
    );
  }
}

/**
 * Sends datagrams to one peer, and hears only that one. Each call looks its name up again, and is from
 * the same local port where it can be, since an autopilot may go on answering the first that it heard.
 */
export function udpCaller(
  endpoint: Endpoint,
  setting: string,
): (signal: AbortSignal) => Promise<ByteStream> {
  let localPort = 0;
  return async (signal) => {
    const socket = udpSocketFor(endpoint);
    const stream = streamOf(socket, 'message', {
      write: (bytes) => socket.send(bytes),
      unsentBytes: () => socket.getSendQueueSize(),
      close: () => socket.close(),
      // The peer is not listening yet.
      explain: (error) => (codeOf(error) === 'ECONNREFUSED' ? undefined : error),
    });
    try {
      const connected = once(socket, 'connect', { signal });
      socket.bind(localPort, () => socket.connect(endpoint.port, endpoint.host));
      await connected;
      localPort = socket.address().port;
      return stream;
    } catch (cause) {
      if (codeOf(cause) === 'EADDRINUSE') localPort = 0;
      await stream.close();
      throw unreachable(endpoint, setting, cause);
    }
  };
}

interface SocketActions extends Pick<ByteStream, 'unsentBytes'> {
  write(bytes: Uint8Array): unknown;
  close(): unknown;
  /** The loss that an error means, if it means one. */
  readonly explain?: (error: Error) => Error | undefined;
}

export function streamOf(
  socket: EventEmitter,
  dataEvent: string,
  actions: SocketActions,
): ByteStream {
  const { unsentBytes, explain = (error: Error): Error | undefined => error } = actions;
  let closing: Promise<void> | undefined;
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const lost = new Promise<Error>((resolve) => {
    // This stays for good: an 'error' with no listener would end the process.
    socket.on('error', (error: Error) => {
      const loss = explain(error);
      if (loss) resolve(loss);
    });
    for (const event of ['end', 'close'])
      socket.on(event, () => {
        if (!closing) resolve(new Error('the other end closed it'));
      });
  });
  return {
    write: (bytes) => {
      if (!closing) actions.write(bytes);
    },
    unsentBytes,
    onData: (listener) => void socket.on(dataEvent, listener),
    onLost: (listener) => void lost.then(listener),
    close: () => {
      if (!closing) actions.close();
      return (closing = closed);
    },
  };
}
