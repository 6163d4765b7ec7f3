/** How many frames had each level. Levels are whole dB, so this does not grow with the capture. */
export class LevelHistogram {
  frames = 0;
  readonly #counts = new Map<number, number>();

  get medianDbm(): number {
    let framesUpTo = 0;
    const steps = [...this.#counts]
      .sort(([a], [b]) => a - b)
      .map(([levelDbm, count]) => ({ levelDbm, framesUpTo: (framesUpTo += count) }));
    const nth = (n: number): number => steps.find((step) => step.framesUpTo > n)?.levelDbm ?? NaN;
    const middle = (this.frames - 1) / 2;
    return (nth(Math.floor(middle)) + nth(Math.ceil(middle))) / 2;
  }

  add(levelDbm: number): void {
    this.frames++;
    this.#counts.set(levelDbm, (this.#counts.get(levelDbm) ?? 0) + 1);
  }
}
