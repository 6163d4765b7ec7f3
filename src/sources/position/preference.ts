/** One of several messages or instruments that tell the same thing. */
export interface Ranked {
  readonly name: string;
  /** Higher is better. */
  readonly rank: number;
}

/** Keeps to the best origin for as long as it goes on reporting, and to the first among equals. */
export class Preference {
  #chosen?: Ranked & { readonly atMs: number };

  /** @param holdMs how long the chosen one may be silent before a worse one serves */
  constructor(private readonly holdMs: number) {}

  /** Whether a report from there is to be used. */
  admits(origin: Ranked, nowMs: number): boolean {
    if (!this.wouldAdmit(origin, nowMs)) return false;
    this.#chosen = { ...origin, atMs: nowMs };
    return true;
  }

  /** The same, without choosing it. */
  wouldAdmit({ name, rank }: Ranked, nowMs: number): boolean {
    const chosen = this.#chosen;
    return (
      !chosen || name === chosen.name || rank > chosen.rank || nowMs - chosen.atMs > this.holdMs
    );
  }
}

/** A worse report takes over just before its source would count as silent. */
export const holdMsFor = (timeoutMs = 5000): number => 0.8 * timeoutMs;
