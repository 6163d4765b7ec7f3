import type { Clock } from '../../common/clock.js';
import { waitOut } from '../../common/deadline.js';
import { HardwareError } from '../../common/errors.js';
import type { ByteStream } from '../../common/serial.js';
import { printable } from '../../common/text.js';
import { garbled } from './retry.js';

/** Ten times the longest reply. Older bytes are dropped. */
export const MAX_BUFFERED_BYTES = 2 ** 16;

/** Finds the reply among the bytes so far; undefined until it is whole. It must not throw. */
export type ReplyFinder<T> = (received: Buffer) => T | undefined;

export interface LinkSetup {
  readonly path: string;
  readonly clock: Clock;
  /** How long a reply may take. */
  readonly timeoutMs: number;
}

/** Requests and replies on a serial port, one at a time, each with a deadline. */
export class Link {
  /** For messages. */
  readonly path: string;
  #received = Buffer.alloc(0);
  #loss?: Error;
  #onChange?: () => void;

  constructor(
    private readonly stream: ByteStream,
    private readonly setup: LinkSetup,
  ) {
    this.path = printable(setup.path);
    stream.onData((bytes) => {
      this.#received = Buffer.concat([this.#received, bytes]).subarray(-MAX_BUFFERED_BYTES);
      this.#onChange?.();
    });
    stream.onLost((cause) => {
      this.#loss = cause;
      this.#onChange?.();
    });
  }

  /** Bytes that never make a reply are worth a retry; silence is not. */
  async ask<T>(
    request: Uint8Array,
    find: ReplyFinder<T>,
    limitMs = this.setup.timeoutMs,
  ): Promise<T> {
    const received = await this.exchange(request, (bytes) => find(bytes) !== undefined, limitMs);
    const reply = find(received);
    if (reply !== undefined) return reply;
    if (received.length > 0) throw garbled('an incomplete or damaged reply');
    throw new HardwareError(
      'ANALYSER_SILENT',
      `The analyser on ${this.path} gave no answer in ${limitMs / 1000} s. ` +
        'Check its USB cable and battery, and switch it off and on.',
    );
  }

  /** Sends the request, and returns what arrives from then until it is enough or time is up. */
  async exchange(
    request: Uint8Array,
    isEnough: (received: Buffer) => boolean,
    limitMs: number,
  ): Promise<Buffer> {
    this.#throwIfLost();
    const over = new AbortController();
    this.#received = Buffer.alloc(0);
    this.#onChange = (): void => {
      if (this.#loss || isEnough(this.#received)) over.abort();
    };
    this.stream.write(request);
    await waitOut(this.setup.clock, limitMs, over.signal);
    this.#onChange = undefined;
    this.#throwIfLost();
    return this.#received;
  }

  close(): Promise<void> {
    return this.stream.close();
  }

  #throwIfLost(): void {
    if (!this.#loss) return;
    throw new HardwareError(
      'ANALYSER_UNPLUGGED',
      `The analyser on ${this.path} was unplugged or switched off. Connect it and start again.`,
      { cause: this.#loss },
    );
  }
}
