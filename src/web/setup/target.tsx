import type { JSX } from 'preact';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { Form, type Filled } from '../parts/form.js';
import { Section } from '../parts/layout.js';
import { bearingWords, rangeWords } from '../words.js';
import { PlaceFields, placeIn } from './place.js';

export function Target({ connection, state: { target } }: ViewProps): JSX.Element {
  const save = async (filled: Filled): Promise<void> => {
    connection.take(await ask('PUT target', placeIn(filled)));
  };
  const clear = async (): Promise<void> => {
    connection.take(await ask('DELETE target'));
  };
  const rangeM = target?.rangeM ?? null;
  const where =
    target && rangeM !== null && `${bearingWords(target.bearingDeg)}, ${rangeWords(rangeM)}`;
  return (
    <Section title="Fixed target" aside={target ? where || 'it needs the site' : 'none'}>
      <p class="hint">
        For a robot that reports no position, or a mount that moves. The beam is kept on this place,
        and not on the robot's fixes, until it is cleared.
      </p>
      <Form class="row" onSubmit={save}>
        <PlaceFields labels={['North, °', 'East, °']} place={target} />
        <button aria-label="Steer at this target">Set</button>
      </Form>
      {target && (
        <Form class="row" onSubmit={clear}>
          <button>Clear the target</button>
        </Form>
      )}
    </Section>
  );
}
