import type { JSX } from 'preact';
import type { StationState } from '../server/api-types.js';
import type { Connection, Reach } from './client/connection.js';
import { Notice } from './parts/layout.js';
import { ageWords } from './words.js';

const REACH_WORDS: Record<Reach, string> = {
  connecting: 'Connecting',
  live: 'Live',
  lost: 'Offline',
  locked: 'Locked',
};

/** What must be known at a glance, in every view. */
export function Flags({ connection: { reach, paces } }: { connection: Connection }): JSX.Element {
  return (
    <div class="flags" role="status" aria-label="Station">
      {paces?.state.simulated && <span class="flag">Simulated</span>}
      {paces?.state.calibration === null && <span class="flag warn">Uncalibrated</span>}
      <span class={`reach reach-${reach}`}>{REACH_WORDS[reach]}</span>
    </div>
  );
}

/** What stops the work. It stays in sight however far the page is scrolled. */
export function Alarms({ connection }: { connection: Connection }): JSX.Element | null {
  const { reach, paces, refusal, silenceS } = connection;
  if (reach === 'lost') {
    return (
      <Notice tone="fail">
        <strong>The station is out of reach.</strong> {refusal} Trying again.{' '}
        {paces && <span aria-live="off">Last heard {ageWords(silenceS)}.</span>}
      </Notice>
    );
  }
  const fault = paces?.state.board.fault;
  return fault ? (
    <Notice tone="fail">
      <strong>Board fault.</strong> {fault}
    </Notice>
  ) : null;
}

export function Warnings({ state }: { state: StationState }): JSX.Element {
  return (
    <div class="warnings">
      {state.warnings.map((warning) => (
        <Notice tone="warn">{warning}</Notice>
      ))}
    </div>
  );
}
