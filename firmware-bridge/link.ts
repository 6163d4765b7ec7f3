import { BackOff } from '../common/back-off.js';
import { slept } from '../common/deadline.js';
import { HardwareError, messageOf } from '../common/errors.js';
import type { Connection, Surroundings } from './connection.js';
import type { Dialler } from './dialler.js';

export type LinkStatus =
  | { readonly state: 'connected'; readonly path: string }
  | { readonly state: 'lost'; readonly path: string; readonly reason: string };

export interface LinkSurroundings extends Surroundings {
  /** Told of each connection and each loss. It must not throw. */
  readonly onStatus?: (status: LinkStatus) => void;
}

/** Keeps a connection to one Arduino alive, and lends it to one job at a time. */
export class Link {
  #connection: Connection;
  /** Why the latest attempt to reconnect failed. */
  #obstacle: unknown;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #closing = new AbortController();
  readonly #keeping: Promise<void>;

  static async open(dialler: Dialler, surroundings: LinkSurroundings): Promise<Link> {
    return new Link(await dialler.dial(new AbortController().signal), dialler, surroundings);
  }

  private constructor(
    connection: Connection,
    private readonly dialler: Dialler,
    private readonly surroundings: LinkSurroundings,
  ) {
    this.#connection = connection;
    this.#keeping = this.#keep();
  }

  get path(): string {
    return this.#connection.path;
  }

  get label(): string {
    return `the Arduino on ${this.path}`;
  }

  /** Runs jobs in the order given. While the Arduino is gone they fail at once, and are not kept. */
  run<T>(job: (connection: Connection) => Promise<T>): Promise<T> {
    const result = this.#queue.then(() => {
      this.#closing.signal.throwIfAborted();
      if (this.#connection.ended.aborted) throw this.#absence();
      return job(this.#connection);
    });
    this.#queue = result.catch(() => null);
    return result;
  }

  async close(): Promise<void> {
    const reason = new HardwareError(
      'ARDUINO_CLOSED',
      `The link to ${this.label} has been closed. Open the board again.`,
    );
    this.#closing.abort(reason);
    await Promise.all([this.#connection.close(reason), this.#keeping]);
  }

  async #keep(): Promise<void> {
    const { onStatus } = this.surroundings;
    const closing = this.#closing.signal;
    do {
      onStatus?.({ state: 'connected', path: this.path });
      await this.#beat();
      const reason: unknown = this.#connection.ended.reason;
      if (!closing.aborted)
        onStatus?.({ state: 'lost', path: this.path, reason: messageOf(reason) });
      await this.#connection.close(reason);
    } while (await this.#reconnect());
  }

  /** Returns when the connection has ended. A pulled cable may show only as a missed answer. */
  async #beat(): Promise<void> {
    const { clock, timing } = this.surroundings;
    while (await slept(clock, timing.heartbeatMs, this.#connection.ended)) {
      await this.run((connection) => connection.exchange()).catch(() => null);
    }
  }

  /** @returns false if the link was closed first */
  async #reconnect(): Promise<boolean> {
    const { clock, timing } = this.surroundings;
    const closing = this.#closing.signal;
    const backOff = new BackOff(clock, timing);
    while (await backOff.pause(closing)) {
      try {
        this.#connection = await this.dialler.dial(closing);
        this.#obstacle = undefined;
        if (!closing.aborted) return true;
        await this.#connection.close(closing.reason);
      } catch (error) {
        this.#obstacle = error;
      }
    }
    return false;
  }

  #absence(): HardwareError {
    const cause: unknown = this.#obstacle ?? this.#connection.ended.reason;
    const preface = this.#obstacle ? `The Arduino on ${this.path} is not back yet. ` : '';
    return new HardwareError('ARDUINO_LOST', preface + messageOf(cause), { cause });
  }
}
