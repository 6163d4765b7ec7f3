import type { Point } from './drawing.js';

/** Runs of heard readings, so that no line is drawn across a silence. */
export function runsOf(points: readonly Point[], maxGap: number): Point[][] {
  const runs: Point[][] = [];
  points.forEach((point, i) => {
    // Twice, so that a reading on its own shows as a dot.
    if (i === 0 || point[0] - points[i - 1][0] > maxGap) runs.push([point]);
    runs[runs.length - 1].push(point);
  });
  return runs;
}
