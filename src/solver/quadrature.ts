export interface QuadraturePoint {
  readonly at: number;
  readonly weight: number;
}

const RULES: (readonly QuadraturePoint[] | undefined)[] = [];

/** The Gauss–Legendre rule on [0, 1]. */
export const gaussLegendre = (count: number): readonly QuadraturePoint[] =>
  (RULES[count] ??= findRule(count));

/** Newton's method on the roots of Pₙ. */
function findRule(count: number): QuadraturePoint[] {
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= count; n++) {
        [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      }
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
