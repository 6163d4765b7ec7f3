import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { useAction } from '../parts/hooks.js';
import { Icon } from '../parts/icon.js';
import { openStep, takeSteps, useSteps } from './steps.js';

/** One line above the rose. Whether it is there is settled as the view opens, so nothing moves later. */
export function NextStep(props: ViewProps): JSX.Element | null {
  const { firstRun } = useSteps(props);
  const step = firstRun?.steps.find(({ id }) => id === firstRun.next);
  const [isShown, setShown] = useState(step !== undefined && !firstRun?.isDismissed);
  const action = useAction();
  if (!isShown) return null;
  const dismiss = (): void => {
    setShown(false);
    action.run(() => takeSteps(ask('PUT setup', { isDismissed: true })));
  };
  const open = (): void => {
    openStep(step?.id);
    location.hash = 'setup';
  };
  return (
    <div class="next-step">
      <button type="button" class="bare" onClick={open}>
        <span>{step ? 'Next step' : 'First run'}</span>
        <strong>{step ? step.title : 'All done'} ›</strong>
      </button>
      <button type="button" class="bare" aria-label="Stop reminding me" onClick={dismiss}>
        <Icon name="close" />
      </button>
    </div>
  );
}
