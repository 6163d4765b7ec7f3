import * as z from 'zod';
import { add, complex, divide, multiply, type Complex } from '../../common/complex.js';
import { capacitorOhm, inductorOhm, LINE_OHM } from '../../common/radio.js';

const partValue = z.number().min(0.001).max(100_000).optional();

export const matchSchema = z
  .strictObject({
    seriesPf: partValue,
    seriesNh: partValue,
    shuntPf: partValue,
    shuntNh: partValue,
    /** Which side of the series part the shunt part is on; the radio's by default. */
    shuntAt: z.enum(['radio', 'antenna']).optional(),
  })
  .refine((m) => !(m.seriesPf && m.seriesNh) && !(m.shuntPf && m.shuntNh), {
    error: 'has a capacitor and an inductor in one arm; keep one of the two',
  });

/** A lossless L network between the antenna's feed and the 50 Ω line. Either arm may be absent. */
export type Match = z.infer<typeof matchSchema>;

function partOhm(frequencyMhz: number, pf?: number, nh?: number): Complex | undefined {
  if (pf !== undefined) return complex(0, capacitorOhm(pf, frequencyMhz));
  return nh === undefined ? undefined : complex(0, inductorOhm(nh, frequencyMhz));
}

/** An impedance as seen from the other side of the match. */
function across(match: Match, frequencyMhz: number, ohm: Complex, shuntFirst: boolean): Complex {
  const series = partOhm(frequencyMhz, match.seriesPf, match.seriesNh);
  const shunt = partOhm(frequencyMhz, match.shuntPf, match.shuntNh);
  const withSeries = (z: Complex): Complex => (series ? add(z, series) : z);
  const withShunt = (z: Complex): Complex =>
    shunt ? divide(multiply(z, shunt), add(z, shunt)) : z;
  return shuntFirst ? withSeries(withShunt(ohm)) : withShunt(withSeries(ohm));
}

/** The feed's impedance as the radio sees it. */
export function matchedOhm(feedOhm: Complex, frequencyMhz: number, match: Match = {}): Complex {
  return across(match, frequencyMhz, feedOhm, match.shuntAt === 'antenna');
}

/** The radio's impedance as the feed sees it. */
export function sourceOhm(frequencyMhz: number, match: Match = {}): Complex {
  return across(match, frequencyMhz, complex(LINE_OHM), match.shuntAt !== 'antenna');
}
