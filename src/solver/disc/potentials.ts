import {
  zeroMatrix,
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../../common/complex-matrix.js';
import { indices } from '../../../common/numbers.js';
import { gaussLegendre } from '../quadrature.js';
import { lagrangeValues } from './lagrange.js';
import { approachOf, ruleNear } from './panel-quadrature.js';
import { lengthOf, NODE_PLACES, PANEL_NODES, ringAt, type Panel } from './profile.js';
import type { RingKernel } from './ring-kernel.js';
import { addScaled } from './vectors.js';

const NODES = PANEL_NODES.length;
/** Panels at least this share of the longer one apart need no points but their nodes. */
const APART = 0.6;
const OUTER_RULE = gaussLegendre(10);

/** For each node of one panel and each of another, every mode. */
type Block = ComplexVector[][];

/**
 * For each mode, ∬ Lᵢ(x)·Gₘ·Lⱼ(x′) dx dx′, where Lᵢ is the polynomial of node i on its panel.
 * Every reaction between currents or charges on the surface is a sum of these.
 */
export function nodePotentials(panels: readonly Panel[], kernel: RingKernel): ComplexMatrix[] {
  const size = panels.length * NODES;
  const matrices = indices(kernel.modeCount).map(() => zeroMatrix(size));
  const shortestFirst = indices(panels.length).sort(
    (a, b) => lengthOf(panels[a].span) - lengthOf(panels[b].span),
  );
  shortestFirst.forEach((short, rank) => {
    for (const long of shortestFirst.slice(rank)) {
      const block = blockOf(panels[short], panels[long], kernel);
      for (let i = 0; i < NODES; i++) {
        for (let j = 0; j < NODES; j++) {
          place(matrices, short * NODES + i, long * NODES + j, block[i][j]);
        }
      }
    }
  });
  return matrices;
}

function place(matrices: ComplexMatrix[], i: number, j: number, modes: ComplexVector): void {
  matrices.forEach(({ size, re, im }, m) => {
    re[i * size + j] = re[j * size + i] = modes.re[m];
    im[i * size + j] = im[j * size + i] = modes.im[m];
  });
}

function blockOf(short: Panel, long: Panel, kernel: RingKernel): Block {
  const zeroRow = (): ComplexVector[] => PANEL_NODES.map(() => zeroVector(kernel.modeCount));
  const block = PANEL_NODES.map(zeroRow);
  if ([0, 1].every((end) => approachOf(long, ringAt(short, end)).distance >= APART)) {
    PANEL_NODES.forEach((outer, i) => {
      PANEL_NODES.forEach((inner, j) => {
        kernel.evaluate(ringAt(short, outer.at), ringAt(long, inner.at));
        addScaled(block[i][j], outer.weight * inner.weight, kernel.values);
      });
    });
    return block;
  }
  for (const outer of OUTER_RULE) {
    const ring = ringAt(short, outer.at);
    const row = zeroRow();
    for (const inner of ruleNear(long, ring)) {
      kernel.evaluate(ring, ringAt(long, inner.at));
      const shares = lagrangeValues(NODE_PLACES, inner.at);
      for (let j = 0; j < NODES; j++) addScaled(row[j], inner.weight * shares[j], kernel.values);
    }
    lagrangeValues(NODE_PLACES, outer.at).forEach((share, i) => {
      for (let j = 0; j < NODES; j++) addScaled(block[i][j], outer.weight * share, row[j]);
    });
  }
  return block;
}
