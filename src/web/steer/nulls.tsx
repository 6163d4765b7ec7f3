import type { JSX } from 'preact';
import { turnDeg } from '../../../common/angles.js';
import { readBearing } from '../../../common/typed/direction.js';
import { Form, NumberField } from '../parts/form.js';
import { Icon } from '../parts/icon.js';
import { bearingWords, fixed } from '../words.js';
import type { ControlProps } from './controls.js';
import { MAX_NULLS } from './use-steering.js';

interface NullsProps extends ControlProps {
  readonly isPicking: boolean;
  readonly setPicking: (isPicking: boolean) => void;
}

export function NullsControl({ state, steering, isPicking, setPicking }: NullsProps): JSX.Element {
  const { nullsDeg = [] } = steering.shape;
  const depthWords = (nullDeg: number): string => {
    const held = state.beam?.nulls.find((one) => Math.abs(turnDeg(one.bearingDeg, nullDeg)) <= 1);
    if (!held) return steering.action.isBusy ? 'setting…' : 'not in this beam';
    const short = held.isReached ? '' : `, short of ${fixed(held.wantedDb, 0)}`;
    return `predicted ${fixed(held.depthDb, 0)} dB deep${short}`;
  };
  return (
    <div class="control">
      {nullsDeg.length < MAX_NULLS ? (
        <Form class="row" onSubmit={(filled) => steering.addNull(filled.number('null') ?? 0)}>
          <NumberField label="Null toward, °" name="null" as={readBearing} required />
          <button aria-label="Add null">Add</button>
          <button type="button" aria-pressed={isPicking} onClick={() => setPicking(!isPicking)}>
            Pick on rose
          </button>
        </Form>
      ) : (
        <span class="label">Nulls: {MAX_NULLS} is the most</span>
      )}
      {nullsDeg.length > 0 && (
        <ul class="nulls" aria-label="Nulls">
          {nullsDeg.map((nullDeg) => (
            <li key={nullDeg}>
              <strong>{bearingWords(nullDeg)}</strong>
              <span class="live">{depthWords(nullDeg)}</span>
              <button
                type="button"
                class="bare"
                aria-label={`Remove the null at ${bearingWords(nullDeg)}`}
                onClick={() =>
                  steering.reshape({ nullsDeg: nullsDeg.filter((d) => d !== nullDeg) })
                }
              >
                <Icon name="close" />
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
