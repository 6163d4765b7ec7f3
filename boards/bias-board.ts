import type { BiasScale } from './bias-scale.js';

/** Whatever puts one voltage on each element. Calls may overlap: they run in the order made. */
export interface BiasBoard {
  /** For people: "DAC7678 at 0x48 on /dev/i2c-1". */
  readonly label: string;
  readonly isSimulated: boolean;
  readonly scale: BiasScale;
  /** From the end of {@link set} until the diodes have their new volts. */
  readonly settlingMs: number;
  /** Whether the outputs stay as they are once this process has ended. */
  readonly holdsAfterExit: boolean;
  /** What the outputs were last confirmed to be. Unknown at first, and after a lasting fault. */
  readonly volts: readonly number[] | undefined;

  /**
   * Moves every element together, and confirms it where the chip can be read.
   * @returns the volts as quantised
   * @throws InputError before anything moves, or HardwareError once retries have failed
   */
  set(volts: readonly number[]): Promise<number[]>;
  /** The outputs by the chip's own registers, moving nothing; undefined if it has none to read. */
  read(): Promise<number[] | undefined>;
  /**
   * Checks that the last volts set are still there, and puts them back if the chip has lost them.
   * @throws HardwareError if they cannot be put back
   */
  refresh(): Promise<void>;
  close(): Promise<void>;
}
