import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { durationWords } from '../../../common/duration.js';
import { bestOf, clamp } from '../../../common/numbers.js';
import type { Moment, Timeline } from '../../server/api-types.js';
import { Facts, Notice, Readouts, Section } from '../parts/layout.js';
import { ageWords, bearingWords, fixed, rangeWords } from '../words.js';
import type { Span } from './fetching.js';
import { Legend, Marks } from './levels.js';
import { isPlaced, TrackMap } from './map.js';
import { TimeChart } from './time-chart.js';

const ZOOM = 4;
const MIN_SPAN_S = 20;
/** Beyond the thinning's own step, how long a moment's level still holds. */
const LEVEL_LASTS_S = 3;
const MAX_LISTED_ALERTS = 50;

interface ScrubberProps {
  readonly of: Timeline;
  /** Undefined asks for the whole outing. */
  readonly onZoom: (span: Span | undefined) => void;
}

const alertName = ({ code }: { code: string }): string => code.toLowerCase().replaceAll('_', ' ');

function Figures({ of: moment, ageS }: { of: Moment | undefined; ageS: number }): JSX.Element {
  const { mode, robot, antenna, interferenceDbm = null } = moment ?? {};
  const rangeM =
    robot && antenna && Math.hypot(robot.eastM - antenna.eastM, robot.northM - antenna.northM);
  return (
    <Facts
      of={[
        ['Mode', mode ?? null],
        ['Interference', interferenceDbm !== null && `${fixed(interferenceDbm, 0)} dBm`],
        ['Robot', !!robot && `${robot.latitudeDeg.toFixed(6)}, ${robot.longitudeDeg.toFixed(6)}`],
        ['Range', typeof rangeM === 'number' && rangeWords(rangeM)],
        ['Last fix', !!robot && ageWords(robot.ageS + ageS)],
      ]}
    />
  );
}

export function Scrubber({ of: timeline, onZoom }: ScrubberProps): JSX.Element {
  const { moments, alerts, alertCount, fromS, toS, stepS, log } = timeline;
  const [wantedS, setTimeS] = useState(Infinity);
  const timeS = clamp(wantedS, fromS, toS);
  const lengthS = toS - fromS;
  const placed = useMemo(() => moments.filter(isPlaced), [moments]);
  const strip = useMemo(() => {
    const place = (one: Moment): [number, number] => [
      (1000 * (one.timeS - fromS)) / (lengthS || 1),
      0,
    ];
    return <Marks of={moments} place={place} isStrip />;
  }, [moments]);

  const moment = moments.findLast((one) => one.timeS <= timeS) ?? moments.at(0);
  const ageS = Math.max(timeS - (moment?.timeS ?? 0), 0);
  const current = ageS <= 2 * stepS + LEVEL_LASTS_S ? moment : undefined;
  const raised = alerts.filter((one) => one.fromS <= timeS && timeS < (one.toS ?? Infinity));
  const measured = moments.filter(({ link }) => link !== 'unmeasured');
  const jump = (words: string, label: string, to: Moment | undefined): JSX.Element => (
    <button
      type="button"
      aria-label={label}
      disabled={!to}
      onClick={() => to && setTimeS(to.timeS)}
    >
      {words}
    </button>
  );
  const zoomIn = (): void => {
    const startS = clamp(timeS - lengthS / ZOOM / 2, fromS, toS - lengthS / ZOOM);
    setTimeS(timeS);
    onZoom({ fromS: startS, toS: startS + lengthS / ZOOM });
  };
  const isZoomed = fromS > log.keptFromS || toS < log.durationS;
  const hasTrack = placed.length > 0;
  const levels = <TimeChart of={timeline} timeS={timeS} shows="level" />;

  const controls = (
    <>
      <div class="scrub">
        <svg viewBox="0 0 1000 1" preserveAspectRatio="none" aria-hidden="true">
          {strip}
        </svg>
        <input
          type="range"
          aria-label="Time in the outing"
          aria-valuetext={durationWords(timeS)}
          min={fromS}
          max={toS}
          step="any"
          value={timeS}
          onInput={(event) => setTimeS(event.currentTarget.valueAsNumber)}
        />
      </div>
      <Readouts
        of={[
          ['Time', durationWords(timeS)],
          current?.link === 'unheard'
            ? ['Level', 'none']
            : ['Level', fixed(current?.levelDbm, 0), 'dBm'],
          ['Beam', moment?.mode === 'omni' ? 'omni' : bearingWords(moment?.beamDeg ?? null)],
        ]}
      />
      <p class={raised.length > 0 ? 'raised caution' : 'raised hint'}>
        {raised.length > 0 ? `Alert: ${raised.map(alertName).join(', ')}` : 'No alert'}
      </p>
      <div class="row filled">
        {jump(
          '‹',
          'Earlier',
          moments.findLast((one) => one.timeS < timeS),
        )}
        {jump(
          '›',
          'Later',
          moments.find((one) => one.timeS > timeS),
        )}
        {jump(
          'Weakest',
          'Weakest',
          bestOf(measured, ({ levelDbm }) => -(levelDbm ?? -Infinity)),
        )}
        <button type="button" disabled={lengthS < MIN_SPAN_S} onClick={zoomIn}>
          Zoom
        </button>
        <button type="button" disabled={!isZoomed} onClick={() => onZoom(undefined)}>
          All
        </button>
      </div>
    </>
  );
  return (
    <>
      <Section title="Playback" aside={log.simulated ? 'simulated' : 'measured'}>
        {hasTrack ? <TrackMap moments={placed} chosen={moment} onChoose={setTimeS} /> : levels}
        {controls}
        <Legend />
        <p class="hint">
          {hasTrack ? 'Tap the track to go there.' : 'The robot gave no position in this time.'}
          {stepS > 1 && ` Of every ${fixed(stepS, 0)} s, the weakest second is shown.`}
        </p>
      </Section>
      <div class="column">
        <Section title="At that moment" aside={durationWords(timeS)}>
          {raised.map(({ message }) => (
            <Notice tone="warn">{message}</Notice>
          ))}
          <Figures of={moment} ageS={ageS} />
          {hasTrack ? levels : <TimeChart of={timeline} timeS={timeS} shows="beam" />}
        </Section>
        {alertCount > 0 && (
          <Section
            title="Alerts"
            aside={
              alertCount > MAX_LISTED_ALERTS && `the first ${MAX_LISTED_ALERTS} of ${alertCount}`
            }
          >
            <div class="row">
              {alerts.slice(0, MAX_LISTED_ALERTS).map((one) => (
                <button type="button" onClick={() => setTimeS(one.fromS)}>
                  {durationWords(one.fromS)} {alertName(one)}
                </button>
              ))}
            </div>
          </Section>
        )}
      </div>
    </>
  );
}
