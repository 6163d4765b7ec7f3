import type { JSX } from 'preact';
import { axisFor } from '../../../common/axis.js';
import type { StationState } from '../../server/api-types.js';
import type { Trail } from '../client/trail.js';
import { gridPath, linePath, onCompass, useWidthPx, type Point } from '../parts/drawing.js';
import { Readouts, Section } from '../parts/layout.js';
import { robotMark } from '../steer/rose.js';
import {
  ageWords,
  BASIS_WORDS,
  bearingWords,
  fixed,
  isHeadingWrong,
  isRobotLost,
  uncertaintyWords,
} from '../words.js';

const HEIGHT_PX = 280;
const MIN_REACH_M = 20;

interface GridProps {
  readonly places: readonly Point[];
  readonly state: StationState;
}

/** Square cells, north up, with the antenna in the middle. */
function Grid({ places, state }: GridProps): JSX.Element {
  const [ref, widthPx] = useWidthPx<HTMLElement>();
  const { eastM, northM } = state.track;
  const robot: Point[] = eastM === null || northM === null ? [] : [[eastM, northM]];
  const reachM = Math.max(MIN_REACH_M, ...[...places, ...robot].flat().map(Math.abs));
  const { ticks } = axisFor([0, 1.05 * reachM], 7, true);
  const [cellM, edgeM] = [ticks[1], ticks[ticks.length - 1]];
  const pxPerM = Math.min(widthPx, HEIGHT_PX) / 2 / edgeM;
  const place = ([east, north]: Point): Point => [east * pxPerM, -north * pxPerM];
  const beamDeg = state.mode === 'omni' ? null : state.bearingDeg;
  return (
    <figure class="chart map" ref={ref}>
      <svg height={HEIGHT_PX} role="img" aria-label="The robot's track round the antenna, north up">
        <g transform={`translate(${widthPx / 2} ${HEIGHT_PX / 2})`}>
          <path class="grid" d={gridPath(widthPx, HEIGHT_PX, cellM * pxPerM)} />
          {beamDeg !== null && (
            <path class="probe" d={linePath([[0, 0], onCompass(beamDeg, widthPx)])} />
          )}
          <path class="trail" d={linePath(places.map(place))} />
          <circle class="hub" r={4} />
          {robot.map((at) => (
            <g transform={`translate(${place(at).join()})`}>{robotMark(state)}</g>
          ))}
        </g>
        <text class="cardinal" x={10} y={20}>
          ↑ N
        </text>
      </svg>
      <p class="hint">
        Squares are {cellM} m. The antenna is at the centre, and its beam is dashed.
      </p>
      {isHeadingWrong(state) && (
        <p class="hint caution">
          The heading is wrong, so the beam does not point where it is drawn.
        </p>
      )}
    </figure>
  );
}

export function Track({ state, trail }: { state: StationState; trail: Trail }): JSX.Element {
  const { bearingDeg, uncertaintyDeg, rangeM, basis, fixAgeS } = state.track;
  const { places } = trail;
  const lack =
    state.site.latitudeDeg === null
      ? "A track needs the antenna's own position. Give it under Set up."
      : 'The robot has not reported its position.';
  return (
    <Section
      title="Robot"
      aside={`${state.target ? 'at the fixed target, ' : state.demo ? 'simulated, ' : ''}${isRobotLost(state) ? 'lost' : BASIS_WORDS[basis]}`}
    >
      <Readouts
        of={[
          [
            'Bearing',
            bearingWords(bearingDeg),
            bearingDeg === null || isHeadingWrong(state) ? '' : uncertaintyWords(uncertaintyDeg),
          ],
          ['Range', fixed(rangeM, 0), 'm'],
          ['Last fix', '', fixAgeS === null ? 'none' : ageWords(fixAgeS)],
        ]}
      />
      {places.length > 0 ? <Grid places={places} state={state} /> : <p class="empty">{lack}</p>}
    </Section>
  );
}
