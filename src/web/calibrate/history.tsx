import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { HistoryEntry } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { useAction, useFetched } from '../parts/hooks.js';
import { Icon } from '../parts/icon.js';
import { Fault, Section } from '../parts/layout.js';
import { fixed, METHOD_WORDS, residualWords } from '../words.js';
import { TrimAdvice } from './advice.js';
import { Compare } from './compare.js';

function Origin({ entry }: { entry: HistoryEntry }): JSX.Element {
  const { date, method, readingCount, residual, source, note, simulated, fault } = entry;
  const when =
    date && new Date(date).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  const how = [
    method && METHOD_WORDS[method],
    simulated && 'simulated',
    readingCount !== null && `${readingCount} readings`,
    method && residual !== null && `residual ${residualWords(method, residual)}`,
  ];
  return (
    <>
      <p class="hint">{how.filter(Boolean).join(', ')}</p>
      <p class="hint">{[when, source].filter(Boolean).join(' · ')}</p>
      {entry.headingBeforeDeg !== undefined && (
        <p class="hint">
          It found the heading in use, which stays if you roll back. The heading before it was{' '}
          {fixed(entry.headingBeforeDeg)}°.
        </p>
      )}
      {note && <p>{note}</p>}
      <Fault of={fault} />
    </>
  );
}

export function History({ connection, state }: ViewProps): JSX.Element {
  const action = useAction();
  const [comparedId, setComparedId] = useState<number>();
  const [isAdvising, setAdvising] = useState(false);
  const activeId = state.calibration ?? 0;
  const { value, fault } = useFetched(
    () => ask('GET calibrations'),
    [connection.streamCount, activeId, connection.job?.outcome?.calibration],
  );
  const isHeld = action.isBusy || state.busy !== null;
  const activate = (id?: number): void => action.run(() => ask('PUT calibrations/active', { id }));

  const row = (id: number, entry?: HistoryEntry): JSX.Element => {
    const name = entry ? `Calibration ${id}` : 'Nominal diodes';
    const isActive = id === activeId;
    const isCompared = id === comparedId && !isActive;
    return (
      <li key={id} class={isActive ? 'pass' : undefined}>
        <Icon name={isActive ? 'pass' : 'skipped'} />
        <div>
          <strong>{name}</strong>
          {entry ? <Origin entry={entry} /> : <p class="hint">A typical curve: uncalibrated.</p>}
        </div>
        {isActive && <span class="verdict">In use</span>}
        {isActive && entry && (
          <div class="row">
            <button type="button" disabled={isHeld} onClick={() => activate()}>
              Roll back
            </button>
            <button
              type="button"
              aria-pressed={isAdvising}
              onClick={() => setAdvising(!isAdvising)}
            >
              What to trim
            </button>
          </div>
        )}
        {!isActive && !entry?.fault && (
          <div class="row">
            <button
              type="button"
              aria-label={`Use ${name}`}
              disabled={isHeld}
              onClick={() => activate(id)}
            >
              Use
            </button>
            <button
              type="button"
              aria-label={`Compare ${name}`}
              aria-pressed={isCompared}
              onClick={() => setComparedId(isCompared ? undefined : id)}
            >
              Compare
            </button>
          </div>
        )}
        {isActive && entry && isAdvising && (
          <div class="whole">
            <TrimAdvice id={id} frequencyMhz={state.frequencyMhz} />
          </div>
        )}
        {isCompared && (
          <div class="stack whole">
            <Compare from={Math.min(id, activeId)} to={Math.max(id, activeId)} />
          </div>
        )}
      </li>
    );
  };
  return (
    <Section title="History" aside={action.isBusy && 'working out new beams…'}>
      <Fault of={action.fault ?? fault} />
      <ul class="entries">
        {[...(value?.calibrations ?? [])].reverse().map((entry) => row(entry.id, entry))}
        {row(0)}
      </ul>
    </Section>
  );
}
