import type { ComponentChildren, JSX } from 'preact';
import type { SourceView } from '../../server/api-types.js';
import { Icon, type IconName } from '../parts/icon.js';
import { Section } from '../parts/layout.js';
import { ageWords, capitalised } from '../words.js';

export const ROLES: Record<SourceView['role'], string> = {
  robot: "Robot's position",
  site: "Antenna's position",
  heading: "Antenna's heading",
  signal: 'Signal level',
};

const ICONS: Record<SourceView['status'], IconName> = {
  live: 'pass',
  connecting: 'info',
  silent: 'warn',
  failed: 'fail',
};

interface EntryProps {
  readonly role: SourceView['role'];
  /** Undefined if the role has none. */
  readonly source?: SourceView;
  readonly note?: string;
  readonly children?: ComponentChildren;
}

export function SourceEntry({ role, source, note, children }: EntryProps): JSX.Element {
  const icon = source ? ICONS[source.status] : 'skipped';
  return (
    <li class={icon}>
      <Icon name={icon} />
      <div>
        <strong>{ROLES[role]}</strong>
        {note && <p class="hint">{note}</p>}
        {source && (
          <p class="hint">
            {!note && `${source.label}:`} {source.detail}{' '}
            {source.dropped > 0 && `Reports dropped: ${source.dropped}.`}
          </p>
        )}
      </div>
      {source && (
        <div class="verdict live">
          {capitalised(source.status)}
          <p class="hint">{source.ageS === null ? 'never heard' : ageWords(source.ageS)}</p>
        </div>
      )}
      {children}
    </li>
  );
}

export const Sources = ({ sources }: { sources: readonly SourceView[] }): JSX.Element => (
  <Section title="Sources">
    {sources.length === 0 && (
      <p class="hint">
        None is set, and no position or signal level has been posted. Add one under Set up.
      </p>
    )}
    <ul class="entries">
      {sources.map((source) => (
        <SourceEntry role={source.role} source={source} />
      ))}
    </ul>
  </Section>
);
