import * as z from 'zod';

const biasV = z.number().min(0).max(30);
const lossOhm = z.number().min(0).max(1e6);
const isRising = (values: readonly number[]): boolean =>
  values.every((value, i) => i === 0 || value > values[i - 1]);

/** C(V) = diodes · (junctionPf / (1 + V/junctionV)^exponent + packagePf), behind a lead. */
export const diodeSchema = z.strictObject({
  junctionPf: z.number().min(0.01).max(10_000),
  junctionV: z.number().min(0.01).max(10_000),
  exponent: z.number().min(0.01).max(100),
  packagePf: z.number().min(0).max(1000),
  /** In parallel at the foot of one rod. */
  diodes: z.int().min(1).max(8),
  /** Of the whole load, as is the resistance. */
  leadNh: z.number().min(-100).max(100),
  resistanceOhm: lossOhm,
});

export type Diode = z.infer<typeof diodeSchema>;

/** Two 1SV291. The ends of the curve are published; its middle and its loss are typical values. */
export const NOMINAL_DIODE: Diode = {
  junctionPf: 7.37,
  junctionV: 19.26,
  exponent: 5.29,
  packagePf: 0.53,
  diodes: 2,
  leadNh: 0,
  resistanceOhm: 0.95,
};

const tableSchema = (value: z.ZodNumber): z.ZodType<[number, number][]> =>
  z
    .array(z.tuple([biasV, value]))
    .min(2)
    .refine((rows) => isRising(rows.map(([volts]) => volts)), 'must be in rising order of volts');

const common = {
  /** The span that was measured. Beams keep within it. */
  minV: biasV,
  maxV: biasV,
  /** One value, or [volts, ohms] rows. */
  resistanceOhm: z.union([lossOhm, tableSchema(lossOhm)]),
};

/** Each form keeps capacitance and lead apart, so that it holds at any frequency. */
export const curveSchema = z
  .discriminatedUnion('kind', [
    diodeSchema.extend({ kind: z.literal('diode'), ...common }),
    z.strictObject({
      kind: z.literal('points'),
      /** [volts, 1/C] rows. A stuck element has the same value in each. */
      elastancePerPf: tableSchema(z.number()).refine(
        (rows) => rows.every(([, value], i) => i === 0 || value >= rows[i - 1][1]),
        'must not fall as the volts rise',
      ),
      leadNh: diodeSchema.shape.leadNh,
      ...common,
    }),
  ])
  .refine(({ minV, maxV }) => minV < maxV, 'has minV above maxV; exchange them');

/** What one element's load does with its bias. */
export type Curve = z.infer<typeof curveSchema>;

export const diodeCurve = (diode: Diode, minV = 0, maxV = 20): Curve => ({
  kind: 'diode',
  ...diode,
  minV,
  maxV,
});

export const capacitancePf = (diode: Omit<Diode, 'resistanceOhm'>, volts: number): number =>
  diode.diodes *
  (diode.junctionPf / (1 + volts / diode.junctionV) ** diode.exponent + diode.packagePf);
