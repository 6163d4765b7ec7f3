/** Longer than any source holds a reading back. */
const KEPT_MS = 10_000;
const MAX_SPANS = 2048;

/** Which beam was settled on the antenna when. A reading is credited to a beam by this alone. */
export class BeamTimeline<Beam> {
  readonly #spans: { beam: Beam; readonly fromMs: number; untilMs: number }[] = [];

  /** The diodes are at rest on this beam from then on. If they have not moved, it renames the last. */
  settle(beam: Beam, fromMs: number): void {
    const spans = this.#spans;
    const last = spans.at(-1);
    if (last?.untilMs === Infinity) last.beam = beam;
    else spans.push({ beam, fromMs, untilMs: Infinity });
    while (spans.length > MAX_SPANS || spans[0].untilMs < fromMs - KEPT_MS) spans.shift();
  }

  /** The outputs begin to move, or are lost. */
  leave(atMs: number): void {
    const last = this.#spans.at(-1);
    if (last) last.untilMs = Math.min(last.untilMs, atMs);
  }

  /** When the beam that was last settled by this time came to rest. */
  settledSinceMs(atMs: number): number | undefined {
    return this.#spans.findLast(({ fromMs }) => fromMs <= atMs)?.fromMs;
  }

  /** The beam that was settled for the whole of this time, if any was. */
  during(startMs: number, endMs = startMs): Beam | undefined {
    const span = this.#spans.findLast(({ fromMs }) => fromMs <= startMs);
    return span && endMs < span.untilMs ? span.beam : undefined;
  }
}
