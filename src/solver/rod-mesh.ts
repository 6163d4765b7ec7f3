import { indices } from '../../common/numbers.js';
import type { Rod } from '../antenna/structure.js';

/** A flat tip holds as much charge as this many radii more of open tube. */
const TIP_RADII = 0.1;
/** A source or load acts evenly over this share of its rod: about 4 mm, as in a NEC-2 model. */
const GAP_SHARE = 1 / 7;
const LONGEST_SEGMENT_RAD = 0.6;
/** Charge gathers at the tip, so the last segment is cut again at these shares of it from the top. */
const TIP_CUTS = [1 / 4, 1 / 24, 1 / 240];

/**
 * `sinusoid` is one sinusoid a rod, fed at a point: the induced-EMF model of the textbooks.
 * A number is the full model, with every segment of the usual mesh cut into that many.
 */
export type Mesh = 'sinusoid' | number;

/**
 * A rod cut into segments, with lengths in radians of the wave. Basis function n is 1 A at node n
 * and falls as a sinusoid to zero at the nodes either side; its mirror image lies below the ground.
 */
export interface RodMesh {
  /** Heights, from 0 to the tip. */
  readonly nodes: Float64Array;
  readonly cosNodes: Float64Array;
  readonly sinNodes: Float64Array;
  /** Three a function: its jumps in slope at nodes n − 1, n and n + 1. */
  readonly kinks: Float64Array;
  /** Each function's mean over the gap: its share in the port's voltage and current. */
  readonly gapMeans: Float64Array;
  readonly radius: number;
  readonly isTube: boolean;
}

export function meshRod(rod: Rod, wavenumberPerMm: number, mesh: Mesh): RodMesh {
  const height = rod.heightMm * wavenumberPerMm;
  const radius = rod.radiusMm * wavenumberPerMm;
  const isTube = mesh !== 'sinusoid';
  const gap = Math.min(height * GAP_SHARE, 2 * LONGEST_SEGMENT_RAD);
  const nodes = Float64Array.from(
    isTube ? subdivide(usualNodes(gap, height + TIP_RADII * radius), mesh) : [0, height],
  );
  return {
    nodes,
    cosNodes: nodes.map(Math.cos),
    sinNodes: nodes.map(Math.sin),
    kinks: kinksOf(nodes),
    gapMeans: isTube ? gapMeansOf(nodes, gap) : Float64Array.of(1),
    radius,
    isTube,
  };
}

function usualNodes(gap: number, top: number): number[] {
  const count = Math.max(3, Math.ceil((top - gap) / LONGEST_SEGMENT_RAD));
  const segment = (top - gap) / count;
  const body = indices(count).map((i) => gap + i * segment);
  return [0, gap / 2, ...body, ...TIP_CUTS.map((share) => top - share * segment), top];
}

/** Cuts each step between nodes into equal parts. */
export function subdivide(nodes: number[], parts: number): number[] {
  return nodes.flatMap((node, i) =>
    i === nodes.length - 1
      ? [node]
      : indices(parts).map((part) => node + ((nodes[i + 1] - node) * part) / parts),
  );
}

function kinksOf(nodes: Float64Array): Float64Array {
  const kinks = new Float64Array(3 * (nodes.length - 1));
  for (let n = 0; n < nodes.length - 1; n++) {
    const length = nodes[n + 1] - nodes[n];
    const cosecant = 1 / Math.sin(length);
    const cotangent = Math.cos(length) * cosecant;
    kinks[3 * n + 1] -= cotangent;
    kinks[3 * n + 2] = cosecant;
    if (n + 2 === nodes.length) break;
    kinks[3 * n + 3] = cosecant;
    kinks[3 * n + 4] = -cotangent;
  }
  return kinks;
}

/** Half a sinusoid on a segment of length d has the area tan(d/2). */
function gapMeansOf(nodes: Float64Array, gap: number): Float64Array {
  const means = new Float64Array(nodes.length);
  for (let n = 0; nodes[n + 1] <= gap * (1 + 1e-9); n++) {
    const share = Math.tan((nodes[n + 1] - nodes[n]) / 2) / gap;
    means[n] += share;
    means[n + 1] += share;
  }
  return means.subarray(0, -1);
}

export const functionCountOf = (mesh: RodMesh): number => mesh.nodes.length - 1;

/** Σ kink·valueAtNode over the three kinks of function n. */
export function sumOverKinks(
  { kinks }: RodMesh,
  n: number,
  values: Float64Array,
  start = 0,
  stride = 1,
): number {
  const at = start + n * stride;
  const below = n === 0 ? 0 : kinks[3 * n] * values[at - stride];
  return below + kinks[3 * n + 1] * values[at] + kinks[3 * n + 2] * values[at + stride];
}
