import type { Column } from '../common/csv.js';
import { MAX_FREQUENCY_MHZ, MIN_FREQUENCY_MHZ } from '../common/radio.js';

/** The columns that measurement files have in common. */
export const FREQUENCY_COLUMN: Column = {
  min: MIN_FREQUENCY_MHZ,
  max: MAX_FREQUENCY_MHZ,
  hint: 'Give the frequency in MHz, such as 2412.',
};

/** A meter may read a hair outside what the board gives. */
export const VOLTS_COLUMN: Column = {
  min: -0.05,
  max: 20.1,
  hint: 'Give the reverse bias at the diode, 0 to 20 V, or remove the row.',
};
