import type { Complex } from '../../common/complex.js';

/** A one-port vector network analyser, real or simulated. */
export interface Analyser {
  /** Its name, for people. */
  readonly label: string;
  readonly isSimulated: boolean;
  /** True if its readings are raw, so that the host must apply short, open and load. */
  readonly needsStandards: boolean;
  /** What the operator should know before measuring at this frequency, in whole sentences. */
  warnings(frequencyMhz: number): string[];
  /** A fresh reading of S11 at one frequency, taken wholly after this call began. */
  read(frequencyMhz: number): Promise<Complex>;
  close(): Promise<void>;
}
