import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { axisFor } from '../../../common/axis.js';
import type { Moment, Series, Timeline } from '../../server/api-types.js';
import { Chart } from '../parts/chart.js';
import type { Point } from '../parts/drawing.js';

const UNITS = [
  { name: 'hours', lengthS: 3600 },
  { name: 'minutes', lengthS: 60 },
  { name: 'seconds', lengthS: 1 },
];

/** The level against time, and for want of a track the beam too. */
export function LevelChart(props: { of: Timeline; timeS: number; hasBeam: boolean }): JSX.Element {
  const { of: timeline, timeS, hasBeam } = props;
  const { moments, fromS, toS } = timeline;
  const unit = UNITS.find(({ lengthS }) => toS - fromS >= 3 * lengthS) ?? UNITS[2];
  const [levels, beams] = useMemo(() => {
    const dots = (label: string, valueOf: (moment: Moment) => number | null): Series[] => {
      const points = moments.flatMap((moment): Point[] => {
        const value = valueOf(moment);
        return value === null ? [] : [[moment.timeS / unit.lengthS, value]];
      });
      return points.length > 0 ? [{ label, style: 'dots', points }] : [];
    };
    return [
      [
        ...dots('robot', (one) => one.levelDbm),
        ...dots('interference', (one) => one.interferenceDbm),
      ],
      dots('beam', ({ beamDeg, mode }) => (mode === 'omni' ? null : beamDeg)),
    ];
  }, [moments]);
  const xLabel = `${unit.name} from the start`;
  const shared = {
    xAxis: axisFor([fromS / unit.lengthS, toS / unit.lengthS], 6, false),
    cursorX: timeS / unit.lengthS,
    heightPx: 220,
  };
  return (
    <>
      {levels.length > 0 ? (
        <Chart panel={{ title: 'Level', xLabel, yLabel: 'dBm', series: levels }} {...shared} />
      ) : (
        <p class="empty">No level was read in this time.</p>
      )}
      {hasBeam && beams.length > 0 && (
        <Chart panel={{ title: 'Beam', xLabel, yLabel: '°', series: beams }} {...shared} />
      )}
    </>
  );
}
