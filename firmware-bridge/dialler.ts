import { within } from '../common/deadline.js';
import { HardwareError } from '../common/errors.js';
import type { ByteStream, SerialLister, SerialOpener, SerialPortInfo } from '../common/serial.js';
import { Connection, type Surroundings } from './connection.js';
import { findPort } from './find-port.js';
import { BAUD_RATE, PORT_SETTING } from './settings.js';

export interface SerialAccess {
  readonly openPort: SerialOpener;
  readonly listPorts: SerialLister;
}

/** Makes connections to one Arduino: that on the given path, or else the one it first finds. */
export class Dialler {
  #found: SerialPortInfo | undefined;

  constructor(
    private readonly path: string | undefined,
    private readonly serial: SerialAccess,
    private readonly surroundings: Surroundings,
  ) {}

  /** A started connection. After a failure, or once `signal` aborts, the port is closed again. */
  async dial(signal: AbortSignal): Promise<Connection> {
    const path = this.path ?? (await this.#find(signal));
    const connection = new Connection(path, await this.#open(path, signal), this.surroundings);
    const cancel = (): void => void connection.close(signal.reason);
    signal.addEventListener('abort', cancel);
    try {
      signal.throwIfAborted();
      await connection.start();
      return connection;
    } catch (error) {
      await connection.close(error);
      throw error;
    } finally {
      signal.removeEventListener('abort', cancel);
    }
  }

  async #find(signal: AbortSignal): Promise<string> {
    const listing = this.serial.listPorts(PORT_SETTING);
    const ports = await this.#bounded(listing, 'Listing the serial ports', signal);
    this.#found = findPort(ports, this.#found);
    return this.#found.path;
  }

  async #open(path: string, signal: AbortSignal): Promise<ByteStream> {
    const opening = this.serial.openPort({ path, baudRate: BAUD_RATE, setting: PORT_SETTING });
    try {
      return await this.#bounded(opening, `Opening ${path}`, signal);
    } catch (error) {
      // A port that opens after all would stay locked, and keep the process alive.
      opening.then((stream) => stream.close()).catch(() => null);
      throw error;
    }
  }

  #bounded<T>(work: Promise<T>, task: string, signal: AbortSignal): Promise<T> {
    const { clock, timing } = this.surroundings;
    const late = (): Error =>
      new HardwareError(
        'SERIAL_STUCK',
        `${task} took over ${timing.portMs / 1000} s. ` +
          `Unplug the Arduino and plug it in again, or change ${PORT_SETTING}.`,
      );
    return within(work, { clock, limitMs: timing.portMs, late, signal });
  }
}
