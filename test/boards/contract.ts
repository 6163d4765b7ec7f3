import { describe, expect, it, onTestFinished } from 'vitest';
import type { BiasBoard } from '../../boards/bias-board.js';
import { HardwareError, InputError } from '../../common/errors.js';

/** Seven diodes behind some board, which a test can look at from outside. */
export interface ContractRig {
  /** Opens a board on this hardware, as a new process would. */
  open(): Promise<BiasBoard>;
  diodeVolts(): number[] | Promise<number[]>;
  /** Cuts the output chip's power for a moment. Left out if that cannot be done. */
  reset?(): void | Promise<void>;
  /** How closely `diodeVolts` can be trusted; exact by default. */
  readonly toleranceV?: number;
  dispose?(): void | Promise<void>;
}

export const BEAM = [0, 20, 3.3, 12.5, 0.4, 7.77, 18.2];
export const OTHER_BEAM = [19, 1, 15.5, 0, 9.1, 20, 0];

export function expectVolts(
  actual: readonly number[] | undefined,
  expected: readonly number[],
  toleranceV = 1e-9,
) {
  expect(actual).toHaveLength(expected.length);
  const errorsV = expected.map((volts, k) => Math.abs(actual![k] - volts));
  expect(Math.max(...errorsV), `${actual} against ${expected}`).toBeLessThanOrEqual(toleranceV);
}

/** What every board promises, whatever its chip and bus. */
export function describeBoardContract(
  name: string,
  makeRig: () => ContractRig | Promise<ContractRig>,
) {
  async function start() {
    const rig = await makeRig();
    const boards: BiasBoard[] = [];
    onTestFinished(async () => {
      for (const board of boards) await board.close();
      await rig.dispose?.();
    });
    const open = async () => boards[boards.push(await rig.open()) - 1];
    const expectOnDiodes = async (volts: readonly number[]) =>
      expectVolts(await rig.diodeVolts(), volts, rig.toleranceV);
    return { rig, open, board: await open(), expectOnDiodes };
  }

  describe(`the board contract: ${name}`, () => {
    it('opens without moving an output or claiming a beam', async () => {
      const { board, expectOnDiodes } = await start();
      await board.refresh();
      expect(board.volts).toBeUndefined();
      await expectOnDiodes(BEAM.map(() => 0));
    });

    it('puts each voltage on its own element, to within a step', async () => {
      const { board, expectOnDiodes } = await start();
      for (const beam of [BEAM, OTHER_BEAM, BEAM.map(() => 10), BEAM.map(() => 0)]) {
        const volts = await board.set(beam);
        expectVolts(volts, beam, board.scale.paths[0].stepV);
        await expectOnDiodes(volts);
        expect(board.volts).toEqual(volts);
        expect(await board.read()).toEqual(volts);
      }
    });

    it('refuses bad volts before anything moves', async () => {
      const { board, expectOnDiodes } = await start();
      const volts = await board.set(BEAM);
      const bad = [NaN, Infinity, -0.001, 20.001].map((value) => OTHER_BEAM.with(6, value));
      for (const beam of [...bad, OTHER_BEAM.slice(1), [...OTHER_BEAM, 1]]) {
        await expect(board.set(beam)).rejects.toThrow(InputError);
      }
      await expectOnDiodes(volts);
      expect(board.volts).toEqual(volts);
    });

    it('runs overlapping calls in the order made', async () => {
      const { board, expectOnDiodes } = await start();
      const [first, between, second] = await Promise.all([
        board.set(BEAM),
        board.read(),
        board.set(OTHER_BEAM),
      ]);
      expect(between).toEqual(first);
      await expectOnDiodes(second);
    });

    it('has its beam back on a refresh, and takes a new one, after any loss of power', async () => {
      const { rig, board, expectOnDiodes } = await start();
      const volts = await board.set(BEAM);
      await rig.reset?.();
      await board.refresh();
      await expectOnDiodes(volts);
      await rig.reset?.();
      await expectOnDiodes(await board.set(OTHER_BEAM));
    });

    it('finishes its work before closing, and takes none after', async () => {
      const { board } = await start();
      const [volts] = await Promise.all([board.set(BEAM), board.close(), board.close()]);
      expect(volts).toEqual(board.scale.quantise(BEAM));
      await expect(board.set(BEAM)).rejects.toThrow(HardwareError);
    });

    it('shows the next process its beam only if it says that it holds', async () => {
      const { board, open } = await start();
      const volts = await board.set(BEAM);
      await board.close();
      const holds = board.holdsAfterExit && !board.isSimulated;
      expect(await (await open()).read()).toEqual(holds ? volts : undefined);
    });
  });
}
