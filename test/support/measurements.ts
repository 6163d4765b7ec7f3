import type { Diode } from '../../calibration/curves/curve.js';
import { Random } from '../../common/random.js';

export const BENCH_VOLTS = [0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20];

/** The diode law, written out apart from the product. */
export function trueReactanceOhm(diode: Diode, volts: number, frequencyMhz: number): number {
  const omega = 2e6 * Math.PI * frequencyMhz;
  const farads =
    2e-12 * (diode.junctionPf * (1 + volts / diode.junctionV) ** -diode.exponent + diode.packagePf);
  return omega * diode.leadNh * 1e-9 - 1 / (omega * farads);
}

/** What a bench with this much noise would record for these diodes at 2412 MHz. */
export function benchCsvOf(diodes: readonly Diode[], noiseOhm = 0.1): string {
  const random = new Random(3);
  const rows = diodes.flatMap((diode, k) =>
    BENCH_VOLTS.map((volts) => {
      const ohms = [trueReactanceOhm(diode, volts, 2412), diode.resistanceOhm];
      return [
        k + 1,
        volts,
        2412,
        ...ohms.map((ohm) => (ohm + random.normal(noiseOhm)).toFixed(2)),
      ].join();
    }),
  );
  return ['element,volts,frequency_mhz,reactance_ohm,resistance_ohm', ...rows, ''].join('\n');
}
