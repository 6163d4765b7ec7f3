import type { JSX } from 'preact';
import { readBearing } from '../../../common/typed/direction.js';
import type { CalibrationJobView } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { Connection } from '../client/connection.js';
import { Form, NumberField, type Filled } from '../parts/form.js';
import { useAction } from '../parts/hooks.js';
import { Fault, Section } from '../parts/layout.js';
import { METHOD_WORDS } from '../words.js';
import { LapRing } from './lap-ring.js';

export interface JobProps {
  readonly connection: Connection;
  readonly job: CalibrationJobView;
}

export function Progress({ connection, job }: JobProps): JSX.Element {
  const { phase, method, lap, prompt, done, total, messages, simulated } = job;
  const cancelling = useAction();
  const answer = (filled: Filled): Promise<void> =>
    ask('POST calibration/answer', { bearingDeg: filled.number('bearing') }).then(
      connection.takeJob,
    );
  const isFitting = phase === 'fitting';
  const stage = isFitting ? 'Fitting the model to the readings…' : 'Taking readings…';
  return (
    <Section
      title={method ? METHOD_WORDS[method] : 'From a file'}
      aside={simulated && 'a simulated rehearsal'}
    >
      <p class="prompt" role="status">
        {prompt?.text ?? lap?.advice ?? stage}
      </p>
      {lap && <LapRing lap={lap} />}
      <div class="control">
        <div
          class="meter"
          role="progressbar"
          aria-label={isFitting ? 'Fit' : 'Readings'}
          aria-valuemax={total}
          aria-valuenow={total > 0 ? done : undefined}
        >
          <span style={{ width: `${(100 * done) / Math.max(total, 1)}%` }} />
        </div>
        <p class="hint live">
          {total === 0
            ? 'Not yet begun'
            : `${done} of ${total} ${isFitting ? 'steps' : lap ? 'sectors' : 'readings'}`}
        </p>
      </div>
      {/* A refusal to finish a lap goes once more of it is covered. */}
      <Form key={lap && done} class="row" onSubmit={answer}>
        {typeof prompt?.bearingDeg === 'number' && (
          <NumberField
            label="Parked at, °"
            name="bearing"
            as={readBearing}
            value={prompt.liveBearingDeg ?? prompt.bearingDeg}
            required
          />
        )}
        <button class={lap ? undefined : 'primary'} disabled={!prompt && !lap}>
          {lap ? 'Finish with this arc' : 'Continue'}
        </button>
        <button
          type="button"
          disabled={cancelling.isBusy}
          onClick={() => cancelling.run(() => ask('DELETE calibration').then(connection.takeJob))}
        >
          Cancel
        </button>
      </Form>
      {prompt?.liveBearingDeg !== undefined && (
        <p class="hint">The bearing follows the robot's fixes until you type in it.</p>
      )}
      <Fault of={cancelling.fault} />
      {messages.map((message) => (
        <p class="hint">{message}</p>
      ))}
    </Section>
  );
}
