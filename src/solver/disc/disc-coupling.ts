import {
  zeroVector,
  type ComplexMatrix,
  type ComplexVector,
} from '../../../common/complex-matrix.js';
import type { Footing } from './footings.js';
import { triangleSize, type GroundModel, type Table } from './ground-model.js';
import { neumannFactor } from './harmonics.js';
import { addShares } from './vectors.js';

/** Turns the lower triangle of the rods' matrix over ideal ground into that over the disc. */
export function addDiscCoupling(
  matrix: ComplexMatrix,
  footings: readonly Footing[],
  { grid, couplingsOhm }: GroundModel,
): void {
  const { heightCount, radiusCount } = grid;
  const square = heightCount * heightCount;
  // Between the grid's heights on one rod and on another, summed over the modes.
  const pairs = footings.map((_, i) => footings.slice(0, i + 1).map(() => zeroVector(square)));
  const column = zeroVector(radiusCount * square);
  couplingsOhm.forEach((table, mode) => {
    const blocks = blocksOf(table, radiusCount, heightCount);
    footings.forEach((test, i) => {
      column.re.fill(0);
      column.im.fill(0);
      addShares(column, 1, test.radiusShares[mode % 2], blocks);
      pairs[i].forEach((pair, j) => {
        const turn = Math.cos(mode * (test.azimuthRad - footings[j].azimuthRad));
        addShares(pair, neumannFactor(mode) * turn, footings[j].radiusShares[mode % 2], column);
      });
    });
  });
  pairs.forEach((row, i) => {
    row.forEach((pair, j) => addPair(matrix, footings[i], footings[j], pair));
  });
}

/** The whole symmetric table, ordered by test radius, source radius, test height, source height. */
function blocksOf({ re, im }: Table, radiusCount: number, heightCount: number): ComplexVector {
  const sources = radiusCount * heightCount;
  const blocks = zeroVector(sources * sources);
  let at = 0;
  for (let top = 0; top < sources; top += heightCount) {
    for (let left = 0; left < sources; left += heightCount) {
      for (let row = top; row < top + heightCount; row++) {
        for (let column = left; column < left + heightCount; column++, at++) {
          const stored = row < column ? triangleSize(column) + row : triangleSize(row) + column;
          blocks.re[at] = re[stored];
          blocks.im[at] = im[stored];
        }
      }
    }
  }
  return blocks;
}

function addPair(matrix: ComplexMatrix, test: Footing, source: Footing, pair: ComplexVector): void {
  const field = zeroVector(test.momentsRad[0].length);
  test.momentsRad.forEach((testMoments, m) => {
    field.re.fill(0);
    field.im.fill(0);
    addShares(field, 1, testMoments, pair);
    let at = (test.offset + m) * matrix.size + source.offset;
    for (let n = 0; n < source.momentsRad.length; n++, at++) {
      const moments = source.momentsRad[n];
      for (let p = 0; p < moments.length; p++) {
        matrix.re[at] += moments[p] * field.re[p];
        matrix.im[at] += moments[p] * field.im[p];
      }
    }
  });
}
