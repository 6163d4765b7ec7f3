import type { JSX } from 'preact';
import { axisFor, type Axis } from '../../../common/axis.js';
import type { ChartPanel, Figure, Series } from '../../server/api-types.js';
import { signed } from '../words.js';
import { linePath, marksPath, useWidthPx, type Point } from './drawing.js';

const MARGIN_PX = { left: 44, right: 14, top: 26, bottom: 42 };
const COLOUR_COUNT = 7;
/** More lines than this are told apart by a number on each, and not by a legend. */
const MAX_IN_LEGEND = 3;
const DOT = 'h0';
const CROSS = 'm-2 -2l4 4m0 -4l-4 4';

export const BEARING_AXIS: Axis = { ticks: [0, 90, 180, 270, 360], share: (deg) => deg / 360 };

interface ChartProps {
  readonly panel: Omit<ChartPanel, 'kind'>;
  readonly xAxis?: Axis;
  /** Values that the vertical axis must hold besides the data. */
  readonly yHolds?: readonly number[];
  readonly heightPx?: number;
  readonly isTitleHidden?: boolean;
  /** Where a vertical line is drawn. */
  readonly cursorX?: number;
}

interface TraceProps {
  readonly style: Series['style'];
  readonly index: number;
  readonly isCrossed: boolean;
  readonly points: readonly Point[];
}

function Trace({ style = 'line', index, isCrossed, points }: TraceProps): JSX.Element {
  const kind = style === 'dots' && isCrossed ? 'crosses' : style;
  const path = style === 'dots' ? marksPath(points, isCrossed ? CROSS : DOT) : linePath(points);
  return <path class={`trace ${kind} series-${index % COLOUR_COUNT}`} d={path} />;
}

export function Chart(props: ChartProps): JSX.Element {
  const { panel, xAxis, yHolds = [], heightPx = 250, isTitleHidden, cursorX } = props;
  const { title, xLabel, yLabel, series } = panel;
  const [ref, widthPx] = useWidthPx<HTMLElement>();
  const { left, top } = MARGIN_PX;
  const [right, bottom] = [widthPx - MARGIN_PX.right, heightPx - MARGIN_PX.bottom];
  const valuesOf = (i: 0 | 1): number[] => series.flatMap(({ points }) => points.map((p) => p[i]));
  const x = xAxis ?? axisFor(valuesOf(0), Math.max(4, widthPx / 80), false);
  const y = axisFor([...valuesOf(1), ...yHolds], 5, true);
  const xPx = (value: number): number => left + (right - left) * x.share(value);
  const yPx = (value: number): number => bottom - (bottom - top) * y.share(value);
  const place = (point: Point): Point => [xPx(point[0]), yPx(point[1])];
  const firsts = series.filter((one, i) => series.findIndex((s) => s.label === one.label) === i);
  const isNumbered = firsts.length > MAX_IN_LEGEND;
  const lookOf = ({ label, style }: Series): Omit<TraceProps, 'points'> => {
    const index = firsts.findIndex((first) => first.label === label);
    return { style, index, isCrossed: !isNumbered && index > 0 };
  };
  return (
    <figure class={isNumbered ? 'chart numbered' : 'chart'} ref={ref}>
      {!isTitleHidden && <figcaption>{title}</figcaption>}
      <svg height={heightPx} role="img" aria-label={`${title}: ${yLabel} against ${xLabel}`}>
        {y.ticks.map((tick) => (
          <g transform={`translate(0 ${Math.round(yPx(tick)) + 0.5})`}>
            <path class="grid" d={`M${left} 0H${right}`} />
            <text x={left - 8} dy="0.35em" text-anchor="end">
              {signed(String(tick))}
            </text>
          </g>
        ))}
        {x.ticks.map((tick) => (
          <g transform={`translate(${Math.round(xPx(tick)) + 0.5} ${bottom})`}>
            <path class="grid" d="M0 0v5" />
            <text y={19} text-anchor="middle">
              {signed(String(tick))}
            </text>
          </g>
        ))}
        <text y={12}>{yLabel}</text>
        <text x={(left + right) / 2} y={heightPx - 5} text-anchor="middle">
          {xLabel}
        </text>
        {[...series].reverse().map((one) => (
          <Trace {...lookOf(one)} points={one.points.map(place)} />
        ))}
        {cursorX !== undefined && <path class="cursor" d={`M${xPx(cursorX)} ${top}V${bottom}`} />}
        {isNumbered &&
          firsts.map(({ label, points }, i) => {
            // Staggered along the lines, which may lie on top of one another.
            const at = points[Math.floor((points.length * (i + 2)) / (firsts.length + 2))];
            return (
              <g
                class={`badge series-${i % COLOUR_COUNT}`}
                transform={`translate(${place(at).join()})`}
              >
                <circle r={8} />
                <text dy="0.35em">{label.split(' ').at(-1)}</text>
              </g>
            );
          })}
      </svg>
      {!isNumbered && firsts.length > 1 && (
        <ul class="legend">
          {firsts.map((one) => (
            <li>
              <svg viewBox="-12 -8 24 16" aria-hidden="true">
                <Trace {...lookOf(one)} points={[-9, 0, 9].map((px) => [px, 0])} />
              </svg>
              {one.label}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}

/** A figure that the station drew up. */
export const Charts = ({ of: figure }: { of: Figure }): JSX.Element => (
  <>
    <div class="charts">
      {figure.panels.map(
        (panel) =>
          panel.kind === 'chart' && (
            <Chart
              panel={panel}
              xAxis={panel.xLabel.startsWith('azimuth') ? BEARING_AXIS : undefined}
            />
          ),
      )}
    </div>
    <p class="hint">{figure.caption}</p>
  </>
);
