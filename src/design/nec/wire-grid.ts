import { InputError } from '../../../common/errors.js';
import { bestOf, indices, roundTo } from '../../../common/numbers.js';
import type { Disc } from '../../antenna/antenna.js';
import { offCentreMm, type Rod } from '../../antenna/structure.js';

/** Toward the front mark, toward azimuth 90°, and up. */
export interface Place {
  readonly frontMm: number;
  readonly rightMm: number;
  readonly upMm: number;
}

export interface Wire {
  readonly from: Place;
  readonly to: Place;
  readonly radiusMm: number;
  readonly segments: number;
}

/** 4nec2's largest engine takes 11,000 segments. */
export const MAX_GRID_WIRES = 10_000;

interface Circle {
  readonly radiusMm: number;
  readonly upMm: number;
}

/**
 * A disc and its skirt as circles joined by spokes, one segment a wire. The spokes double in
 * number as they spread, and each rod stands on a junction.
 */
export function wireGrid(disc: Disc, rods: readonly Rod[], cellMm: number): Wire[] {
  const areaMm2 = Math.PI * disc.radiusMm * (disc.radiusMm + 2 * (disc.skirtMm ?? 0));
  refusePastLimit((2 * areaMm2) / cellMm ** 2, cellMm);
  // One spoke a rod keeps the symmetry of a ring.
  const elements = Math.max(rods.length - 1, 1);
  let count = elements * Math.ceil(6 / elements);
  const centre = { frontMm: 0, rightMm: 0, upMm: 0 };
  const links: [Place, Place][] = [];
  const onDisc = [centre];
  let inner: Place[] = [];
  for (const { radiusMm, upMm } of circlesOf(disc, rods, cellMm)) {
    if (inner.length > 0 && (2 * Math.PI * radiusMm) / count > Math.SQRT2 * cellMm) count *= 2;
    const outer = indices(count).map((k) => ({
      frontMm: radiusMm * Math.cos((2 * Math.PI * k) / count),
      rightMm: radiusMm * Math.sin((2 * Math.PI * k) / count),
      upMm,
    }));
    if (inner.length === 0) inner = outer.map(() => centre);
    const stride = outer.length / inner.length;
    inner.forEach((place, k) => links.push([place, outer[k * stride]]));
    outer.forEach((place, k) => links.push([place, outer[(k + 1) % outer.length]]));
    if (upMm === 0) onDisc.push(...outer);
    inner = outer;
  }
  refusePastLimit(links.length, cellMm);

  const feet = new Map<Place, Place>();
  for (const { frontMm, rightMm } of rods) {
    const free = onDisc.filter((place) => !feet.has(place));
    const nearest = bestOf(free, (at) => -Math.hypot(at.frontMm - frontMm, at.rightMm - rightMm));
    feet.set(nearest, { frontMm, rightMm, upMm: 0 });
  }
  // The rule of equal area: the wires that run one way have the surface of the metal.
  const radiusMm = cellMm / (2 * Math.PI);
  return links.map(([from, to]) => ({
    from: feet.get(from) ?? from,
    to: feet.get(to) ?? to,
    radiusMm,
    segments: 1,
  }));
}

/** From the centre to the outermost rod, on to the rim, and down the skirt. */
function circlesOf(
  { radiusMm, skirtMm = 0 }: Disc,
  rods: readonly Rod[],
  cellMm: number,
): Circle[] {
  const steps = (fromMm: number, toMm: number): number[] => {
    const count = toMm === fromMm ? 0 : Math.max(Math.round(Math.abs(toMm - fromMm) / cellMm), 1);
    return indices(count).map((i) => fromMm + ((toMm - fromMm) * (i + 1)) / count);
  };
  const ringMm = Math.max(...rods.map(offCentreMm));
  return [
    ...[...steps(0, ringMm), ...steps(ringMm, radiusMm)].map((mm) => ({ radiusMm: mm, upMm: 0 })),
    ...steps(0, -skirtMm).map((upMm) => ({ radiusMm, upMm })),
  ];
}

function refusePastLimit(wireCount: number, cellMm: number): void {
  if (wireCount <= MAX_GRID_WIRES) return;
  throw new InputError(
    'NEC_GRID',
    `A grid of ${roundTo(cellMm, 2)} mm cells on this ground has about ${Math.round(wireCount)} ` +
      `wires, and the limit is ${MAX_GRID_WIRES}. Give larger cells.`,
  );
}
