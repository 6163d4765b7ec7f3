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

interface Panel {
  readonly title: string;
  readonly yLabel: string;
  readonly lack: string;
  readonly values: Record<string, (moment: Moment) => number | null>;
}

const PANELS: Record<'level' | 'beam', Panel> = {
  level: {
    title: 'Level',
    yLabel: 'dBm',
    lack: 'No level was read in this time.',
    values: { robot: (one) => one.levelDbm, interference: (one) => one.interferenceDbm },
  },
  beam: {
    title: 'Beam',
    yLabel: 'degrees',
    lack: 'No bearing was served in this time.',
    values: { beam: ({ beamDeg, mode }) => (mode === 'omni' ? null : beamDeg) },
  },
};

interface TimeChartProps {
  readonly of: Timeline;
  readonly timeS: number;
  readonly shows: keyof typeof PANELS;
}

export function TimeChart({ of: timeline, timeS, shows }: TimeChartProps): JSX.Element {
  const { moments, fromS, toS } = timeline;
  const { title, yLabel, lack, values } = PANELS[shows];
  const unit = UNITS.find(({ lengthS }) => toS - fromS >= 3 * lengthS) ?? UNITS[2];
  const series = useMemo(
    () =>
      Object.entries(values).flatMap(([label, valueOf]): Series[] => {
        const points = moments.flatMap((moment): Point[] => {
          const value = valueOf(moment);
          return value === null ? [] : [[moment.timeS / unit.lengthS, value]];
        });
        return points.length > 0 ? [{ label, style: 'dots', points }] : [];
      }),
    [moments, values],
  );
  if (series.length === 0) return <p class="empty">{lack}</p>;
  return (
    <Chart
      panel={{ title, xLabel: `${unit.name} from the start`, yLabel, series }}
      xAxis={axisFor([fromS / unit.lengthS, toS / unit.lengthS], 6, false)}
      cursorX={timeS / unit.lengthS}
      heightPx={220}
    />
  );
}
