import { openBoard, type BusOpeners, type MeteredBoard } from '../../boards/open-board.js';
import type { Clock } from '../../common/clock.js';
import { lockBoard } from './board-lock.js';
import type { Setup } from './setup.js';

/** What stands in for the real world in a test. */
export interface Hardware {
  readonly openers?: BusOpeners;
  readonly clock?: Clock;
}

/** Runs `work` as the board's only owner, and closes the board whatever happens. */
export async function withBoard<T>(
  { home, config, elementCount }: Setup,
  purpose: string,
  work: (board: MeteredBoard) => Promise<T>,
  { openers, clock }: Hardware = {},
): Promise<T> {
  const lock = await lockBoard(config.board, home, purpose, clock);
  try {
    const board = await openBoard(config.board, elementCount, {
      openers,
      clock,
      onFault: home.notify,
    });
    try {
      return await work(board);
    } finally {
      await board.close();
    }
  } finally {
    lock.release();
  }
}
