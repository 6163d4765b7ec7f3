import type { JSX } from 'preact';
import { Icon } from '../parts/icon.js';
import { Fault } from '../parts/layout.js';
import { bearingWords } from '../words.js';
import type { Steering } from './use-steering.js';

/** A refusal, or the question that is asked before tracking is left. */
export function SteerToast({ steering }: { steering: Steering }): JSX.Element | null {
  const { action, proposedDeg } = steering;
  if (!action.fault && proposedDeg === undefined) return null;
  return (
    <div class={action.fault ? 'toast refusal' : 'toast offer'}>
      {action.fault || proposedDeg === undefined ? (
        <Fault of={action.fault} />
      ) : (
        <>
          <p role="status">Stop tracking?</p>
          <button type="button" class="primary" onClick={() => steering.steer(proposedDeg)}>
            Hold {bearingWords(proposedDeg)}
          </button>
        </>
      )}
      <button
        type="button"
        class="bare"
        aria-label="Dismiss"
        onClick={action.fault ? action.dismiss : steering.withdraw}
      >
        <Icon name="close" />
      </button>
    </div>
  );
}
