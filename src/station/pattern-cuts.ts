import { indices, roundTo } from '../../common/numbers.js';
import type { Figure } from '../plots/figure.js';
import { azimuthOf, type MountedBeam } from './aim.js';
import type { Rig } from './rig.js';

export interface PatternCuts {
  /** Realized gain on the horizon; the index is the bearing. */
  readonly azimuthCutDbi: readonly number[];
  /**
   * Realized gain in the upright plane through the beam. The index is the angle up from the
   * horizon ahead, so 180 is the horizon behind; past that lies below, if the ground is finite.
   */
  readonly elevationCutDbi: readonly number[];
  /** Of the strongest point of that cut, ahead. */
  readonly lobeElevationDeg: number;
}

export function patternCuts({ antenna, setup }: Rig, beam: MountedBeam): PatternCuts {
  const point = antenna.operatingPoint(beam.volts);
  const { headingDeg } = setup.config.site;
  const lowestDeg = antenna.model.lowestElevationDeg;
  const elevationCutDbi = indices(lowestDeg < 0 ? 360 : 181).map((angleDeg) => {
    const isBehind = angleDeg > 90 && angleDeg < 270;
    const elevationDeg = isBehind ? 180 - angleDeg : angleDeg > 90 ? angleDeg - 360 : angleDeg;
    return roundTo(point.realizedGainDbi(beam.azimuthDeg + (isBehind ? 180 : 0), elevationDeg), 2);
  });
  const ahead = indices(91 - lowestDeg).map((i) => point.gainDbi(beam.azimuthDeg, i + lowestDeg));
  const fieldsAt = (bearingDeg: number): number =>
    roundTo(point.realizedGainDbi(azimuthOf(bearingDeg, headingDeg)), 2);
  return {
    azimuthCutDbi: indices(360).map(fieldsAt),
    elevationCutDbi,
    lobeElevationDeg: ahead.indexOf(Math.max(...ahead)) + lowestDeg,
  };
}

export function patternFigure({ basis }: Rig, beam: MountedBeam, cuts: PatternCuts): Figure {
  const towardDeg = Math.round(beam.bearingDeg);
  const highestDb = Math.max(...cuts.azimuthCutDbi, ...cuts.elevationCutDbi);
  return {
    title: beam.widthDeg === 360 ? 'All-round pattern' : `Beam toward ${towardDeg}°`,
    caption: `Predicted realized gain in dBi at ${basis.frequencyMhz} MHz, for ${basis.ground}.`,
    panels: [
      {
        kind: 'compass',
        title: 'Horizon, by bearing',
        levelsDb: cuts.azimuthCutDbi,
        highestDb,
        marks: [
          ...(beam.widthDeg === 360 ? [] : [{ angleDeg: beam.bearingDeg, label: 'beam' }]),
          ...beam.nulls.map(({ bearingDeg }) => ({ angleDeg: bearingDeg, label: 'null' })),
        ],
      },
      {
        kind: 'elevation',
        title: `Elevation, with ${towardDeg}° on the right`,
        levelsDb: cuts.elevationCutDbi,
        highestDb,
      },
    ],
  };
}
