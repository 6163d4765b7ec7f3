import type { JSX } from 'preact';
import { useBrief } from '../parts/hooks.js';
import { Icon } from '../parts/icon.js';
import { Fault } from '../parts/layout.js';
import { bearingWords } from '../words.js';
import type { Steering } from './use-steering.js';

/** The question stays this long once answered, so that a double tap misses the buttons beneath it. */
const LINGER_MS = 700;

/** A refusal, or the question that is asked before tracking is left. */
export function SteerToast({ steering }: { steering: Steering }): JSX.Element | null {
  const { action } = steering;
  const [answeredDeg, setAnsweredDeg] = useBrief<number>(LINGER_MS);
  const proposedDeg = steering.proposedDeg ?? answeredDeg;
  const answer = (isHeld: boolean): void => {
    if (steering.proposedDeg === undefined) return;
    setAnsweredDeg(steering.proposedDeg);
    if (isHeld) steering.steer(steering.proposedDeg);
    else steering.withdraw();
  };
  if (!action.fault && proposedDeg === undefined) return null;
  return (
    <div class={action.fault ? 'toast refusal' : 'toast offer'}>
      {action.fault || proposedDeg === undefined ? (
        <Fault of={action.fault} />
      ) : (
        <>
          <p role="status">Stop tracking?</p>
          <button type="button" class="primary" onClick={() => answer(true)}>
            Hold {bearingWords(proposedDeg)}
          </button>
        </>
      )}
      <button
        type="button"
        class="bare"
        aria-label="Dismiss"
        onClick={action.fault ? action.dismiss : () => answer(false)}
      >
        <Icon name="close" />
      </button>
    </div>
  );
}
