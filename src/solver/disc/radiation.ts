import { add, multiply, polar, scale, subtract, type Complex } from '../../../common/complex.js';
import { dot, elementOf, zeroVector, type ComplexVector } from '../../../common/complex-matrix.js';
import { indices } from '../../../common/numbers.js';
import { FREE_SPACE_OHM } from '../../../common/radio.js';
import { planeWaveModes, zenithAngleRad } from './harmonics.js';
import { NODE_PLACES, PANEL_NODES, ringAt, type Profile, type Ring } from './profile.js';
import type { CurrentParts, Density } from './surface-matrix.js';

/** From a current's radiation vector to the root of its equivalent isotropic power. */
const FIELD_SCALE = Math.sqrt(FREE_SPACE_OHM / (4 * Math.PI));

/** Of one mode: the vertical field goes as cos mφ, and the horizontal as sin mφ. */
export interface ModeField {
  readonly vertical: Complex;
  readonly horizontal: Complex;
}

/** The far fields of the sources and the metal, toward each stored angle from the zenith. */
export class Radiation {
  /** By angle, then by mode: jᵐ·Jₘ(ρ·sin θ)·e^{jz·cos θ} at each of the rings. */
  readonly #atNodes: ComplexVector[][];
  readonly #atSources: ComplexVector[][];

  constructor(
    { panels, metalPanels }: Profile,
    sources: readonly Ring[],
    modeCount: number,
    private readonly angleCount: number,
  ) {
    const nodes = panels
      .slice(0, metalPanels)
      .flatMap((panel) => NODE_PLACES.map((x) => ringAt(panel, x)));
    const anglesRad = indices(angleCount).map((angle) => zenithAngleRad(angle, angleCount));
    this.#atNodes = anglesRad.map((angleRad) => wavesAt(nodes, angleRad, modeCount + 1));
    this.#atSources = anglesRad.map((angleRad) => wavesAt(sources, angleRad, modeCount));
  }

  /** @param moments the whole current on the metal, gathered onto its nodes */
  fields(mode: number, source: number, moments: CurrentParts<ComplexVector>): ModeField[] {
    return this.#atNodes.map((waves, angle) => {
      const angleRad = zenithAngleRad(angle, this.angleCount);
      const lower = scale(dot(moments.lower, waves[Math.abs(mode - 1)]), Math.PI);
      const upper = scale(dot(moments.upper, waves[mode + 1]), Math.PI);
      const skirt = scale(dot(moments.vertical, waves[mode]), 2 * Math.PI);
      const upward = add(skirt, elementOf(this.#atSources[angle][mode], source));
      const vertical = subtract(
        scale(upward, Math.sin(angleRad)),
        scale(add(upper, lower), Math.cos(angleRad)),
      );
      return {
        vertical: scale(vertical, FIELD_SCALE),
        horizontal: scale(subtract(upper, lower), FIELD_SCALE),
      };
    });
  }
}

function wavesAt(rings: readonly Ring[], angleRad: number, modeCount: number): ComplexVector[] {
  const waves = indices(modeCount).map(() => zeroVector(rings.length));
  rings.forEach(({ rho, z }, ring) => {
    const modes = planeWaveModes(rho.re * Math.sin(angleRad), modeCount);
    const rise = polar(1, z * Math.cos(angleRad));
    waves.forEach(({ re, im }, m) => {
      const wave = multiply(elementOf(modes, m), rise);
      re[ring] = wave.re;
      im[ring] = wave.im;
    });
  });
  return waves;
}

/** Adds the currents of basis functions to the moments, as far as they lie on the metal. */
export function gather(
  moments: CurrentParts<ComplexVector>,
  currents: CurrentParts<readonly Density[]>,
  amplitudes: ComplexVector,
): void {
  for (const part of ['lower', 'upper', 'vertical'] as const) {
    const total = moments[part];
    currents[part].forEach(({ nodes, re }, n) => {
      for (let k = 0; k < nodes.length && nodes[k] < total.re.length; k++) {
        const share = re[k] * PANEL_NODES[nodes[k] % PANEL_NODES.length].weight;
        total.re[nodes[k]] += share * amplitudes.re[n];
        total.im[nodes[k]] += share * amplitudes.im[n];
      }
    });
  }
}
