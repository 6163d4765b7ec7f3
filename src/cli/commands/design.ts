import type { Command } from 'commander';
import type { Session } from '../session.js';
import { addExchange } from './design-exchange.js';
import { addMatch } from './design-match.js';
import { addOptimize } from './design-optimize.js';
import { addSweep } from './design-sweep.js';

export function addDesign(program: Command, session: Session): void {
  const group = program
    .command('design')
    .description('search for an antenna, match it, sweep it, and exchange NEC-2 decks');
  for (const add of [addOptimize, addMatch, addSweep, addExchange]) add(group, session);
}
