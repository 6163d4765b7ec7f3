import { indices } from '../../common/numbers.js';
import type { Point, SolidPanel } from './figure.js';
import { POLAR_RANGE_DB } from './scales.js';
import { SolidView, type Spot } from './solid-view.js';
import { line, pair, text } from './svg-parts.js';

const RADIUS = 168;
const CENTRE_Y = 220;
const AXIS = 'fill="none" stroke="#8a939f"';
const MARK_COLOUR = '#d55e00';
const COMPASS = ['N', 'E', 'S', 'W'];
/** Lightness rises along it, so it reads in grey and to the colour-blind. */
const RAMP = [
  [60, 30, 110],
  [50, 90, 160],
  [30, 155, 160],
  [110, 205, 105],
  [255, 235, 70],
];
/** What is left of a face's colour where the lamp does not reach it. */
const AMBIENT = 0.66;

/** Drawn far to near, so that what is nearer hides what is behind it. */
interface Layer {
  readonly depth: number;
  readonly svg: string;
}

function colourOf(share: number, light = 1): string {
  const place = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  const channels = RAMP[below].map((low, i) => {
    const value = low + (RAMP[below + 1][i] - low) * (place - below);
    return Math.round(value * (AMBIENT + (1 - AMBIENT) * light));
  });
  return `#${channels.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

/** The surface with its horizon, axes, marks and colour scale. */
export function solid(panel: SolidPanel, width: number): string[] {
  const view = new SolidView(panel);
  const place = ([x, y]: Point | Spot): Point => [
    width / 2 - 28 + RADIUS * x,
    CENTRE_Y + RADIUS * y,
  ];
  const pieces = (spots: Spot[], style: string): Layer[] =>
    spots.slice(1).map((end, i) => ({
      depth: (spots[i][2] + end[2]) / 2,
      svg: line([place(spots[i]), place(end)], style),
    }));
  /** From the surface outward. */
  const ray = (bearingDeg: number, elevationDeg: number, style: string): Layer[] => {
    const from = view.radiusAt(bearingDeg, elevationDeg);
    const radii = indices(13).map((i) => from + ((1 - from) * i) / 12);
    return pieces(
      radii.map((radius) => view.at(bearingDeg, elevationDeg, radius)),
      style,
    );
  };
  const horizon = indices(121).map((i) => view.at(3 * i, 0, 1));
  const marks = panel.marks ?? [];
  const layers: Layer[] = [
    ...view.facets.map(({ corners, depth, share, light }) => ({
      depth,
      // An edge of the face's own colour closes the hairlines between faces.
      svg: `<path d="M${corners.map(place).map(pair).join(' ')}z" color="${colourOf(share, light)}" fill="currentColor" stroke="currentColor"/>`,
    })),
    ...pieces(horizon, AXIS),
    ...COMPASS.flatMap((_, i) => ray(90 * i, 0, AXIS)),
    ...ray(0, 90, AXIS),
    ...marks.flatMap(({ angleDeg }) =>
      ray(angleDeg, 0, `stroke="${MARK_COLOUR}" stroke-width="2"`),
    ),
  ];
  const label = (spot: Spot, words: string, colour = '#1c2430'): string[] =>
    ['stroke="#fff" stroke-width="3" stroke-opacity="0.85" fill="#fff"', `fill="${colour}"`].map(
      (style) => text(place(spot), words, `text-anchor="middle" ${style}`),
    );
  return [
    '<g stroke-linejoin="round" stroke-linecap="round">',
    ...layers.sort((a, b) => a.depth - b.depth).map(({ svg }) => svg),
    // Dashed where the surface hides it, so that the far labels are seen to lie behind.
    line(horizon.map(place), 'fill="none" stroke="#c9ced6" stroke-dasharray="1 4"'),
    ...COMPASS.flatMap((name, i) => label(view.at(90 * i, 0, 1.11), name)),
    ...label(view.at(0, 90, 1.07), 'up'),
    ...marks.flatMap(({ angleDeg, label: words }) => {
      const [x, y, depth] = view.at(angleDeg, 0, 1);
      // Clear of the compass letter, which a mark often shares a bearing with.
      const clear: Spot = [1.05 * x, y + (y < 0 ? -0.16 : 0.16), depth];
      const [dotX, dotY] = place([x, y]);
      return [
        `<circle transform="translate(${pair([dotX, dotY])})" r="3.5" fill="${MARK_COLOUR}"/>`,
        ...label(clear, words, MARK_COLOUR),
      ];
    }),
    '</g>',
    ...colourScale(view, panel.unit, width - 52),
  ];
}

function colourScale(view: SolidView, unit: string, left: number): string[] {
  const [top, height, bands] = [100, 240, 60];
  const band = height / bands;
  return [
    text([left + 6, top - 18], unit),
    ...indices(bands).map(
      (i) =>
        `<rect x="${left}" y="${top + i * band}" width="12" height="${band}" fill="${colourOf(1 - (i + 0.5) / bands)}" shape-rendering="crispEdges"/>`,
    ),
    ...indices(POLAR_RANGE_DB / 5 + 1).map((i) =>
      text(
        [left + 17, top + (height * 5 * i) / POLAR_RANGE_DB],
        String(view.topDb - 5 * i),
        'fill="#525c6a" font-size="11"',
      ),
    ),
  ];
}
