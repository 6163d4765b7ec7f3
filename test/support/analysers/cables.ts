import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import type { ByteStream } from '../../../common/serial.js';
import { Pty } from '../pty.js';
import type { Instrument } from './instrument.js';

/** What lies between an instrument and the host, and the faults a test can give it. */
abstract class Cable {
  /** Replies arrive in pieces of at most this size. */
  pieceBytes = Infinity;
  /** Changes each reply on its way; an empty result is silence. */
  tamper = (reply: Buffer): Buffer => reply;
  #sending = Promise.resolve();

  constructor(readonly instrument: Instrument) {}

  /** Changes only the next reply. */
  tamperOnce(change: (reply: Buffer) => Buffer) {
    const before = this.tamper;
    this.tamper = (reply) => {
      this.tamper = before;
      return change(reply);
    };
  }

  fallSilent() {
    this.tamper = () => Buffer.alloc(0);
  }

  /** Sends bytes to the host, after any that are still on their way. */
  send(bytes: Buffer) {
    const size = Math.min(this.pieceBytes, bytes.length);
    this.#sending = this.#sending.then(async () => {
      for (let at = 0; at < bytes.length; at += size)
        await this.deliver(bytes.subarray(at, at + size));
    });
  }

  protected fromHost(bytes: Uint8Array) {
    const reply = this.instrument.receive(bytes);
    if (reply.length > 0) this.send(this.tamper(reply));
  }

  protected abstract deliver(piece: Buffer): Promise<unknown>;
  abstract unplug(): Promise<void>;
}

/** An instrument behind a stream in this process. */
export class MemoryCable extends Cable implements ByteStream {
  isClosed = false;
  #onData?: (bytes: Uint8Array) => void;
  #onLost?: (cause: Error) => void;

  write = (bytes: Uint8Array) => this.fromHost(bytes);
  onData = (listener: (bytes: Uint8Array) => void) => void (this.#onData = listener);
  onLost = (listener: (cause: Error) => void) => void (this.#onLost = listener);
  close = async () => void (this.isClosed = true);

  async unplug() {
    this.fallSilent();
    await nextTurn();
    this.#onLost?.(new Error('the port closed'));
  }

  protected async deliver(piece: Buffer) {
    this.#onData?.(piece);
  }
}

/**
 * An instrument behind a real pseudo-terminal. It runs on this process's event loop, so start a
 * program that talks to it with `spawn` or `execFile`, never with their synchronous forms.
 */
export class PtyCable extends Cable {
  #pty?: Pty;

  static async plugIn(path: string, instrument: Instrument) {
    const cable = new PtyCable(instrument);
    cable.#pty = await Pty.open(path, (bytes) => cable.fromHost(bytes));
    return cable;
  }

  async unplug() {
    await this.#pty?.close();
  }

  protected deliver(piece: Buffer) {
    this.#pty?.write(piece);
    // Without a pause the kernel would join the pieces again.
    return delay(1);
  }
}
