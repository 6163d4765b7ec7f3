import type { Command } from 'commander';

export function addLog(program: Command): void {
  program.command('log').description('list, export and replay the logs of past outings');
}
