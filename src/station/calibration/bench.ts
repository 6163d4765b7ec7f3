import { withBias } from '../borrow-board.js';
import type { Setup } from '../setup.js';
import { chooseInstruments, type InstrumentChoice } from './instruments.js';
import type { Bench } from './run.js';

export { instructionFor } from '../../../calibration/procedures/operator.js';
export { isRehearsal } from './instruments.js';

/** Gathers the board and the instruments for a live procedure, and puts the beam back after it. */
export function withBench<T>(
  setup: Setup,
  choice: InstrumentChoice,
  people: Pick<Bench, 'operator' | 'signal'>,
  work: (bench: Bench) => Promise<T>,
): Promise<T> {
  return withBias(setup, 'espar calibrate', (bias) => {
    const instruments = chooseInstruments(setup, choice, () => bias.volts);
    return work({ ...people, setup, bias, instruments });
  });
}
