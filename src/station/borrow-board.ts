import type { BiasBoard } from '../../boards/bias-board.js';
import { withBoard, type Hardware } from './own-board.js';
import type { Setup } from './setup.js';

export type BorrowedBoard = Pick<BiasBoard, 'settlingMs' | 'volts' | 'set'>;

/** Lends the board to work that steps through many states, then puts back what it held. */
export function withBias<T>(
  setup: Setup,
  purpose: string,
  work: (bias: BorrowedBoard) => Promise<T>,
  hardware?: Hardware,
): Promise<T> {
  const borrow = async (board: BiasBoard): Promise<T> => {
    const held = await board.read();
    const { minV, maxV } = board.scale.limits;
    try {
      return await work(board);
    } finally {
      // A board that has failed cannot be put back, and its first fault is the one to report.
      const isSafe = held?.every((volts) => volts >= minV && volts <= maxV);
      if (held && isSafe && board.volts) await board.set(held);
    }
  };
  return withBoard(setup, purpose, borrow, hardware);
}
