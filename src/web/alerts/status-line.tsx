// One line under the bar of every view. Its height never changes, and its details open over the
// page, so that no alert moves a control from under a finger.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Mode, StationState } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { Connection } from '../client/connection.js';
import { useAction } from '../parts/hooks.js';
import { Icon } from '../parts/icon.js';
import { Notice } from '../parts/layout.js';
import { LastSeen } from '../steer/last-seen.js';
import { BASIS_WORDS, bearingWords, isRobotLost } from '../words.js';
import { alarmTitlesOf, type Told } from './notices.js';
import { useAlarm } from './use-alarm.js';

const AWAITED: Partial<Record<Mode, string>> = { position: 'position', signal: 'signal' };

function activityWords(state: StationState, leftMode: Mode | undefined): string {
  const { activity, busy, mode, track, target, bearingDeg } = state;
  if (busy) return `Paused for ${busy}.`;
  if (!activity) return leftMode ? `Tracking in ${leftMode} mode has stopped.` : 'Not tracking.';
  return {
    following: target
      ? 'Steering at the fixed target.'
      : `Following the robot ${BASIS_WORDS[track.basis]}.`,
    searching: 'Searching for the robot by its signal.',
    holding: `Holding the robot's last bearing, ${bearingWords(bearingDeg)}.`,
    waiting: `Waiting for the robot's ${AWAITED[mode] ?? 'position or signal'}.`,
  }[activity];
}

function Undo({ connection, mode }: { connection: Connection; mode: Mode }): JSX.Element {
  const action = useAction();
  return (
    <button
      type="button"
      class="primary undo"
      title={action.fault ?? `Track in ${mode} mode again`}
      onClick={() => action.run(() => ask('PUT mode', { mode }).then(connection.take))}
    >
      Undo
    </button>
  );
}

interface Props {
  readonly connection: Connection;
  readonly notices: readonly Told[];
}

export function StatusLine({ connection, notices }: Props): JSX.Element {
  const { paces, reach, leftMode } = connection;
  const titles = alarmTitlesOf(notices);
  const alarm = useAlarm(titles);
  const [isAsked, setAsked] = useState(false);
  if (isAsked && notices.length === 0) setAsked(false);
  const first = notices.at(0);
  const tone = !first ? 'info' : first.title ? 'fail' : 'warn';
  const calm = paces && reach === 'live' ? activityWords(paces.readable, leftMode) : 'Connecting.';
  const words = (
    <span class="summary" role={first?.title ? 'alert' : undefined} key={tone}>
      <strong>{titles.map((title) => `${title}. `)}</strong>
      <span aria-live="off">{first?.message ?? calm}</span>
    </span>
  );
  const toggle = (): void => {
    alarm.acknowledge();
    setAsked(!isAsked);
  };
  const isSilent = alarm.isMuted || !alarm.isAllowed;
  const soundLabel = isSilent ? 'Sound the alarms' : 'Mute the alarms';
  return (
    <div class={`status-line ${tone}`}>
      <div class="bar">
        {first ? (
          <button type="button" class={`told ${tone}`} aria-expanded={isAsked} onClick={toggle}>
            <Icon name={tone} />
            {words}
            {notices.length > 1 && <span class="flag">{notices.length}</span>}
            <Icon name={isAsked ? 'close' : 'more'} />
          </button>
        ) : (
          <p class="told">{words}</p>
        )}
        {leftMode && reach === 'live' && paces?.state.busy === null && (
          <Undo connection={connection} mode={leftMode} />
        )}
        <button
          type="button"
          class="bare"
          aria-label={soundLabel}
          title={soundLabel}
          onClick={() => alarm.setMuted(!isSilent)}
        >
          <Icon name={isSilent ? 'muted' : 'sound'} />
        </button>
      </div>
      {isAsked && (
        <section class="details" aria-label="Alerts">
          {notices.map(({ title, message }) => (
            <Notice tone={title ? 'fail' : 'warn'}>
              {title && <strong>{title}. </strong>}
              {message}
            </Notice>
          ))}
          {paces && (reach === 'lost' || isRobotLost(paces.state)) && (
            <LastSeen {...connection.sightings} />
          )}
        </section>
      )}
    </div>
  );
}
