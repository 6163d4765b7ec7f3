export const RAD_PER_DEG = Math.PI / 180;

/** Into [0, 360). */
export function wrapDeg(angleDeg: number): number {
  const remainder = angleDeg % 360;
  // The second remainder catches −1e-15 + 360, which rounds to 360; adding 0 drops a negative zero.
  return remainder < 0 ? (remainder + 360) % 360 : remainder + 0;
}

/** The nearest whole degree, 0 to 359. */
export const wholeDeg = (angleDeg: number): number => Math.round(wrapDeg(angleDeg)) % 360;

/** The shortest turn from one direction to another, in [−180, 180); clockwise is positive. */
export const turnDeg = (fromDeg: number, toDeg: number): number =>
  wrapDeg(toDeg - fromDeg + 180) - 180;

/** Of a vector, clockwise from north, in [0, 360). */
export const compassDeg = (east: number, north: number): number =>
  wrapDeg(Math.atan2(east, north) / RAD_PER_DEG);
