import { printable } from '../../common/text.js';
import { BrailleCanvas } from './braille-canvas.js';
import type { ChartPanel, Figure, Point, PolarPanel } from './figure.js';
import { chartAxes, PolarScale } from './scales.js';

const POLAR_COLUMNS = 39;
const POLAR_RADIUS_DOTS = 29;
const CHART_COLUMNS = 68;
const CHART_ROWS = 12;
const MARGIN_COLUMNS = 8;

/** The figure in 80 columns of text. Two polar panels stand side by side; a solid needs colour. */
export function figureText({ title, caption, panels: all }: Figure): string {
  const panels = all.filter((panel) => panel.kind !== 'solid');
  const drawn = panels.map(draw);
  const isPair = panels.length === 2 && panels.every(({ kind }) => kind !== 'chart');
  const lines = isPair
    ? drawn[0].map((left, row) => `${left.padEnd(POLAR_COLUMNS)}  ${drawn[1].at(row) ?? ''}`)
    : drawn.flatMap((panel, i) => (i > 0 ? ['', ...panel] : panel));
  return [title, caption, '', ...lines].map((line) => printable(line).trimEnd()).join('\n');
}

const draw = (panel: PolarPanel | ChartPanel): string[] => [
  panel.title,
  ...(panel.kind === 'chart' ? chart(panel) : polar(panel)),
];

function polar(panel: PolarPanel): string[] {
  const scale = new PolarScale(panel);
  const canvas = new BrailleCanvas(POLAR_COLUMNS, scale.isHalf ? 9 : 17);
  const place = ([x, y]: Point): Point => [
    POLAR_COLUMNS + POLAR_RADIUS_DOTS * x,
    POLAR_RADIUS_DOTS + 5 + POLAR_RADIUS_DOTS * y,
  ];
  for (const levelDb of scale.ringsDb) {
    const radius = scale.radiusOf(levelDb);
    for (const { angleDeg } of scale.spokes(radius === 1 ? 10 : 30)) {
      canvas.dot(place(scale.at(angleDeg, radius)));
    }
  }
  canvas.line(scale.outline.map(place));
  for (const { angleDeg, label } of scale.spokes(90)) {
    const [x, y] = scale.at(angleDeg, 1);
    canvas.write(place([1.2 * x, 1.12 * y]), label);
  }
  for (const { angleDeg, label } of panel.marks ?? []) {
    canvas.write(place(scale.at(angleDeg, 1.17)), label);
  }
  canvas.write(place([0, 0]), '+');
  return [...canvas.lines, `Rings at ${scale.ringsDb.join(', ')}`];
}

function chart(panel: ChartPanel): string[] {
  const { x, y } = chartAxes(panel, 5);
  const canvas = new BrailleCanvas(CHART_COLUMNS, CHART_ROWS);
  const across = (value: number): number => x.share(value) * (2 * CHART_COLUMNS - 1);
  const down = (value: number): number => (1 - y.share(value)) * (4 * CHART_ROWS - 1);
  const labelled = new Set<string>();
  for (const { label, points, style } of panel.series) {
    const placed = points.map(([a, b]): Point => [across(a), down(b)]);
    if (style === 'dots') placed.forEach((point) => canvas.dot(point));
    else canvas.line(placed);
    // With no colour, a few lines are told apart by a name on each.
    if (style === 'dots' || panel.series.length < 2 || panel.series.length > 3) continue;
    labelled.add(label);
    canvas.write(placed[Math.floor((placed.length * labelled.size) / 4)], label);
  }
  const rowLabels = new Map(y.ticks.map((tick) => [Math.round(down(tick)) >> 2, String(tick)]));
  const xLabels = new BrailleCanvas(CHART_COLUMNS, 1);
  for (const tick of x.ticks) xLabels.write([across(tick), 0], String(tick));
  const margin = ' '.repeat(MARGIN_COLUMNS + 2);
  return [
    ...canvas.lines.map((line, row) => {
      const label = rowLabels.get(row);
      return `${(label ?? '').padStart(MARGIN_COLUMNS)} ${label ? '┤' : '│'}${line}`;
    }),
    `${margin.slice(1)}└${'─'.repeat(CHART_COLUMNS)}`,
    margin + xLabels.lines[0],
    `${margin}${panel.yLabel} against ${panel.xLabel.replace(/^[A-Z](?=[a-z]{2})/, (first) => first.toLowerCase())}`,
  ];
}
