/** A chip as its datasheet describes it. No model shares code with a driver. */
export interface ChipModel {
  readonly address: number;
  /** Whether it also listens at address 0. */
  readonly hearsGeneralCall?: boolean;
  /** One write transfer, from START to STOP, without its address byte. */
  write(bytes: readonly number[], isGeneralCall: boolean): void;
  read(length: number): number[];
  /** Loses power, and comes back. */
  reset(): void;
}

export interface OutputChipModel extends ChipModel {
  /** The volts on each output pin; for PWM, their mean. */
  readonly outputsV: number[];
}

export const filled = (length: number, value: number) => new Array<number>(length).fill(value);
