import { scaleOf, type BoardProfile } from '../../boards/profile.js';
import { nextTrimPointV, trim, type TrimReading } from '../../boards/trim.js';
import { InputError } from '../../common/errors.js';
import { indices } from '../../common/numbers.js';
import { readConfig, type ConfigChange } from '../home/config.js';
import { storeChange } from '../model/settings-change.js';
import type { Setup } from '../model/setup.js';
import type { BorrowedBoard } from '../station/board/board-lease.js';
import type { Control } from './control.js';

/**
 * The volts that the diodes would get: one value for all, one for each, or one for a single
 * `element` (from 1) with the others at their lowest.
 */
export function rawVolts(setup: Setup, volts: readonly number[], element?: number): number[] {
  const scale = scaleOf(setup.config.board, setup.elementCount);
  if (element === undefined) {
    return scale.quantise(volts.length === 1 ? scale.reach.map(() => volts[0]) : volts);
  }
  if (element > setup.elementCount || volts.length !== 1) {
    throw new InputError(
      'BIAS_COUNT',
      `Give one voltage, for an element from 1 to ${setup.elementCount}.`,
    );
  }
  return scale.quantise(scale.reach.map(({ minV }, k) => (k + 1 === element ? volts[0] : minV)));
}

/** The volts at one element (from 1) as the operator's multimeter shows them. */
export type Multimeter = (element: number, askedV: number) => Promise<number>;

/** Steps each element through a few voltages, and stores the gain and offset that were metered. */
export async function trimBoard(
  control: Control,
  setup: Setup,
  multimeter: Multimeter,
): Promise<BoardProfile> {
  const { home, config, elementCount } = setup;
  const scale = scaleOf(config.board, elementCount);
  const lowest = scale.reach.map(({ minV }) => minV);
  const meter = async (bias: BorrowedBoard): Promise<TrimReading[][]> => {
    const readings: TrimReading[][] = [];
    for (const k of indices(elementCount)) {
      readings.push([]);
      for (let askedV; (askedV = nextTrimPointV(scale, k, readings[k])) !== undefined;) {
        await bias.set(lowest.with(k, askedV));
        readings[k].push({ askedV, meteredV: await multimeter(k + 1, askedV) });
      }
      // A wrong reading is refused now, not after the other elements' trouble.
      trim(config.board, readings);
    }
    return readings;
  };
  const readings = await control.borrow('espar trim', meter);
  const { gain, offsetV } = trim(config.board, readings);
  // The limits may have been changed during the metering.
  const trimmed = (): ConfigChange => ({ board: { ...readConfig(home).board, gain, offsetV } });
  return (await control.changeSettings(() => storeChange(home, trimmed))).board;
}
