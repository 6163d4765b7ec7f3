import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ViewProps } from '../client/connection.js';
import { recall } from '../client/stored.js';
import { Facts, Section } from '../parts/layout.js';
import { Doctor } from './doctor.js';
import { Heading, Radio, Site } from './forms.js';
import { Guide, StepList } from './guide.js';
import { SourceSettings } from './sources.js';
import { useSteps } from './steps.js';
import { Target } from './target.js';

function About({ connection, state }: ViewProps): JSX.Element {
  const { antenna, ground, board, frequencyMhz, calibration, demo } = state;
  return (
    <Section title="Station" aside={demo && 'a demonstration: nothing is kept'}>
      <Facts
        of={[
          ['Antenna', antenna],
          ['Ground', ground],
          ['Frequency', `${frequencyMhz} MHz`],
          ['Board', `${board.label}, ${board.minV} to ${board.maxV} V`],
          ['Calibration', calibration === null ? 'none' : `number ${calibration}`],
        ]}
      />
      {recall('token') && (
        <div class="row">
          <button type="button" onClick={() => connection.useToken(undefined)}>
            Sign out
          </button>
        </div>
      )}
    </Section>
  );
}

export function SetUpView(props: ViewProps): JSX.Element {
  const { firstRun, openId } = useSteps(props);
  // Settled as the view opens, so that no field moves while it is typed in.
  const [isLeading] = useState(Boolean(firstRun?.next) && !firstRun?.isDismissed);
  if (firstRun && openId) return <Guide {...props} firstRun={firstRun} openId={openId} />;
  const steps = firstRun && !props.state.demo && (
    <Section title="First run" aside="from the board to tracking">
      <StepList steps={firstRun.steps} />
    </Section>
  );
  return (
    <div class="halves">
      <div class="column">
        {isLeading && steps}
        <Site {...props} />
        <Heading {...props} />
        <Target {...props} />
        <Radio {...props} />
      </div>
      <div class="column">
        <SourceSettings {...props} />
        <Doctor isBoardFree={props.state.busy === null} />
        {!isLeading && steps}
        <About {...props} />
      </div>
    </div>
  );
}
