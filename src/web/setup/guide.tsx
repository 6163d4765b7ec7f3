import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { FirstRun, Step, StepId } from '../../server/api-types.js';
import { CalibrateView } from '../calibrate/view.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { Form } from '../parts/form.js';
import { useAction } from '../parts/hooks.js';
import { Icon, type IconName } from '../parts/icon.js';
import { Facts, Fault, Section } from '../parts/layout.js';
import { BASIS_WORDS, bearingWords, rangeWords } from '../words.js';
import { Board } from './board.js';
import { Heading, Site } from './forms.js';
import { SourceSettings } from './sources.js';
import { loadSteps, openStep, takeSteps } from './steps.js';
import { Trim } from './trim.js';

const STATUSES: Record<Step['status'], readonly [icon: IconName, words: string]> = {
  done: ['pass', 'Done'],
  missing: ['info', 'To do'],
  skipped: ['skipped', 'Skipped'],
  unneeded: ['skipped', 'Not needed'],
};

function Tracking({ state: { track, sources } }: ViewProps): JSX.Element {
  const start = async (): Promise<void> => {
    await takeSteps(ask('POST setup/finish'));
    openStep(undefined);
    location.hash = 'steer';
  };
  const { bearingDeg, rangeM, basis } = track;
  const found = `${bearingWords(bearingDeg)}${rangeM === null ? '' : `, ${rangeWords(rangeM)}`}`;
  const liveCount = sources.filter(({ status }) => status === 'live').length;
  return (
    <Section title="Tracking" aside="by position and signal">
      <Facts
        of={[
          ['Sources live', `${liveCount} of ${sources.length}`],
          ['Robot', bearingDeg === null ? 'not found yet' : `${found}, ${BASIS_WORDS[basis]}`],
        ]}
      />
      <Form onSubmit={start}>
        <button class="primary">Start tracking</button>
      </Form>
    </Section>
  );
}

const PANELS: Record<StepId, (props: ViewProps) => JSX.Element | null> = {
  board: Board,
  trim: Trim,
  site: Site,
  sources: SourceSettings,
  heading: Heading,
  calibration: CalibrateView,
  tracking: Tracking,
};

export function StepList({ steps, openId }: { steps: Step[]; openId?: StepId }): JSX.Element {
  return (
    <ol class="steps">
      {steps.map(({ id, title, status, detail }) => (
        <li key={id}>
          <button
            type="button"
            class={STATUSES[status][0]}
            aria-current={id === openId ? 'step' : undefined}
            onClick={() => openStep(id)}
          >
            <Icon name={STATUSES[status][0]} />
            <strong>{title}</strong>
            <span class="hint">{STATUSES[status][1]}</span>
            <span class="hint detail">{detail}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}

interface GuideProps extends ViewProps {
  readonly firstRun: FirstRun;
  readonly openId: StepId;
}

/** One step at a time, with the whole list beside or below it. */
export function Guide({ firstRun: { steps }, openId, ...props }: GuideProps): JSX.Element {
  const action = useAction();
  const at = steps.findIndex(({ id }) => id === openId);
  const { id, title, status, detail, canSkip } = steps[at];
  const Panel = PANELS[id];
  useEffect(() => {
    scrollTo(0, 0);
    void loadSteps();
  }, [id]);
  const isMissing = status === 'missing';
  const goOn = async (): Promise<void> => {
    const isSkipped = isMissing && id !== 'board' && id !== 'tracking';
    const now = await takeSteps(isSkipped ? ask('PUT setup', { skip: [id] }) : ask('GET setup'));
    // Only now can the site be taken from the robot.
    const isSiteDue =
      id === 'sources' &&
      props.state.site.latitudeDeg === null &&
      props.state.sources.some(({ role }) => role === 'robot');
    const following = now.steps.slice(at + 1).find((one) => one.status === 'missing');
    openStep(isSiteDue ? 'site' : (following?.id ?? 'tracking'));
  };
  return (
    <div class="halves leaning guide">
      <div class="stack">
        <div class="guide-head">
          <span class="hint">
            Step {at + 1} of {steps.length}
          </span>
          {id !== 'tracking' && (!isMissing || canSkip) && (
            <button
              type="button"
              class={isMissing ? undefined : 'primary'}
              disabled={action.isBusy}
              onClick={() => action.run(goOn)}
            >
              {isMissing ? 'Skip this step' : 'Next step'}
            </button>
          )}
          <button
            type="button"
            class="bare"
            aria-label="Close the steps"
            onClick={() => openStep(undefined)}
          >
            <Icon name="close" />
          </button>
          <p>
            <strong>{title}.</strong> {detail}
          </p>
        </div>
        <Fault of={action.fault} />
        <Panel {...props} />
      </div>
      <Section title="All steps">
        <StepList steps={steps} openId={id} />
      </Section>
    </div>
  );
}
