const SAMPLE_PERIODS_US = [1, 2, 4, 5, 8, 10];

/** The only lengths, in samples, that pigpio's PWM cycle can have. */
const CYCLE_LENGTHS = [
  25, 50, 100, 125, 200, 250, 400, 500, 625, 800, 1000, 1250, 2000, 2500, 4000, 5000, 10_000,
  20_000,
];

/** The sample period, 10⁶ / (Hz × steps), that gives this PWM exactly, if pigpio has one. */
export function pigpioSampleUs(frequencyHz: number, steps: number): number | undefined {
  if (!CYCLE_LENGTHS.includes(steps)) return undefined;
  return SAMPLE_PERIODS_US.find((sampleUs) => Math.round(1e6 / (sampleUs * steps)) === frequencyHz);
}
