import * as z from 'zod';

const count = z.int().positive();
/** One check for the lot: a schema for each number would take longer than using them does. */
const numbers = z.custom<readonly number[]>(
  (value) => Array.isArray(value) && value.every(Number.isFinite),
  { error: 'is not a list of numbers' },
);
export const tableSchema = z.strictObject({ re: numbers, im: numbers });

const gridSchema = z.strictObject({
  /** The radius and the height of the cylinder that the sources fill. */
  reachMm: z.number().positive(),
  heightMm: z.number().positive(),
  /** From that cylinder to the rim. */
  clearanceMm: z.number().positive(),
  radiusCount: count,
  heightCount: count,
});

export const groundModelSchema = z
  .strictObject({
    frequencyMhz: z.number().positive(),
    radiusMm: z.number().positive(),
    skirtMm: z.number().min(0),
    mesh: count,
    grid: gridSchema,
    angleCount: count,
    /**
     * For each mode, what the finite ground adds to the mutual impedance of two sources, of unit
     * moment in ampere-radians. It is symmetric, and stored as its lower triangle row by row.
     */
    couplingsOhm: z.array(tableSchema).min(1),
    /** For each mode that radiates, the whole far field: angle after angle, one entry a source. */
    patterns: z.array(z.strictObject({ vertical: tableSchema, horizontal: tableSchema })).min(1),
  })
  .refine(
    ({ grid, angleCount, couplingsOhm, patterns }) => {
      const sources = grid.radiusCount * grid.heightCount;
      const holds = (length: number) => (table: Table) =>
        table.re.length === length && table.im.length === length;
      const fields = patterns.flatMap(({ vertical, horizontal }) => [vertical, horizontal]);
      return (
        couplingsOhm.every(holds(triangleSize(sources))) &&
        fields.every(holds(angleCount * sources))
      );
    },
    { error: 'has a table that does not fit its grid; solve the ground again' },
  );

/**
 * How a disc answers vertical currents anywhere in a cylinder above it, at one frequency. It knows
 * nothing of the rods but that cylinder, and is plain data that survives JSON unchanged.
 */
export type GroundModel = z.infer<typeof groundModelSchema>;
export type SourceGrid = z.infer<typeof gridSchema>;
export type Table = z.infer<typeof tableSchema>;

/** The number of entries in the first `rows` rows of a lower triangle. */
export const triangleSize = (rows: number): number => (rows * (rows + 1)) / 2;
