import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { turnDeg } from '../../../common/angles.js';
import type { Outcome, StationState } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import { Charts } from '../parts/chart.js';
import { useAction } from '../parts/hooks.js';
import { Fault, Notice, Section } from '../parts/layout.js';
import { fixed, METHOD_WORDS } from '../words.js';
import { TrimAdvice } from './advice.js';
import { Compare } from './compare.js';
import { BenchFindings, FitFindings } from './findings.js';
import type { JobProps } from './progress.js';

const NOTHING_TO_CHANGE = 'FIT_NO_BETTER';

interface ResultProps extends Pick<JobProps, 'connection'> {
  readonly state: StationState;
  readonly outcome: Outcome;
}

function Verdict({ outcome, isActive }: { outcome: Outcome; isActive: boolean }): JSX.Element {
  const { refusal, calibration } = outcome;
  if (refusal?.code === NOTHING_TO_CHANGE) {
    return (
      <Notice tone="pass">
        <strong>The present calibration is still good.</strong> {refusal.message}
      </Notice>
    );
  }
  if (refusal) {
    return (
      <Notice tone="fail">
        <strong>The fit is refused, and nothing has changed.</strong> {refusal.message}
      </Notice>
    );
  }
  return isActive ? (
    <Notice tone="pass">Calibration {calibration} is in use.</Notice>
  ) : (
    <Notice tone="info">
      Calibration {calibration} is stored, but not in use until you accept it.
    </Notice>
  );
}

export function Result({ connection, state, outcome }: ResultProps): JSX.Element {
  const action = useAction();
  const { calibration: id, method, refusal, simulated } = outcome;
  const isActive = id !== null && id === state.calibration;
  // Fixed at first sight, so that "before" does not move when the result is accepted.
  const [beforeId] = useState(isActive ? 0 : (state.calibration ?? 0));
  const fit = outcome.method === 'bench' ? undefined : outcome;
  const faults = (fit?.faults ?? []).map(({ message }) => message);
  const cautions = [...faults, ...outcome.warnings].filter(
    (one) => !refusal?.message.includes(one),
  );
  const headingDeg =
    refusal && refusal.code !== NOTHING_TO_CHANGE ? null : (fit?.headingDeg ?? null);
  const button = (words: string, work: () => Promise<unknown>, kind?: string): JSX.Element => (
    <button type="button" class={kind} disabled={action.isBusy} onClick={() => action.run(work)}>
      {words}
    </button>
  );
  const findings = useMemo(
    () => (
      <>
        {outcome.method === 'bench' ? (
          <BenchFindings outcome={outcome} />
        ) : (
          <FitFindings outcome={outcome} />
        )}
        <Charts of={outcome.figure} />
        {method === 'bench' && id !== null && <Compare from={beforeId} to={id} />}
      </>
    ),
    [outcome],
  );
  return (
    <Section
      title="Result"
      aside={`${METHOD_WORDS[method].toLowerCase()}${simulated ? ', simulated' : ''}`}
    >
      <Verdict outcome={outcome} isActive={isActive} />
      {cautions.map((caution) => (
        <Notice tone="warn">{caution}</Notice>
      ))}
      <div class="row">
        {id !== null &&
          (isActive
            ? button('Roll back', () => ask('PUT calibrations/active', {}))
            : button('Accept', () => ask('PUT calibrations/active', { id }), 'primary'))}
        {headingDeg !== null &&
          Math.abs(turnDeg(headingDeg, state.site.headingDeg)) > 0.05 &&
          button(`Set the heading to ${fixed(headingDeg)}°`, () =>
            ask('POST calibration/heading').then(connection.takeJob),
          )}
        {button('Close', () => ask('DELETE calibration').then(connection.takeJob))}
      </div>
      {action.isBusy && <p class="hint">Working out new beams…</p>}
      <Fault of={action.fault} />
      {findings}
      {id !== null && <TrimAdvice id={id} frequencyMhz={state.frequencyMhz} />}
    </Section>
  );
}
