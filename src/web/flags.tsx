import type { JSX } from 'preact';
import type { Connection, Reach } from './client/connection.js';

const REACH_WORDS: Record<Reach | 'alarm', string> = {
  connecting: 'Connecting',
  live: 'Live',
  alarm: 'Alarm',
  lost: 'Offline',
  locked: 'Locked',
};

interface Props {
  readonly connection: Connection;
  readonly hasAlarm: boolean;
}

/** What must be known at a glance, in every view. */
export function Flags({ connection: { reach, paces }, hasAlarm }: Props): JSX.Element {
  const shown = reach === 'live' && hasAlarm ? 'alarm' : reach;
  return (
    <div class="flags" role="status" aria-label="Station">
      {paces?.state.simulated && <span class="flag">Simulated</span>}
      {paces?.state.calibration === null && <span class="flag warn">Uncalibrated</span>}
      <span class={`reach reach-${shown}`}>{REACH_WORDS[shown]}</span>
    </div>
  );
}
