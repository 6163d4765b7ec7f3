import type { JSX } from 'preact';
import type { SourceView } from '../../server/api-types.js';
import { Icon, type IconName } from '../parts/icon.js';
import { Section } from '../parts/layout.js';
import { ageWords, capitalised } from '../words.js';

const ROLES: Record<SourceView['role'], string> = {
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

export const Sources = ({ sources }: { sources: readonly SourceView[] }): JSX.Element => (
  <Section title="Sources">
    {sources.length === 0 && (
      <p class="hint">None is set, and no position or signal level has been posted.</p>
    )}
    <ul class="entries">
      {sources.map(({ role, label, status, detail, ageS, dropped }) => (
        <li class={ICONS[status]}>
          <Icon name={ICONS[status]} />
          <div>
            <strong>{ROLES[role]}</strong>
            <p class="hint">
              {label}: {detail} {dropped > 0 && `Reports dropped: ${dropped}.`}
            </p>
          </div>
          <div class="verdict live">
            {capitalised(status)}
            <p class="hint">{ageS === null ? 'never heard' : ageWords(ageS)}</p>
          </div>
        </li>
      ))}
    </ul>
  </Section>
);
