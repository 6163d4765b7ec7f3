import * as z from 'zod';
import {
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../../common/complex-matrix.js';
import { indices, roundTo } from '../../../common/numbers.js';
import type { PortModel } from '../../antenna/port-model.js';
import { conesOf, type ConeSeries, type Polarisation } from './disc-fields.js';
import { tableSchema, type Table } from './ground-model.js';
import { addScaled, partOf } from './vectors.js';

const STORED_DECIMALS = 6;

export const packedPortsSchema = z.strictObject({
  frequencyMhz: z.number().positive(),
  portCount: z.int().positive(),
  impedanceOhm: tableSchema,
  /** The series on the cone of each stored angle from the zenith. */
  cones: z.array(z.strictObject({ vertical: tableSchema, horizontal: tableSchema })).min(1),
});

/** A port model on a disc, as plain data that needs neither the ground nor the rods again. */
export type PackedPorts = z.infer<typeof packedPortsSchema>;

const tableOf = ({ re, im }: ComplexVector): Table => ({
  re: Array.from(re, (value) => roundTo(value, STORED_DECIMALS)),
  im: Array.from(im, (value) => roundTo(value, STORED_DECIMALS)),
});

export function packPorts(
  frequencyMhz: number,
  impedanceOhm: ComplexMatrix,
  seriesOf: ConeSeries,
  angleCount: number,
): PackedPorts {
  const cones = indices(angleCount).map((angle) => {
    const only = Float64Array.from(indices(angleCount), (other) => Number(other === angle));
    const tableFor = (part: Polarisation): Table => tableOf(seriesOf([only, only], part));
    return { vertical: tableFor('vertical'), horizontal: tableFor('horizontal') };
  });
  return { frequencyMhz, portCount: impedanceOhm.size, impedanceOhm: tableOf(impedanceOhm), cones };
}

export function unpackPorts(packed: PackedPorts): PortModel {
  const { frequencyMhz, portCount, impedanceOhm, cones } = packed;
  const perMode = 2 * portCount;
  const seriesOf: ConeSeries = (weights, part) => {
    const series = zeroVector(cones[0][part].re.length);
    for (let mode = 0; mode * perMode < series.re.length; mode++) {
      const ofMode = partOf(series, mode * perMode, perMode);
      cones.forEach((cone, angle) => {
        addScaled(ofMode, weights[mode % 2][angle], cone[part], mode * perMode);
      });
    }
    return series;
  };
  return {
    frequencyMhz,
    impedanceOhm: {
      size: portCount,
      re: Float64Array.from(impedanceOhm.re),
      im: Float64Array.from(impedanceOhm.im),
    },
    lowestElevationDeg: -90,
    cone: conesOf(seriesOf, cones.length, portCount),
  };
}
