import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import type { LinkStatus } from '../../firmware-bridge/link.js';
import type { Commands } from './arduino-host-main.js';

/** The bridge in a process of its own, whose stdin is /dev/null as under systemd. */
export class ArduinoHost {
  readonly #child = fork(new URL('arduino-host-main.ts', import.meta.url), {
    execArgv: ['--import', 'tsx'],
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  readonly #exit = once(this.#child, 'exit');
  readonly #events = new EventEmitter();
  readonly #unseen: LinkStatus[] = [];
  #printed = '';

  constructor() {
    for (const stream of [this.#child.stdout!, this.#child.stderr!]) {
      stream.on('data', (text) => (this.#printed += text));
    }
    this.#child.on('message', (message: { status?: LinkStatus }) => {
      if (message.status) this.#unseen.push(message.status);
      this.#events.emit(message.status ? 'status' : 'reply', message);
    });
  }

  /** One call at a time. */
  async call<Name extends keyof Commands>(name: Name, ...args: Parameters<Commands[Name]>) {
    this.#child.send({ name, args });
    const { result, error } = await this.#next('reply');
    if (error) throw Object.assign(new Error(), error);
    return result as Awaited<ReturnType<Commands[Name]>>;
  }

  /** The link's changes of state, one a call, in order. */
  async nextStatus() {
    if (this.#unseen.length === 0) await this.#next('status');
    return this.#unseen.shift()!;
  }

  /** Closes the board, and waits for the process to end because it has nothing left to do. */
  async finish() {
    const leftovers = await this.call('close');
    this.#child.disconnect();
    const [status] = await this.#exit;
    return { ...leftovers, status, printed: this.#printed };
  }

  kill() {
    this.#child.kill('SIGKILL');
  }

  async #next(event: string) {
    const died = this.#exit.then(([status]) => {
      throw new Error(`The host ended early, with status ${status}.\n${this.#printed}`);
    });
    const [message] = await Promise.race([once(this.#events, event), died]);
    return message;
  }
}
