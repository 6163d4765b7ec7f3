import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { durationWords } from '../../../common/duration.js';
import type { OutingSummary } from '../../server/api-types.js';
import { useAction, useFetched } from '../parts/hooks.js';
import { Fault, Notice, Section } from '../parts/layout.js';
import { download, fetchLogs, fetchTimeline, type Span } from './fetching.js';
import { Scrubber } from './scrubber.js';

const MAX_GAPS_TOLD = 3;

/** In the browser's own time zone. */
function outingWords({ id, startedAt, durationS, status }: OutingSummary): string {
  if (startedAt === null) return `${id}: unreadable`;
  const date = new Date(startedAt).toLocaleString([], { dateStyle: 'short', timeStyle: 'short' });
  return `${id}: ${date}, ${status === 'running' ? status : durationWords(durationS)}`;
}

function Playback({ log }: { log: OutingSummary }): JSX.Element {
  const [span, setSpan] = useState<Span>();
  // A long outing takes the station a while, which it need not spend on one that was passed over.
  const wanted = useMemo(() => new AbortController(), [log, span]);
  useEffect(() => () => wanted.abort(), [wanted]);
  const { value, fault } = useFetched(() => fetchTimeline(log.id, span, wanted.signal), [wanted]);
  if (fault) return <Fault of={fault} />;
  if (!value) return <p class="empty whole">Reading the log…</p>;
  const messages = value.gaps.map(({ message }) => message);
  const untoldCount = messages.splice(MAX_GAPS_TOLD).length;
  return (
    <>
      {messages.length > 0 && (
        <div class="whole">
          <Notice tone="warn">
            {messages.join('\n')}
            {untoldCount > 0 && `\nFurther gaps: ${untoldCount}.`}
          </Notice>
        </div>
      )}
      <Scrubber of={value} onZoom={setSpan} />
    </>
  );
}

function Outings(): JSX.Element {
  const [refreshCount, setRefreshCount] = useState(0);
  const [id, setId] = useState<number>();
  const { value: logs, fault } = useFetched(fetchLogs, [refreshCount]);
  const saving = useAction();
  const log = logs?.find((one) => one.id === id) ?? logs?.at(0);
  const facts = log && [
    `${log.readingCount} readings`,
    `${log.fixCount} fixes`,
    ...(log.status === 'interrupted' ? [log.status] : []),
  ];
  return (
    <div class="halves log">
      <Section
        title="Outings"
        class="whole"
        aside={saving.isBusy ? 'downloading…' : facts?.join(', ')}
      >
        <div class="row filled" aria-busy={saving.isBusy}>
          {log && (
            <select aria-label="Outing" onChange={(event) => setId(+event.currentTarget.value)}>
              {logs?.map((one) => (
                <option key={one.id} value={one.id} selected={one === log}>
                  {outingWords(one)}
                </option>
              ))}
            </select>
          )}
          <button type="button" onClick={() => setRefreshCount(refreshCount + 1)}>
            Refresh
          </button>
          {log?.fault === null &&
            (['csv', 'mcap'] as const).map((format) => (
              <button
                type="button"
                disabled={saving.isBusy}
                onClick={() => saving.run(() => download(log.id, format))}
              >
                Save {format.toUpperCase()}
              </button>
            ))}
        </div>
        <Fault of={fault ?? log?.fault ?? saving.fault} />
        {logs?.length === 0 && (
          <p class="empty">
            No outing is logged. The log is switched off in the configuration, or the disk is full.
          </p>
        )}
      </Section>
      {log?.fault === null && <Playback key={log.id} log={log} />}
    </div>
  );
}

/** Nothing here depends on the station's state, which comes ten times a second. */
export const LogView = (): JSX.Element => useMemo(() => <Outings />, []);
