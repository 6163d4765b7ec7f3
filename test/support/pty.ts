import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';

/** A pseudo-terminal that the product opens as a serial port, with the test at its far end. */
export class Pty {
  /** Makes `path` a link to a new terminal. Once that is closed, the same path can be used again. */
  static async open(path: string, onData: (bytes: Buffer) => void): Promise<Pty> {
    const socat = spawn('socat', ['-d', '-d', `pty,raw,echo=0,link=${path}`, 'stdio']);
    socat.stdout.on('data', onData);
    // Bytes written as the terminal goes away are lost, as on a pulled cable.
    socat.stdin.on('error', () => {});
    await new Promise<void>((resolve, reject) => {
      let log = '';
      socat.stderr.on('data', (text) => {
        log += text;
        if (log.includes('starting data transfer loop')) resolve();
      });
      socat.on('error', (cause) => {
        reject(new Error('socat did not start. Install the Debian package socat.', { cause }));
      });
      socat.on('close', () => reject(new Error(`socat made no terminal at ${path}:\n${log}`)));
    });
    return new Pty(path, socat);
  }

  private constructor(
    readonly path: string,
    private readonly socat: ChildProcessWithoutNullStreams,
  ) {}

  write(bytes: Uint8Array | string) {
    this.socat.stdin.write(bytes);
  }

  /** Hangs up on whoever has the port open, and removes its path, as unplugging does. */
  async close() {
    if (this.socat.exitCode !== null || this.socat.signalCode !== null) return;
    this.socat.kill('SIGKILL');
    await once(this.socat, 'close');
    rmSync(this.path, { force: true });
  }
}
