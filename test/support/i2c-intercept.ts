import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BoardProfile, I2cProfile } from '../../boards/profile.js';
import { Circuit } from './chips/circuit.js';

const ERRNO = {
  ENOENT: 2,
  EIO: 5,
  ENXIO: 6,
  EACCES: 13,
  EBUSY: 16,
  ENODEV: 19,
  EOPNOTSUPP: 95,
  ETIMEDOUT: 110,
  EREMOTEIO: 121,
};
export type Errno = keyof typeof ERRNO;

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/**
 * A profile's chips on a Linux I²C bus, for child processes that use the real i2c-bus addon. The
 * chips live in this process, so they keep their state from one child to the next, and a child
 * must be started asynchronously: under `spawnSync` nothing could answer it.
 */
export class I2cIntercept {
  /** The chips, the frames that they saw and the volts at the diodes. */
  circuit!: Circuit;
  /** Fails every attempt to open the device. */
  openError: Errno | undefined;
  /** Fails every attempt to choose an address. */
  addressError: Errno | undefined;
  /** Asked before each read or write, with its number. It may also reset the circuit. */
  faultAt!: (transfer: number) => Errno | undefined;
  transfers = 0;
  /** Whether the adapter can join a write to a read. */
  hasRepeatedStart = true;
  repeatedStarts = 0;

  readonly #folder = mkdtempSync(join(tmpdir(), 'espar-i2c-'));
  readonly #server = createServer((socket) => this.#serve(socket));
  /** What to add to a child's environment. */
  readonly env = {
    LD_PRELOAD: join(this.#folder, 'intercept.so'),
    I2C_INTERCEPT: join(this.#folder, 'bus'),
  };

  static async start(profile: BoardProfile, elementCount = 7) {
    const intercept = new I2cIntercept();
    intercept.wire(profile, elementCount);
    compile(intercept.env.LD_PRELOAD);
    await once(intercept.#server.listen(intercept.env.I2C_INTERCEPT), 'listening');
    return intercept;
  }

  /** Starts afresh with this profile's chips, just powered up, and no faults. */
  wire(profile: BoardProfile, elementCount = 7) {
    this.circuit = new Circuit(profile as I2cProfile, elementCount);
    this.openError = this.addressError = undefined;
    this.faultAt = () => undefined;
    this.transfers = this.repeatedStarts = 0;
    this.hasRepeatedStart = true;
  }

  /** Runs Node with these arguments on the intercepted bus. */
  node(args: readonly string[], env: NodeJS.ProcessEnv = {}) {
    return new Promise<Outcome>((resolve) => {
      const options = { env: { ...process.env, ...this.env, ...env } };
      const child = execFile(process.execPath, args, options, (_, stdout, stderr) =>
        resolve({ status: child.exitCode, stdout, stderr }),
      );
    });
  }

  async close() {
    await once(this.#server.close(), 'close');
    rmSync(this.#folder, { recursive: true });
  }

  #serve(socket: Socket) {
    // A child waits for each reply, so each chunk is one whole request.
    socket.on('data', ([operation, address, length, ...bytes]: Buffer) => {
      const reply = this.#answer(String.fromCharCode(operation), address, length, bytes);
      socket.write(Uint8Array.from(typeof reply === 'string' ? [ERRNO[reply]] : [0, ...reply]));
    });
    // A child may be killed in the middle of a transfer.
    socket.on('error', () => socket.destroy());
  }

  #answer(operation: string, address: number, length: number, bytes: number[]): Errno | number[] {
    if (operation === 'o') {
      const { bus } = this.circuit.profile;
      const exists = bus.kind === 'i2c' && bus.device === String.fromCharCode(...bytes);
      return this.openError ?? (exists ? [] : 'ENOENT');
    }
    if (operation === 'a') return this.addressError ?? [];
    if (operation === 's' && !this.hasRepeatedStart) return 'EOPNOTSUPP';
    if (operation === 's') this.repeatedStarts++;
    const fault = this.faultAt(this.transfers++);
    if (fault) return fault;
    if (operation === 'r') return this.circuit.read(address, length) ?? 'EREMOTEIO';
    return this.circuit.write(address, bytes) ? [] : 'EREMOTEIO';
  }
}

function compile(library: string) {
  const source = fileURLToPath(new URL('i2c-intercept.c', import.meta.url));
  const flags = ['-shared', '-fPIC', '-Wall', '-o', library, source, '-ldl'];
  const { error, status, stderr } = spawnSync('cc', flags, { encoding: 'utf8' });
  if (!error && status === 0) return;
  throw new Error(
    `The I²C intercept did not compile. Install the Debian package build-essential.\n${error ?? stderr}`,
  );
}
