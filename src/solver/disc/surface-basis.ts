import { complex, scale, type Complex } from '../../../common/complex.js';
import { indices } from '../../../common/numbers.js';
import { gaussLegendre } from '../quadrature.js';
import { lagrangeSlopes, lagrangeValues } from './lagrange.js';
import { DEGREE, NODE_PLACES, ringAt, type Profile } from './profile.js';

/** Where on a panel the functions along the profile are 1: both ends, and Chebyshev's between. */
const ALONG_PLACES = indices(DEGREE + 1).map((i) => (1 - Math.cos((Math.PI * i) / DEGREE)) / 2);
/** The same for the functions around the axis, which are a degree lower and need not join up. */
const AROUND_PLACES = gaussLegendre(DEGREE).map(({ at }) => at);

/** What a basis function is at one node, for each unit of x and radian of azimuth. */
export interface Sample {
  readonly node: number;
  readonly radial: Complex;
  readonly vertical: number;
  readonly azimuthal: Complex;
  /** The divergence is `du/dx + m·v`. */
  readonly uSlope: number;
  readonly v: number;
}

/**
 * On a panel of length ℓ, mode m has the current u(x)/ρ·cos mφ along the profile and v(x)/ℓ·sin mφ
 * around the axis. A function sets u or v to 1 at one place, and to 0 at the other places.
 */
export interface SurfaceFunction {
  readonly direction: 'along' | 'around';
  readonly panel: number;
  readonly at: number;
  readonly samples: readonly Sample[];
}

export interface SurfaceBasis {
  /** Their currents are unknown. None crosses a free edge. */
  readonly metal: readonly SurfaceFunction[];
  /** Their currents are given. The first reaches onto the disc, so that the rim holds no charge. */
  readonly tail: readonly SurfaceFunction[];
}

export function surfaceBasis({ panels, discPanels, metalPanels }: Profile): SurfaceBasis {
  const alongSamples = (panel: number, place: number): Sample[] =>
    NODE_PLACES.map((x, i) => {
      const u = lagrangeValues(ALONG_PLACES, x)[place];
      return {
        node: panel * NODE_PLACES.length + i,
        radial: scale(panels[panel].span.rho, u),
        vertical: panels[panel].span.z * u,
        azimuthal: complex(0),
        uSlope: lagrangeSlopes(ALONG_PLACES, x)[place],
        v: 0,
      };
    });
  const aroundSamples = (panel: number, place: number): Sample[] =>
    NODE_PLACES.map((x, i) => {
      const v = lagrangeValues(AROUND_PLACES, x)[place];
      return {
        node: panel * NODE_PLACES.length + i,
        radial: complex(0),
        vertical: 0,
        azimuthal: scale(ringAt(panels[panel], x).rho, v),
        uSlope: 0,
        v,
      };
    });

  const functionsOn = (panel: number): SurfaceFunction[] => {
    const before = panel === metalPanels ? discPanels - 1 : panel - 1;
    const along = ALONG_PLACES.map((at, place): SurfaceFunction => {
      const joined = place === 0 && panel > 0 ? alongSamples(before, DEGREE) : [];
      return { direction: 'along', panel, at, samples: [...joined, ...alongSamples(panel, place)] };
    });
    const around = AROUND_PLACES.map((at, place): SurfaceFunction => {
      return { direction: 'around', panel, at, samples: aroundSamples(panel, place) };
    });
    // No current leaves the axis. A panel's far end belongs to the next panel, if there is one.
    const isLast = panel === panels.length - 1;
    return [...along.slice(panel === 0 ? 1 : 0, isLast ? undefined : -1), ...around];
  };
  const all = indices(panels.length);
  return {
    metal: all.slice(0, metalPanels).flatMap(functionsOn),
    tail: all.slice(metalPanels).flatMap(functionsOn),
  };
}
