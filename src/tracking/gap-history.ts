import { turnDeg, wrapDeg } from '../../common/angles.js';
import { bestOf, mean, sum } from '../../common/numbers.js';

/** Gaps are kept for each arc of the robot's bearing this wide, so that a long stop counts once. */
const ARC_DEG = 6;
const ARCS_KEPT = 24;
/** In an arc, this many seconds of gaps outweigh the earlier ones. */
const ARC_MEMORY_S = 10;
const MIN_ARC_S = 0.4;
/** Gaps this close are the same gap. */
const SAME_DEG = 13;
/** A wrong heading must give the same gap over this much of the robot's bearing, and in this share of the arcs. */
const [MIN_SPAN_DEG, MIN_SHARE] = [30, 0.6];
/** A heading does not come right by itself, so once it is proven wrong, this share keeps it so. */
const KEPT_SHARE = 0.3;
/** An arc in which the signal could not tell counts this much against. */
const UNTOLD_WEIGHT = 0.7;
const AGREED_SHARE = 0.15;
/** As the bearing grows, the gap falls as fast by a fixed scatterer, and twice as fast by a wall. */
const REFLECTION_SLOPE = -0.45;
/** A path nearer than this to the direct one is inside the same beam. */
const OTHER_PATH_DEG = 30;

interface Arc {
  readonly index: number;
  readonly bearingDeg: number;
  gapDeg: number;
  weightS: number;
}

/**
 * Tells why the signal and the fixes disagree. A wrong heading gives the same gap wherever the
 * robot is. A reflection gives one that comes, goes and changes as the robot drives.
 */
export class GapHistory {
  /** The latest last. */
  #arcs: Arc[] = [];
  #provenDeg?: number;

  /**
   * @param gapDeg the signal's bearing less the fixes'
   * @param stepS 0 if the signal could not tell
   */
  add(bearingDeg: number, gapDeg: number, stepS: number): void {
    const index = Math.floor(wrapDeg(bearingDeg) / ARC_DEG);
    const arc = this.#arcs.find((one) => one.index === index) ?? {
      index,
      bearingDeg,
      gapDeg,
      weightS: 0,
    };
    arc.weightS = Math.min(arc.weightS + stepS, ARC_MEMORY_S);
    if (stepS > 0) arc.gapDeg += turnDeg(arc.gapDeg, gapDeg) * Math.min(stepS / arc.weightS, 1);
    if (arc === this.#arcs.at(-1)) return;
    this.#provenDeg = this.#provenGapDeg();
    this.#arcs = [...this.#arcs.filter((one) => one !== arc).slice(1 - ARCS_KEPT), arc];
  }

  /** The heading has been corrected by this much. */
  correct(byDeg: number): void {
    for (const arc of this.#arcs) arc.gapDeg += byDeg;
    this.#provenDeg = undefined;
  }

  /** What to take off the heading, if the gaps prove it to be out by more than this. */
  headingErrorDeg(leastDeg: number): number | undefined {
    const gapDeg = this.#provenGapDeg();
    return gapDeg !== undefined && Math.abs(gapDeg) > leastDeg ? gapDeg : undefined;
  }

  /** Whether this gap is that of another path than the direct one. */
  isReflection(gapDeg: number, leastDeg: number): boolean {
    const errorDeg = this.headingErrorDeg(leastDeg);
    if (errorDeg !== undefined) return Math.abs(turnDeg(errorDeg, gapDeg)) > OTHER_PATH_DEG;
    if (Math.abs(gapDeg) <= OTHER_PATH_DEG) return false;
    const { spanDeg, slope } = this.#commonest();
    return this.hasAgreed || (spanDeg >= 2 * ARC_DEG && slope <= REFLECTION_SLOPE);
  }

  /** The signal has lately been where the fixes are, in a fair share of places. */
  get hasAgreed(): boolean {
    const agreeing = this.#known.map((arc) => Number(Math.abs(turnDeg(0, arc.gapDeg)) < SAME_DEG));
    return mean(agreeing) >= AGREED_SHARE;
  }

  #provenGapDeg(): number | undefined {
    const { gapDeg, spanDeg, share, slope } = this.#commonest();
    const wasProven =
      this.#provenDeg !== undefined && Math.abs(turnDeg(this.#provenDeg, gapDeg)) < SAME_DEG;
    const isProven = spanDeg >= MIN_SPAN_DEG && share >= MIN_SHARE && slope > REFLECTION_SLOPE;
    return isProven || (wasProven && share >= KEPT_SHARE) ? gapDeg : undefined;
  }

  get #known(): Arc[] {
    return this.#arcs.filter(({ weightS }) => weightS >= MIN_ARC_S);
  }

  /** The gap that most arcs share, how widely they lie, and how it changes across them. */
  #commonest(): { gapDeg: number; spanDeg: number; share: number; slope: number } {
    const arcs = this.#known;
    if (arcs.length === 0) return { gapDeg: 0, spanDeg: 0, share: 0, slope: 0 };
    const like = ({ gapDeg }: Arc, withinDeg: number): Arc[] =>
      arcs.filter((arc) => Math.abs(turnDeg(gapDeg, arc.gapDeg)) < withinDeg);
    const centre = bestOf(arcs, (arc) => like(arc, SAME_DEG).length);
    const same = like(centre, SAME_DEG);
    const fromCentre = (some: Arc[], key: 'bearingDeg' | 'gapDeg'): number[] =>
      some.map((arc) => turnDeg(centre[key], arc[key]));
    // The slope is taken over more arcs, since choosing those of one gap would flatten it.
    const wider = like(centre, 3 * SAME_DEG);
    const [bearingsDeg, gapsDeg] = [fromCentre(wider, 'bearingDeg'), fromCentre(wider, 'gapDeg')];
    const middleDeg = mean(bearingsDeg);
    const spansDeg = fromCentre(same, 'bearingDeg');
    const momentDegS = sum(fromCentre(same, 'gapDeg').map((deg, i) => deg * same[i].weightS));
    return {
      gapDeg: turnDeg(0, centre.gapDeg + momentDegS / sum(same.map(({ weightS }) => weightS))),
      spanDeg: Math.max(...spansDeg) - Math.min(...spansDeg),
      share: same.length / (arcs.length + UNTOLD_WEIGHT * (this.#arcs.length - arcs.length)),
      slope:
        sum(bearingsDeg.map((deg, i) => (deg - middleDeg) * gapsDeg[i])) /
        (sum(bearingsDeg.map((deg) => (deg - middleDeg) ** 2)) || 1),
    };
  }
}
