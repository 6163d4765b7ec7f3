import type { JSX } from 'preact';
import { RAD_PER_DEG } from '../../../common/angles.js';
import type { LapView } from '../../server/api-types.js';
import { rangeWords } from '../words.js';

const RADII = { robot: 64, ring: 80, points: 96 };
const GAP_DEG = 0.6;

const at = (bearingDeg: number, radius: number): [x: number, y: number] => [
  radius * Math.sin(bearingDeg * RAD_PER_DEG),
  -radius * Math.cos(bearingDeg * RAD_PER_DEG),
];

function Spot({ bearingDeg, kind }: { bearingDeg: number; kind?: string }): JSX.Element {
  const [x, y] = at(bearingDeg, RADII.robot);
  return <circle class={kind} cx={x} cy={y} r={6} />;
}

/** North up: the bearings that are covered, the robot, and where it should go next. */
export function LapRing({ lap }: { lap: LapView }): JSX.Element {
  const { covered, bearingDeg, rangeM, nextBearingDeg, readingCount } = lap;
  const widthDeg = 360 / covered.length;
  const arc = (i: number): string =>
    `M${at(i * widthDeg + GAP_DEG, RADII.ring).join()}` +
    `A${RADII.ring},${RADII.ring} 0 0 1 ${at((i + 1) * widthDeg - GAP_DEG, RADII.ring).join()}`;
  return (
    <svg class="lap" viewBox="-104 -104 208 208" role="img" aria-label="Bearings covered">
      {covered.map((isCovered, i) => (
        <path class={isCovered ? 'covered' : undefined} d={arc(i)} />
      ))}
      {['N', 'E', 'S', 'W'].map((point, i) => {
        const [x, y] = at(90 * i, RADII.points);
        return (
          <text x={x} y={y}>
            {point}
          </text>
        );
      })}
      {nextBearingDeg !== null && <Spot bearingDeg={nextBearingDeg} kind="next" />}
      {bearingDeg !== null && <Spot bearingDeg={bearingDeg} />}
      <text y={-16}>
        {rangeM === null ? 'No fix' : `Robot ${bearingDeg}°, ${rangeWords(rangeM)}`}
      </text>
      <text>{readingCount} readings</text>
      <text y={16}>{lap.isTracking ? 'Tracking' : 'Test beams'}</text>
    </svg>
  );
}
