import type { JSX, TargetedMouseEvent } from 'preact';
import { useMemo } from 'preact/hooks';
import { axisFor } from '../../../common/axis.js';
import { bestOf, clamp } from '../../../common/numbers.js';
import type { Moment } from '../../server/api-types.js';
import { gridPath, linePath, onCompass, useWidthPx, type Point } from '../parts/drawing.js';
import { Marks } from './levels.js';

const [MIN_HEIGHT_PX, MAX_HEIGHT_PX] = [250, 440];
const MARGIN_PX = 18;
const MIN_EXTENT_M = 20;
const CELL_PX = 60;
/** After this the robot may be anywhere, so its level is not drawn at its last fix. */
const MAX_FIX_AGE_S = 10;

type Offset = NonNullable<Moment['antenna']>;

export const isPlaced = ({ robot }: Moment): boolean => !!robot && robot.ageS <= MAX_FIX_AGE_S;

interface Frame {
  readonly cellM: number;
  readonly pxPerM: number;
  readonly place: (offset: Offset | null) => Point;
}

/** North up, with the whole track and the antenna in sight. */
function frameOf(moments: readonly Moment[], widthPx: number, heightPx: number): Frame {
  const offsets = moments.flatMap(({ robot, antenna }) => [robot ?? [], antenna ?? []].flat());
  const [east, north] = (['eastM', 'northM'] as const).map((axis) => {
    const values = offsets.map((offset) => offset[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middleM: (low + high) / 2, extentM: Math.max(high - low, MIN_EXTENT_M) };
  });
  const pxPerM = Math.min(
    (widthPx - 2 * MARGIN_PX) / east.extentM,
    (heightPx - 2 * MARGIN_PX) / north.extentM,
  );
  return {
    cellM: axisFor([0, widthPx / pxPerM], widthPx / CELL_PX + 2, true).ticks[1],
    pxPerM,
    place: (offset) => [
      ((offset?.eastM ?? 0) - east.middleM) * pxPerM,
      (north.middleM - (offset?.northM ?? 0)) * pxPerM,
    ],
  };
}

interface MapProps {
  /** Those with a fix. */
  readonly moments: readonly Moment[];
  readonly chosen: Moment | undefined;
  readonly onChoose: (timeS: number) => void;
}

export function TrackMap({ moments, chosen, onChoose }: MapProps): JSX.Element {
  const [ref, widthPx] = useWidthPx<HTMLElement>();
  const heightPx = clamp(0.75 * widthPx, MIN_HEIGHT_PX, MAX_HEIGHT_PX);
  const { cellM, pxPerM, place } = useMemo(
    () => frameOf(moments, widthPx, heightPx),
    [moments, widthPx],
  );
  // Thousands of marks, which need not be drawn again as the slider moves.
  const marks = useMemo(() => <Marks of={moments} place={({ robot }) => place(robot)} />, [place]);
  const chooseNearest = (event: TargetedMouseEvent<SVGSVGElement>): void => {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const nearest = bestOf(moments, ({ robot }) => {
      const [x, y] = place(robot);
      return -Math.hypot(
        left + widthPx / 2 + x - event.clientX,
        top + heightPx / 2 + y - event.clientY,
      );
    });
    onChoose(nearest.timeS);
  };
  const { antenna, robot, beamDeg = null, mode } = chosen ?? {};
  return (
    <figure class="chart map" ref={ref}>
      <svg
        height={heightPx}
        role="img"
        aria-label="The robot's track, coloured by level, north up"
        onClick={chooseNearest}
      >
        <g transform={`translate(${widthPx / 2} ${heightPx / 2})`}>
          <path class="grid" d={gridPath(widthPx, heightPx, cellM * pxPerM)} />
          {marks}
          {antenna && (
            <g transform={`translate(${place(antenna).join()})`}>
              {beamDeg !== null && mode !== 'omni' && (
                <path class="probe" d={linePath([[0, 0], onCompass(beamDeg, 2 * widthPx)])} />
              )}
              <path class="hub" d="M0 -7l6 11h-12z" />
            </g>
          )}
          {robot && (
            <circle class="cursor" r={10} transform={`translate(${place(robot).join()})`} />
          )}
        </g>
        <text class="cardinal" x={10} y={20}>
          ↑ N
        </text>
      </svg>
      <p class="hint">
        Squares are {cellM} m.{antenna && ' ▲ is the antenna.'}
      </p>
    </figure>
  );
}
