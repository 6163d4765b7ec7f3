import type { BiasBoard } from '../../boards/bias-board.js';
import { openBoard } from '../../boards/open-board.js';
import { BEAM, describeBoardContract } from './contract.js';
import { edited, HARDWARE_NAMES, rigFor } from './rig.js';

for (const name of HARDWARE_NAMES) describeBoardContract(name, () => rigFor(name));

for (const [name, channels] of [
  ['dac7678', [7, 0, 5, 2, 6, 1, 3]],
  ['mcp4728', [7, 0, 5, 2, 6, 1, 3]],
  ['arduino-pca9685', [15, 0, 9, 8, 14, 1, 3]],
] as const) {
  describeBoardContract(`${name}, rewired`, () => rigFor(name, { channels }));
}

describeBoardContract('mcp4728 at 2.048 V', () =>
  rigFor('mcp4728', { referenceV: 2.048, gain: 11 }),
);

describeBoardContract('simulated', () => {
  let board: BiasBoard;
  return {
    open: async () => (board = await openBoard(edited('simulated'), 7)),
    diodeVolts: async () => (await board.read()) ?? BEAM.map(() => 0),
  };
});
