import type { Match } from './match.js';
import type { Rod, Structure } from './structure.js';

/** Built less drawn. */
export type RodError = Omit<Rod, 'radiusMm'>;

/** Built over drawn, for the value of the part in each arm. */
export interface MatchError {
  readonly series: number;
  readonly shunt: number;
}

export function builtStructure(drawn: Structure, errors: readonly RodError[] = []): Structure {
  const rods = drawn.rods.map((rod, k) => {
    const { heightMm = 0, frontMm = 0, rightMm = 0 } = errors.at(k) ?? {};
    return {
      heightMm: rod.heightMm + heightMm,
      frontMm: rod.frontMm + frontMm,
      rightMm: rod.rightMm + rightMm,
      radiusMm: rod.radiusMm,
    };
  });
  return { rods, ground: drawn.ground };
}

export function builtMatch(drawn?: Match, error?: MatchError): Match | undefined {
  if (!drawn || !error) return drawn;
  return {
    ...drawn,
    seriesPf: drawn.seriesPf && drawn.seriesPf * error.series,
    seriesNh: drawn.seriesNh && drawn.seriesNh * error.series,
    shuntPf: drawn.shuntPf && drawn.shuntPf * error.shunt,
    shuntNh: drawn.shuntNh && drawn.shuntNh * error.shunt,
  };
}
