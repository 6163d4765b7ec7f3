import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Checkup } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import { useAction } from '../parts/hooks.js';
import { Icon } from '../parts/icon.js';
import { Fault, Section } from '../parts/layout.js';

const STATUS_WORDS = { pass: 'Passed', warn: 'Warning', fail: 'Failed', skipped: 'Skipped' };

export function Doctor({ isBoardFree }: { isBoardFree: boolean }): JSX.Element {
  const action = useAction();
  const [checkup, setCheckup] = useState<Checkup>();
  const run = (): void => {
    setCheckup(undefined);
    action.run(() => ask('POST doctor').then(setCheckup));
  };
  const summary = checkup && (checkup.ok ? 'no faults' : `a fault in the ${checkup.fault ?? ''}`);
  return (
    <Section title="Doctor" aside={summary}>
      <p class="hint">
        Checks the settings, the board, the calibration and each source. The outputs move, and are
        put back. If a signal source hears the robot, park it: the radio is tested too, for up to
        three minutes if it is slow.
      </p>
      <div class="row">
        <button type="button" disabled={action.isBusy || !isBoardFree} onClick={run}>
          {action.isBusy ? 'Checking…' : 'Run the checks'}
        </button>
      </div>
      <Fault of={action.fault} />
      <ul class="entries" aria-live="polite">
        {checkup?.checks.map(({ name, status, detail, mend }) => (
          <li class={status}>
            <Icon name={status} />
            <div>
              <strong>{name}</strong>
              <p class="hint">
                {detail} {mend}
              </p>
            </div>
            <span class="verdict">{STATUS_WORDS[status]}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
