import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Series, TimedSurvey } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { BEARING_AXIS, Chart } from '../parts/chart.js';
import { useAction, useFetched } from '../parts/hooks.js';
import { Fault, Section, Table } from '../parts/layout.js';
import { ageWords, bearingWords, fixed, uncertaintyWords, UNKNOWN } from '../words.js';

const MAX_ROWS = 12;
/** The stems stand on this level, unless one is weaker. */
const FOOT_DBM = -100;

type Heard = Omit<TimedSurvey['transmitters'][number], 'frames' | 'medianDbm'>;

const rowOf = ({ address, isRobot, bearingDeg, uncertaintyDeg, ...one }: Heard): string[] => [
  isRobot ? 'Robot' : (address ?? 'Interference'),
  `${bearingWords(bearingDeg)} ${uncertaintyDeg === null ? '' : uncertaintyWords(uncertaintyDeg)}`,
  fixed(one.levelDbm, 0),
  one.airtimeShare === null
    ? UNKNOWN
    : `${fixed(100 * one.airtimeShare, one.airtimeShare < 0.1 ? 1 : 0)}%`,
];

/** A stem for each transmitter, at its bearing and as high as its level. */
function Stems({ of: heard }: { of: readonly Heard[] }): JSX.Element | null {
  const footDbm = Math.min(FOOT_DBM, ...heard.map(({ levelDbm }) => (levelDbm ?? 0) - 5));
  const stems = heard.flatMap(({ isRobot, bearingDeg, levelDbm }): Series[] =>
    bearingDeg === null || levelDbm === null
      ? []
      : [
          {
            label: isRobot ? 'robot' : 'others',
            style: isRobot ? 'dashes' : 'line',
            points: [
              [bearingDeg, footDbm],
              [bearingDeg, levelDbm],
            ],
          },
        ],
  );
  if (stems.length === 0) return null;
  // The second label has the robot's colour.
  const series = stems.sort((a, b) => a.label.localeCompare(b.label));
  const panel = {
    title: 'Level at an isotropic antenna',
    xLabel: 'bearing, °',
    yLabel: 'dBm',
    series,
  };
  return <Chart panel={panel} xAxis={BEARING_AXIS} heightPx={200} />;
}

function HeardTable({
  caption,
  of: heard,
}: {
  caption: string;
  of: readonly Heard[];
}): JSX.Element {
  const head = ['Transmitter', 'Bearing', 'dBm', 'Airtime'];
  // Only a capture tells the airtime.
  const width = heard.some(({ airtimeShare }) => airtimeShare !== null) ? 4 : 3;
  const shown = heard.filter(({ isRobot }, n) => isRobot || n < MAX_ROWS);
  return (
    <div class="heard">
      <Table
        caption={caption}
        head={head.slice(0, width)}
        rows={shown.map((one) => rowOf(one).slice(0, width))}
      />
      {heard.length > shown.length && <p class="hint">And {heard.length - shown.length} more.</p>}
    </div>
  );
}

/** What the tracker has learnt while steering, and what the last survey found. */
export function Survey({ connection, state, readable }: ViewProps): JSX.Element {
  const action = useAction();
  const [surveyCount, setSurveyCount] = useState(0);
  // Whatever borrowed the board may have been another client's survey.
  const { value } = useFetched(
    () => ask('GET survey'),
    [connection.streamCount, state.busy, surveyCount],
  );
  const survey = value?.survey;
  const learnt = (readable.interference?.interferers ?? []).map((one): Heard => ({
    ...one,
    isRobot: false,
    uncertaintyDeg: null,
  }));
  const run = (): void =>
    action.run(() => ask('POST survey').then(() => setSurveyCount((n) => n + 1)));
  return (
    <Section title="Who is heard">
      <Stems of={survey?.transmitters ?? learnt} />
      {survey && survey.transmitters.length > 0 && (
        <HeardTable
          caption={`Surveyed ${ageWords((state.timeMs - survey.timeMs) / 1000)}`}
          of={survey.transmitters}
        />
      )}
      {survey?.transmitters.every(({ isRobot }) => isRobot) && (
        <p class="hint">The last survey heard no other transmitter.</p>
      )}
      {learnt.length > 0 && <HeardTable caption="Learnt while steering" of={learnt} />}
      <p class="hint">
        A survey turns the beam all round for ten seconds, and may drop the link meanwhile.
      </p>
      <div class="row">
        <button type="button" disabled={action.isBusy || state.busy !== null} onClick={run}>
          {action.isBusy ? 'Surveying…' : 'Survey now'}
        </button>
      </div>
      <Fault of={action.fault} />
    </Section>
  );
}
