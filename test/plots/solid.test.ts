import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import type { SolidPanel } from '../../src/plots/figure.js';
import { SolidView } from '../../src/plots/solid-view.js';
import { figureSvg } from '../../src/plots/svg.js';

const seenFromSouth = (levelDb: (bearingDeg: number) => number): SolidPanel => ({
  kind: 'solid',
  title: '',
  levelsDb: indices(19).map(() => indices(36).map((i) => levelDb(10 * i))),
  stepDeg: 10,
  unit: 'dBi',
  viewDeg: 180,
});

it('puts a lobe toward the east on the right of an eye in the south', () => {
  const { facets } = new SolidView(seenFromSouth((deg) => 10 - Math.abs(deg - 90) / 3));
  const across = facets.flatMap(({ corners }) => corners.map(([x]) => x));
  expect(Math.max(...across)).toBeCloseTo(1, 6);
  expect(Math.min(...across)).toBeCloseTo(0, 6);
});

it('draws the near side of a ball, from its outline inward', () => {
  const panel = seenFromSouth(() => 10);
  const depths = new SolidView(panel).facets.map(({ depth }) => depth);
  expect(Math.min(...depths)).toBeGreaterThan(-0.35);
  const faces = [
    ...figureSvg({ title: '', caption: '', panels: [panel] }).matchAll(/d="M(.+?),(.+?) /g),
  ];
  const offCentre = ([, x, y]: string[]) => Math.hypot(Number(x) - 432, Number(y) - 220);
  expect(offCentre(faces[0])).toBeGreaterThan(150);
  expect(offCentre(faces.at(-1)!)).toBeLessThan(30);
});

it('draws directions with no field at the centre', () => {
  const panels = [seenFromSouth((deg) => (deg < 180 ? 0 : -Infinity))];
  expect(figureSvg({ title: '', caption: '', panels })).not.toMatch(/NaN|Infinity/);
});
