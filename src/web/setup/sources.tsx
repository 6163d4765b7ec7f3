import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SourceRole } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { ROLES, SourceEntry } from '../link/sources.js';
import { useAction, useFetched } from '../parts/hooks.js';
import { Fault, Notice, Section } from '../parts/layout.js';
import { SourceForm } from './source-form.js';
import { loadSteps } from './steps.js';

const PURPOSES: Record<SourceRole, string> = {
  robot: 'To track by position.',
  signal: 'To track by signal, and to find the heading.',
  site: 'Only for a mount that moves.',
  heading: 'Only for a compass apart from that receiver.',
};

export function SourceSettings({ state }: ViewProps): JSX.Element {
  const [changeCount, setChangeCount] = useState(0);
  const [edited, setEdited] = useState<SourceRole>();
  const [doomed, setDoomed] = useState<SourceRole>();
  const action = useAction();
  const labels = state.sources.map(({ label }) => label).join();
  const { value: view, fault } = useFetched(() => ask('GET sources'), [changeCount, labels]);
  const close = (): void => {
    setEdited(undefined);
    setDoomed(undefined);
    setChangeCount((count) => count + 1);
    void loadSteps();
  };
  const remove = (role: SourceRole): void =>
    action.run(() => ask('PUT sources', { [role]: null }).then(close));

  function controls(role: SourceRole, isSet: boolean): JSX.Element {
    const button = (verb: string, onClick: () => void): JSX.Element => (
      <button key={verb} type="button" aria-label={`${verb}: ${ROLES[role]}`} onClick={onClick}>
        {verb}
      </button>
    );
    // "Keep" takes the place of "Remove", so a double tap removes nothing.
    return doomed === role ? (
      <div class="row">
        {button('Yes, remove', () => remove(role))}
        {button('Keep', () => setDoomed(undefined))}
      </div>
    ) : (
      <div class="row">
        {button(isSet ? 'Change' : 'Add', () => setEdited(role))}
        {isSet && button('Remove', () => setDoomed(role))}
      </div>
    );
  }

  return (
    <Section title="Sources" aside="of position and signal">
      {state.demo && <Notice tone="info">A demonstration keeps its simulated sources.</Notice>}
      <Fault of={fault ?? action.fault} />
      <ul class="entries sources">
        {view &&
          (Object.keys(PURPOSES) as SourceRole[]).map((role) => {
            const set = view.details.find((one) => one.role === role);
            const live = state.sources.find((one) => one.role === role);
            return (
              <SourceEntry
                key={role}
                role={role}
                source={live}
                note={
                  set
                    ? `${set.flag}${set.isStored ? '' : ', from a flag'}`
                    : live
                      ? undefined
                      : PURPOSES[role]
                }
              >
                {edited === role ? (
                  <SourceForm role={role} view={view} onClose={close} />
                ) : (
                  !state.demo && controls(role, set !== undefined)
                )}
              </SourceEntry>
            );
          })}
      </ul>
    </Section>
  );
}
