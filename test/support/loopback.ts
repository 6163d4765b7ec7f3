import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';

export const LOOPBACK = '127.0.0.1';

/** A TCP server that says the same to every client, as a receiver on a network does. */
export class Broadcaster {
  readonly clients = new Set<Socket>();
  /** How many clients have ever called. */
  calls = 0;
  heard = '';
  port = 0;
  readonly #server = createServer({ noDelay: true }, (client) => {
    this.calls++;
    this.clients.add(client);
    client.on('data', (bytes) => (this.heard += bytes));
    client.on('error', () => {}).on('close', () => this.clients.delete(client));
  });

  /** On a free port at first, and on the same one after {@link stop}. */
  async start() {
    await once(this.#server.listen(this.port, LOOPBACK), 'listening');
    this.port = (this.#server.address() as AddressInfo).port;
    return this;
  }

  send(bytes: Uint8Array | string) {
    for (const client of this.clients) client.write(bytes);
  }

  async stop() {
    for (const client of this.clients) client.destroy();
    await new Promise((resolve) => this.#server.close(resolve));
  }
}

export async function freeTcpPort() {
  const server = await new Broadcaster().start();
  await server.stop();
  return server.port;
}

/** Holds a free UDP port until it is released. */
export async function holdUdpPort() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, LOOPBACK), 'listening');
  const release = () => new Promise<void>((resolve) => socket.close(resolve));
  return { port: socket.address().port, release };
}

/** A UDP socket that answers whoever last wrote to it, as an autopilot or a ground station does. */
export class UdpPeer {
  readonly datagrams: Buffer[] = [];
  readonly senderPorts = new Set<number>();
  #sender?: RemoteInfo;
  readonly #socket = createSocket({ type: 'udp4', recvBufferSize: 2 ** 20 });

  constructor(onData: (bytes: Buffer) => void = () => {}) {
    this.#socket.on('message', (bytes, sender) => {
      this.#sender = sender;
      this.senderPorts.add(sender.port);
      this.datagrams.push(bytes);
      onData(bytes);
    });
  }

  get port() {
    return this.#socket.address().port;
  }

  async start(port = 0) {
    await once(this.#socket.bind(port, LOOPBACK), 'listening');
    return this;
  }

  send(bytes: Uint8Array, port = this.#sender?.port) {
    if (port) this.#socket.send(bytes, port, LOOPBACK);
  }

  readonly stop = () => new Promise<void>((resolve) => this.#socket.close(resolve));
}

export async function freeUdpPort() {
  const { port, release } = await holdUdpPort();
  await release();
  return port;
}

export async function sendUdp(port: number, bytes: Uint8Array | string) {
  const socket = createSocket('udp4');
  await once(socket.bind(0, LOOPBACK), 'listening');
  await new Promise((resolve) => socket.send(bytes, port, LOOPBACK, resolve));
  socket.close();
}
