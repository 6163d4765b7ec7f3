import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ViewProps } from '../client/connection.js';
import { Section } from '../parts/layout.js';
import { Compass } from './compass.js';
import {
  AdaptControl,
  BearingControl,
  ChannelControl,
  ModeControl,
  WidthControl,
} from './controls.js';
import { BeamFigures, Elements, InterferenceFigures, RadiatedPower } from './figures.js';
import { LastSeen } from './last-seen.js';
import { SteerToast } from './toast.js';
import { useSteering } from './use-steering.js';
import { NullsControl } from './nulls.js';

export function SteerView(props: ViewProps): JSX.Element {
  const { connection, state, readable } = props;
  const steering = useSteering(connection, state);
  const [isPicking, setPicking] = useState(false);
  const pick = (bearingDeg: number): void => {
    setPicking(false);
    steering.addNull(bearingDeg);
  };
  const startPicking = (isOn: boolean): void => {
    setPicking(isOn);
    // On a phone the rose is above the button, and may be out of sight.
    if (isOn) scrollTo(0, 0);
  };
  const control = { state, steering };
  return (
    <div class="steer">
      <Compass {...props} steering={steering} onPick={isPicking ? pick : undefined} />
      <Section title="Steering" class="controls">
        <fieldset class="stack" disabled={state.busy !== null}>
          <ModeControl {...control} />
          <BearingControl {...control} />
          <WidthControl {...control} />
          <NullsControl
            state={readable}
            steering={steering}
            isPicking={isPicking}
            setPicking={startPicking}
          />
          <AdaptControl {...control} />
          <ChannelControl {...control} />
        </fieldset>
      </Section>
      <div class="figures column">
        <LastSeen {...connection.sightings} />
        <InterferenceFigures state={readable} />
        <BeamFigures state={readable} />
        <Elements state={readable} />
        <RadiatedPower state={readable} />
      </div>
      <SteerToast steering={steering} />
    </div>
  );
}
