/** One converter that reads the bias back. */
export interface Adc {
  readonly label: string;
  /** One count, at its pin. */
  readonly stepV: number;
  /** The volts at one of its pins. */
  convert(input: number): Promise<number>;
}
