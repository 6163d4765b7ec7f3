import { add, complex, polar, scale, subtract, type Complex } from '../../../common/complex.js';
import { indices } from '../../../common/numbers.js';
import { gaussLegendre } from '../quadrature.js';
import { subdivide } from '../rod-mesh.js';

/** Currents are polynomials of this degree on each panel. */
export const DEGREE = 4;
/** Where a panel's currents and charges are sampled. Nodes are numbered panel after panel. */
export const PANEL_NODES = gaussLegendre(DEGREE + 1);
export const NODE_PLACES = PANEL_NODES.map(({ at }) => at);

const LONGEST_PANEL_RAD = 1.8;
/** Charge is singular at an edge, so panels start this short there and grow by GROWTH. */
const EDGE_PANEL_RAD = 0.05;
const GROWTH = 3;
/** The tail leaves the real axis at this angle, along which outgoing waves die away. */
const TAIL_ANGLE_RAD = -Math.PI / 4;
/** What lies further out along the tail reacts by less than 10⁻⁴ of the whole. */
const TAIL_RAD = 7;

/** A circle about the axis, in radians of the wave. Its radius is complex on the tail. */
export interface Ring {
  readonly rho: Complex;
  readonly z: number;
}

/** The band of surface between two rings. */
export interface Panel {
  readonly start: Ring;
  /** The far ring less the near one. */
  readonly span: Ring;
}

/** The line that, turned about the axis, makes the ground. */
export interface Profile {
  /** The disc from its centre, the skirt from the rim down, then the tail from the rim out. */
  readonly panels: readonly Panel[];
  readonly discPanels: number;
  /** Of the disc and the skirt. */
  readonly metalPanels: number;
}

export interface Outline {
  readonly radiusRad: number;
  readonly skirtRad: number;
  /** From the outermost source to the rim. */
  readonly clearanceRad: number;
  /** Of the highest source, whose wave takes longest to die away along the tail. */
  readonly heightRad: number;
}

/** @param parts the number of pieces that each panel of the usual mesh is cut into */
export function profileOf(outline: Outline, parts: number): Profile {
  const { radiusRad, skirtRad, clearanceRad, heightRad } = outline;
  const edgeRad = Math.min(EDGE_PANEL_RAD, clearanceRad / 2);
  const panelsAlong = (cuts: number[], ringOf: (cut: number) => Ring): Panel[] => {
    const rings = subdivide(cuts, parts).map(ringOf);
    return rings.slice(1).map((end, i) => ({ start: rings[i], span: between(rings[i], end) }));
  };
  const rim = complex(radiusRad);
  const halfSkirt = cutsFromEdge(skirtRad / 2, edgeRad);
  const lowerSkirt = halfSkirt.map((cut) => skirtRad - cut).reverse();

  const disc = panelsAlong(cutsFromEdge(radiusRad, edgeRad).reverse(), (cut) => ({
    rho: complex(radiusRad - cut),
    z: 0,
  }));
  const skirt = panelsAlong(
    skirtRad > 0 ? [...halfSkirt.slice(0, -1), ...lowerSkirt] : [],
    (cut) => ({ rho: rim, z: -cut }),
  );
  const tail = panelsAlong(cutsFromEdge(TAIL_RAD + heightRad / 2, edgeRad), (cut) => ({
    rho: add(rim, polar(cut, TAIL_ANGLE_RAD)),
    z: 0,
  }));
  return {
    panels: [...disc, ...skirt, ...tail],
    discPanels: disc.length,
    metalPanels: disc.length + skirt.length,
  };
}

function cutsFromEdge(length: number, first: number): number[] {
  const cuts = [0];
  const graded = Math.min(length / 1.5, LONGEST_PANEL_RAD);
  for (let cut = first; cut < graded; cut *= GROWTH) cuts.push(cut);
  const last = cuts[cuts.length - 1];
  const count = Math.ceil((length - last) / LONGEST_PANEL_RAD);
  return [
    ...cuts,
    ...indices(count).map((i) => length - ((length - last) * (count - 1 - i)) / count),
  ];
}

/** @param x from 0 at the panel's start to 1 at its end */
export const ringAt = ({ start, span }: Panel, x: number): Ring => ({
  rho: add(start.rho, scale(span.rho, x)),
  z: start.z + span.z * x,
});

export const between = (from: Ring, to: Ring): Ring => ({
  rho: subtract(to.rho, from.rho),
  z: to.z - from.z,
});

/** Treats the imaginary part of a radius as a third direction, to judge what is near what. */
export const innerProduct = (a: Ring, b: Ring): number =>
  a.rho.re * b.rho.re + a.rho.im * b.rho.im + a.z * b.z;

export const lengthOf = (span: Ring): number => Math.sqrt(innerProduct(span, span));
