import type { JSX } from 'preact';
import type { Axis } from '../../../common/axis.js';
import type { Series, StationState } from '../../server/api-types.js';
import { FRESH_S } from '../client/link-level.js';
import type { Level, Trail } from '../client/trail.js';
import { Chart } from '../parts/chart.js';
import type { Point } from '../parts/drawing.js';
import { runsOf } from '../parts/runs.js';
import { Readouts, Section } from '../parts/layout.js';
import { fixed } from '../words.js';

const SPAN_S = 120;
const TIME_AXIS: Axis = { ticks: [-120, -90, -60, -30, 0], share: (s) => 1 + s / SPAN_S };

export function Signal({ state, trail }: { state: StationState; trail: Trail }): JSX.Element {
  const levels = trail.levelsSince(state.timeMs - 1000 * SPAN_S);
  const pointsOf = (isProbe: boolean): Point[] =>
    levels.flatMap((level) =>
      level.isProbe === isProbe && level.rssiDbm !== null
        ? [[Math.min(level.timeMs - state.timeMs, 0) / 1000, level.rssiDbm]]
        : [],
    );
  const [served, probed] = [pointsOf(false), pointsOf(true)];
  const series: Series[] = [
    ...runsOf(served, FRESH_S).map((points) => ({ label: 'through the beam', points })),
    ...(probed.length > 0 ? [{ label: 'probes', style: 'dots', points: probed } as const] : []),
  ];
  const fresh = levels.filter(({ timeMs }) => state.timeMs - timeMs <= 1000 * FRESH_S);
  const latest: Level | undefined = fresh.findLast(({ isProbe }) => !isProbe) ?? fresh.at(-1);
  const askedCount = levels.filter(({ isProbe }) => !isProbe).length;
  return (
    <Section title="Signal" aside={state.demo ? 'simulated' : 'measured'}>
      <Readouts
        of={[
          ['Level', fixed(latest?.rssiDbm, 0), 'dBm'],
          [
            'Heard in beam',
            fixed(latest && askedCount > 0 ? (100 * served.length) / askedCount : null, 0),
            '%',
          ],
        ]}
      />
      {series.length > 0 ? (
        <Chart
          panel={{ title: 'Signal over time', xLabel: 'seconds from now', yLabel: 'dBm', series }}
          xAxis={TIME_AXIS}
          heightPx={286}
          yHolds={[-70, -50]}
          isTitleHidden
        />
      ) : (
        <p class="empty">The robot has not been heard in the last two minutes.</p>
      )}
    </Section>
  );
}
