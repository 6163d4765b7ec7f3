import { createInterface, type Interface } from 'node:readline';
import { InvalidArgumentError } from 'commander';
import { EsparError, InputError } from '../../common/errors.js';

/** Questions on standard error, answered a line at a time from a terminal or a pipe. */
export class Prompts {
  #reader?: Interface;
  #lines?: AsyncIterator<string>;

  /** Asks until `parse` accepts the answer. An empty answer stands for `usual`. */
  async ask<T>(question: string, parse: (text: string) => T, usual?: string): Promise<T> {
    for (;;) {
      const answer = await this.#line(`${question}${usual ? ` [${usual}]` : ''}: `);
      try {
        return parse(answer === '' ? (usual ?? '') : answer);
      } catch (error) {
        const canRetry = error instanceof InvalidArgumentError || error instanceof InputError;
        if (!canRetry) throw error;
        if (!process.stdin.isTTY) throw new InputError('ANSWER', `${question}: ${error.message}`);
        console.error(error.message);
      }
    }
  }

  async pause(instruction: string): Promise<void> {
    await this.#line(`${instruction} Then press Enter. `);
  }

  /** Calls back for each line that is entered, until closed. The end of the input is no line. */
  onEnter(listener: () => void): void {
    this.#reader ??= createInterface({ input: process.stdin, terminal: false });
    this.#reader.on('line', listener);
  }

  close(): void {
    this.#reader?.close();
  }

  async #line(prompt: string): Promise<string> {
    // Without line editing, Ctrl-C stays a signal, which stops the work around the question too.
    this.#reader ??= createInterface({ input: process.stdin, terminal: false });
    this.#lines ??= this.#reader[Symbol.asyncIterator]();
    process.stderr.write(prompt);
    const next = await this.#lines.next();
    if (!process.stdin.isTTY || next.done) process.stderr.write('\n');
    if (!next.done) return next.value.trim();
    throw new EsparError('NO_ANSWER', 'Stopped, since no answer came. Run this on a terminal.');
  }
}

export async function withPrompts<T>(
  work: (prompts: Prompts) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const prompts = new Prompts();
  signal?.addEventListener('abort', () => prompts.close());
  try {
    return await work(prompts);
  } finally {
    prompts.close();
  }
}
