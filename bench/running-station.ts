import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { call } from '../test/support/calls.js';
import { PROGRAM } from './measure.js';

/** The built program, serving on free loopback ports. */
export class RunningStation {
  private constructor(
    private readonly child: ChildProcess,
    readonly port: number,
    readonly rotctldPort: number,
  ) {}

  static async start(
    home: string,
    flags: readonly string[] = [],
    env: NodeJS.ProcessEnv = {},
  ): Promise<RunningStation> {
    const args = [
      PROGRAM,
      'serve',
      '--json',
      '--port',
      '0',
      '--rotctld-port',
      '0',
      '--home',
      home,
      ...flags,
    ];
    const child = spawn(process.execPath, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    process.once('exit', () => child.kill());
    const [line] = (await once(child.stdout, 'data')) as [Buffer];
    const { port, rotctldPort } = JSON.parse(String(line)) as { port: number; rotctldPort: number };
    return new RunningStation(child, port, rotctldPort);
  }

  async metric(name: string): Promise<number> {
    const { text } = await call(this.port, 'GET', '/metrics');
    return Number(new RegExp(`^espar_${name} (.*)$`, 'm').exec(text)?.[1]);
  }

  async residentMb(): Promise<number> {
    return (await this.metric('resident_memory_bytes')) / 2 ** 20;
  }

  async stop(): Promise<void> {
    this.child.kill();
    await once(this.child, 'exit');
  }
}
