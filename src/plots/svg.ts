import type { ChartPanel, Figure, Panel, Point, PolarPanel } from './figure.js';
import { chartAxes, PolarScale } from './scales.js';
import { solid } from './solid-svg.js';
import { escaped, line, pair, text } from './svg-parts.js';

const PANEL_WIDTH = 460;
const PANEL_HEIGHT = 420;
const HEADER = 66;
const COLUMNS = 2;
/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000', '#777'];
const GRID = 'fill="none" stroke="#d5d9de"';

/** A standalone SVG document. Every title and label is escaped, so it stays text. */
export function figureSvg({ title, caption, panels }: Figure): string {
  const columns = panels.length === 3 ? 3 : COLUMNS;
  const width = PANEL_WIDTH * columns;
  const height = HEADER + PANEL_HEIGHT * Math.ceil(panels.length / columns);
  const panelWidth = panels.length === 1 ? width : PANEL_WIDTH;
  const groups = panels.flatMap((panel, i) => [
    `<g transform="translate(${pair([(i % columns) * PANEL_WIDTH, HEADER + Math.floor(i / columns) * PANEL_HEIGHT])})">`,
    text(
      [panelWidth / 2, 12],
      panel.title,
      'text-anchor="middle" font-size="14" font-weight="bold"',
    ),
    ...draw(panel, panelWidth),
    '</g>',
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif" font-size="12" fill="#1c2430">`,
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text([20, 24], title, 'font-size="18" font-weight="bold"'),
    text([20, 46], caption, 'fill="#525c6a"'),
    ...groups,
    '</svg>\n',
  ].join('\n');
}

function draw(panel: Panel, width: number): string[] {
  if (panel.kind === 'solid') return solid(panel, width);
  return panel.kind === 'chart' ? chart(panel, width) : polar(panel, width);
}

function polar(panel: PolarPanel, width: number): string[] {
  const scale = new PolarScale(panel);
  const radius = 165;
  const place = ([x, y]: Point): Point => [
    width / 2 + radius * x,
    (scale.isHalf ? 300 : 220) + radius * y,
  ];
  const at = (angleDeg: number, share: number): Point => place(scale.at(angleDeg, share));
  const circle = scale.spokes(3).map(({ angleDeg }) => angleDeg);
  if (!scale.isHalf) circle.push(0);
  return [
    ...scale.ringsDb.map((db) =>
      line(
        circle.map((deg) => at(deg, scale.radiusOf(db))),
        GRID,
      ),
    ),
    ...scale
      .spokes(30)
      .flatMap(({ angleDeg, label }) => [
        line([at(0, 0), at(angleDeg, 1)], GRID),
        text(at(angleDeg, 1.11), label),
      ]),
    line(
      scale.outline.map(place),
      `fill="${COLOURS[0]}" fill-opacity="0.12" stroke="${COLOURS[0]}" stroke-width="2"`,
    ),
    ...scale.ringsDb.map((db) => {
      const [x, y] = place([0, -scale.radiusOf(db)]);
      return text([x + 3, y + 9], `${db}`, 'fill="#525c6a" font-size="11"');
    }),
    ...(panel.marks ?? []).flatMap(({ angleDeg, label }) => [
      line([at(0, 0), at(angleDeg, 1)], `stroke="${COLOURS[1]}" stroke-dasharray="5 4"`),
      text(at(angleDeg + 17, 0.5), label, `text-anchor="middle" fill="${COLOURS[1]}"`),
    ]),
  ];
}

function chart(panel: ChartPanel, width: number): string[] {
  const [left, right, top, bottom] = [66, width - 22, 32, 318];
  const { x, y } = chartAxes(panel, 7);
  const across = (value: number): number => left + (right - left) * x.share(value);
  const down = (value: number): number => bottom - (bottom - top) * y.share(value);
  const labels = [...new Set(panel.series.map(({ label }) => label))];
  const colourOf = (label: string): string => COLOURS[labels.indexOf(label) % COLOURS.length];
  const perRow = Math.floor((right - left) / (28 + 6.5 * Math.max(...labels.map((l) => l.length))));
  return [
    ...x.ticks.flatMap((tick) => [
      line(
        [
          [across(tick), top],
          [across(tick), bottom],
        ],
        GRID,
      ),
      text([across(tick), bottom + 12], String(tick)),
    ]),
    ...y.ticks.flatMap((tick) => [
      line(
        [
          [left, down(tick)],
          [right, down(tick)],
        ],
        GRID,
      ),
      text([left - 6, down(tick)], String(tick), 'text-anchor="end"'),
    ]),
    text([(left + right) / 2, bottom + 32], panel.xLabel),
    text([-(top + bottom) / 2, 16], panel.yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...panel.series.map(({ label, points, style }) => {
      const placed = points.map(([a, b]): Point => [across(a), down(b)]);
      const stroke = `fill="none" stroke="${colourOf(label)}" stroke-linecap="round"`;
      return style === 'dots'
        ? `<path d="${placed.map((point) => `M${pair(point)}h0.1`).join('')}" ${stroke} stroke-width="4.5"/>`
        : line(
            placed,
            `${stroke} stroke-width="1.7"${style === 'dashes' ? ' stroke-dasharray="5 5"' : ''}`,
          );
    }),
    ...(labels.length > 1 ? labels : []).flatMap((label, i) => {
      const keyX = left + ((i % perRow) * (right - left)) / perRow;
      const keyY = bottom + 56 + 17 * Math.floor(i / perRow);
      return [
        line(
          [
            [keyX, keyY],
            [keyX + 14, keyY],
          ],
          `stroke="${colourOf(label)}" stroke-width="4"`,
        ),
        text([keyX + 19, keyY], label, ''),
      ];
    }),
  ];
}
