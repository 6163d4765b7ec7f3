export interface Reflection {
  readonly re: number;
  readonly im: number;
}

/** The true reflection of what is connected now. It is called once for each point measured. */
export type Connected = (frequencyMhz: number) => Reflection;

/** A reflection Γ reads as directivity + tracking·Γ/(1 − sourceMatch·Γ). */
export interface ErrorBox {
  readonly directivity: Reflection;
  readonly sourceMatch: Reflection;
  readonly tracking: Reflection;
}

export const ERROR_BOX: ErrorBox = {
  directivity: { re: 0.08, im: -0.05 },
  sourceMatch: { re: -0.11, im: 0.14 },
  tracking: { re: 0.42, im: -0.61 },
};

export const STANDARDS = {
  short: { re: -1, im: 0 },
  open: { re: 1, im: 0 },
  load: { re: 0, im: 0 },
};

export function throughBox(
  { directivity: d, sourceMatch: m, tracking: t }: ErrorBox,
  g: Reflection,
) {
  const top = [t.re * g.re - t.im * g.im, t.re * g.im + t.im * g.re];
  const bottom = [1 - m.re * g.re + m.im * g.im, -m.re * g.im - m.im * g.re];
  const norm = bottom[0] ** 2 + bottom[1] ** 2;
  return {
    re: d.re + (top[0] * bottom[0] + top[1] * bottom[1]) / norm,
    im: d.im + (top[1] * bottom[0] - top[0] * bottom[1]) / norm,
  };
}

/** An instrument's firmware, as seen from its serial port. */
export interface Instrument {
  /** Takes bytes from the host, and returns what the instrument sends back. */
  receive(bytes: Uint8Array): Buffer;
  /** True while its screen sweeps as its owner had set it. */
  readonly isUsable: boolean;
}
