import { createServer, type Server, type Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { quoted } from '../../common/text.js';
import { TokenBucket } from '../../common/token-bucket.js';
import { isLoopback, networkTest } from './access.js';
import { replyTo, type Rotator } from './rotctld-protocol.js';

const MAX_CLIENTS = 32;
const MAX_LINE_LENGTH = 256;
/** A client this far behind has stopped reading. */
const MAX_UNSENT_BYTES = 2 ** 16;
const [BURST, LINES_A_SECOND] = [2000, 200];
const KEEP_ALIVE_MS = 30_000;

/** Lets Hamlib's clients steer the beam like any rotator. It has no authentication. */
export class RotctldServer {
  readonly server: Server;
  readonly #sockets = new Set<Socket>();

  /** @param allowed the addresses and networks that may connect, besides loopback */
  constructor(
    private readonly rotator: Rotator,
    allowed: readonly string[],
  ) {
    const isAllowed = networkTest(allowed);
    const options = {
      allowHalfOpen: true,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_MS,
    };
    this.server = createServer(options, (socket) => {
      const address = socket.remoteAddress ?? '';
      socket.on('error', () => undefined);
      if (!isLoopback(address) && !isAllowed(address)) {
        rotator.onRefusal(
          `rotctld refused ${address}. To let it steer, name it with --rotctld-allow.`,
        );
        return void socket.destroy();
      }
      this.#sockets.add(socket);
      socket.on('close', () => this.#sockets.delete(socket));
      this.#serve(socket).then(
        () => socket.destroySoon(),
        () => socket.destroy(),
      );
    });
    this.server.maxConnections = MAX_CLIENTS;
  }

  get clientCount(): number {
    return this.#sockets.size;
  }

  close(): void {
    this.server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  /** A line at a time, so that a client that sends too fast only waits. */
  async #serve(socket: Socket): Promise<void> {
    const bucket = new TokenBucket(BURST, LINES_A_SECOND);
    const answer = async (line: string): Promise<boolean> => {
      while (!bucket.take(performance.now())) await delay(1000 / LINES_A_SECOND);
      const reply =
        this.#isTooLong(line) || socket.destroyed ? undefined : await replyTo(line, this.rotator);
      if (socket.writableLength > MAX_UNSENT_BYTES) socket.destroy();
      // In one write, since gpredict reads only once.
      else if (reply) socket.write(reply);
      await nextTurn();
      return reply !== undefined;
    };
    let rest = '';
    for await (const text of socket.setEncoding('latin1').iterator({ destroyOnReturn: false })) {
      const lines = (rest + String(text)).split(/[\r\n\0]+/);
      rest = lines.pop() ?? '';
      for (const line of lines) if (!(await answer(line))) return;
      if (this.#isTooLong(rest)) return;
    }
    // A line that the connection's end cut short may have lost digits, so it is not obeyed.
    if (rest.trim() !== '')
      this.rotator.onRefusal(`rotctld refused ${quoted(rest)}. End each command with a line feed.`);
  }

  #isTooLong(line: string): boolean {
    if (line.length <= MAX_LINE_LENGTH) return false;
    this.rotator.onRefusal(`rotctld hung up on a line of over ${MAX_LINE_LENGTH} characters.`);
    return true;
  }
}
