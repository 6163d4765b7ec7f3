import type { JSX } from 'preact';
import type { StationState } from '../../server/api-types.js';
import type { ViewProps } from '../client/connection.js';
import {
  ageWords,
  bearingWords,
  isBearingInDoubt,
  isHeadingWrong,
  isRobotLost,
  isTracking,
  rangeWords,
  staleForS,
  uncertaintyWords,
} from '../words.js';
import { Dial } from './dial.js';
import { LinkStrip } from './link-strip.js';
import type { Steering } from './use-steering.js';
import { MARKS, robotMark, Rose } from './rose.js';

const legendOf = (state: StationState): (readonly [string, JSX.Element])[] => [
  ['Predicted', <path class="pattern" d="M-10 -5h20v10h-20z" />],
  ['Probe', <path class="probe" d="M-10 0h20" />],
  ['Robot', robotMark(state)],
  ['Front', MARKS.front],
  ['Null', MARKS.null],
  ...(state.interference?.interferers.length ? [['Interferer', MARKS.interferer] as const] : []),
];

/** Why the rose is not simply showing a steered beam. */
function stampFor(state: StationState, isLive: boolean, isPicking: boolean): string | undefined {
  if (!isLive) return 'Not live';
  if (!state.beam) return 'No beam';
  if (state.busy) return `Paused for ${state.busy}`;
  if (isPicking) return 'Tap where the null goes';
  return state.isBuildingTable ? 'Working out new beams' : undefined;
}

function beamWords({ isRaw, isProbe, beam, activity, busy, target }: StationState): string {
  if (!beam) return 'none';
  if (busy) return 'paused';
  if (isRaw) return 'raw volts';
  if (activity === 'searching') return activity;
  if (beam.widthDeg === 360) return 'all round';
  if (isProbe) return 'probing';
  if (activity !== 'following') return activity ? 'last bearing' : 'held';
  return target ? 'on target' : activity;
}

function robotWords(state: StationState): string {
  if (isRobotLost(state)) return 'lost';
  if (isHeadingWrong(state)) return 'heading wrong';
  const ageS = staleForS(state);
  if (ageS !== undefined) return ageWords(ageS);
  const { bearingDeg, uncertaintyDeg, rangeM } = state.track;
  const words = bearingDeg === null ? 'not found' : uncertaintyWords(uncertaintyDeg);
  return rangeM === null ? words : `${words} · ${rangeWords(rangeM)}`;
}

interface CompassProps extends ViewProps {
  readonly steering: Steering;
  readonly onPick?: (bearingDeg: number) => void;
}

export function Compass(props: CompassProps): JSX.Element {
  const { connection, state, served, readable, steering, onPick } = props;
  const isLive = connection.reach === 'live';
  const stamp = stampFor(state, isLive, onPick !== undefined);
  const { bearingDeg } = readable.track;
  const isInDoubt = isBearingInDoubt(readable);
  const isUnplaced = isTracking(state.mode) && state.track.bearingDeg === null;
  const isAimless = state.busy !== null || (isUnplaced && !steering.action.isBusy);
  const beamDeg = isAimless ? null : steering.bearingDeg;
  // At the pace of the robot's figure, so that the two can be compared.
  const isPaced = beamDeg !== null && isTracking(state.mode) && !steering.action.isBusy;
  return (
    <section class="compass" aria-label="Compass">
      <dl class="corners">
        <div>
          <dt>Beam</dt>
          <dd class="live large of-beam">
            {bearingWords(isPaced ? readable.bearingDeg : beamDeg)}
          </dd>
          <dd class="live">{steering.action.isBusy ? 'setting…' : beamWords(readable)}</dd>
        </div>
        <div>
          <dt>{state.target ? 'Target' : 'Robot'}</dt>
          <dd class="live large of-robot">{bearingWords(bearingDeg)}</dd>
          <dd class={isInDoubt ? 'live caution' : 'live'}>{robotWords(readable)}</dd>
        </div>
      </dl>
      <div class="rose-frame">
        <Rose
          state={state}
          served={served}
          bearingDeg={beamDeg}
          proposedDeg={steering.proposedDeg}
          nullsDeg={state.mode === 'omni' ? [] : (steering.shape.nullsDeg ?? [])}
        />
        <Dial
          steering={steering}
          isTracking={isTracking(state.mode)}
          isDisabled={!isLive || state.busy !== null}
          onPick={onPick}
        />
        <p class="stamp" role="status">
          {stamp}
        </p>
      </div>
      <ul class="legend" aria-hidden="true">
        {legendOf(state).map(([words, mark]) => (
          <li>
            <svg viewBox="-11 -9 22 18">{mark}</svg>
            {words}
          </li>
        ))}
      </ul>
      <LinkStrip {...props} />
    </section>
  );
}
