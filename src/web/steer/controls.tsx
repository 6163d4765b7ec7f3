import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { indices } from '../../../common/numbers.js';
import { readBearing } from '../../../common/typed/direction.js';
import type { Mode, StationState } from '../../server/api-types.js';
import { Choice, Form, NumberField, Tick } from '../parts/form.js';
import { capitalised } from '../words.js';
import type { Steering } from './use-steering.js';

const MODE_HINTS: Record<Mode, string> = {
  auto: 'Follows the robot by position and signal.',
  position: 'Follows the position that the robot reports.',
  signal: 'Follows the signal, by probing either side.',
  manual: 'Holds a bearing. Tap or drag on the rose.',
  omni: 'Listens all round, with no nulls.',
};
const MODES = (Object.keys(MODE_HINTS) as Mode[]).map((mode) => [mode, capitalised(mode)] as const);
const WIDTHS_DEG = [0, 60, 90, 120, 180];
/** Channel 14 is offered only if it is set already: hardly any country allows it. */
const CHANNELS = indices(13).map((i) => i + 1);
const NUDGE_DEG = 5;

export interface ControlProps {
  readonly state: StationState;
  readonly steering: Steering;
}

export const ModeControl = ({ state: { mode }, steering }: ControlProps): JSX.Element => (
  <Choice
    label="Mode"
    options={MODES}
    chosen={mode}
    onChoose={steering.setMode}
    hint={MODE_HINTS[mode]}
  />
);

export const BearingControl = ({ steering }: ControlProps): JSX.Element => (
  <Form class="row" onSubmit={(filled) => steering.steer(filled.number('bearing') ?? 0)}>
    <NumberField label="Bearing, °" name="bearing" as={readBearing} required />
    <button>Steer</button>
    {[-NUDGE_DEG, NUDGE_DEG].map((byDeg) => (
      <button
        type="button"
        class="square"
        aria-label={`Turn ${NUDGE_DEG}° ${byDeg < 0 ? 'anticlockwise' : 'clockwise'}`}
        onClick={() => steering.turn(byDeg)}
      >
        {byDeg < 0 ? '−' : '+'}
        {NUDGE_DEG}°
      </button>
    ))}
  </Form>
);

export function WidthControl({ state, steering }: ControlProps): JSX.Element {
  const { widthDeg = 0 } = steering.shape;
  const widthsDeg = [...new Set([...WIDTHS_DEG, widthDeg])].sort((a, b) => a - b);
  return (
    <Choice
      label={state.mode === 'manual' ? 'Beamwidth' : 'Beamwidth, for manual mode'}
      options={widthsDeg.map((deg) => [deg, deg === 0 ? 'Narrow' : `${deg}°`])}
      chosen={widthDeg}
      onChoose={(deg) => steering.reshape({ widthDeg: deg || undefined })}
    />
  );
}

export const AdaptControl = ({ state, steering }: ControlProps): JSX.Element => (
  <Tick
    label="Null interference automatically"
    checked={state.tracking.adapt}
    onChange={steering.setAdapt}
  />
);

const optionsFor = (channel: number | null, frequencyMhz: number): JSX.Element => (
  <>
    {!CHANNELS.includes(channel ?? 0) && <option value={channel ?? 0}>{frequencyMhz} MHz</option>}
    {CHANNELS.map((one) => (
      <option key={one} value={one}>
        {one} · {2407 + 5 * one} MHz
      </option>
    ))}
  </>
);

export function ChannelControl({ state, steering }: ControlProps): JSX.Element {
  const { channel, frequencyMhz } = state;
  // Not on every state, which would undo a choice that is still being made in the open list.
  const select = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => {
    if (select.current && !steering.action.isBusy) select.current.value = String(channel ?? 0);
  }, [channel, steering.action.isBusy]);
  return (
    <div class="row">
      <label class="field">
        <span>Channel</span>
        <select
          ref={select}
          onChange={(event) => steering.setChannel(Number(event.currentTarget.value))}
        >
          {useMemo(() => optionsFor(channel, frequencyMhz), [channel, frequencyMhz])}
        </select>
      </label>
      <Tick
        label="Low rear"
        checked={steering.shape.lowRear ?? false}
        onChange={(lowRear) => steering.reshape({ lowRear })}
      />
    </div>
  );
}
