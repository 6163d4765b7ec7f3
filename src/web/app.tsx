// The operator's page. It knows the station only by the public API, so whatever it does a script
// can do too.

import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { alarmTitlesOf, noticesOf } from './alerts/notices.js';
import { StatusLine } from './alerts/status-line.js';
import { CalibrateView } from './calibrate/view.js';
import type { Connection } from './client/connection.js';
import { LinkView } from './link/view.js';
import { LogView } from './log/view.js';
import { Icon } from './parts/icon.js';
import { NextStep } from './setup/next-step.js';
import { SetUpView } from './setup/view.js';
import { SignIn } from './sign-in.js';
import { Flags } from './flags.js';
import { SteerView } from './steer/view.js';
import { ThemeSwitch } from './theme.js';

const VIEWS = [
  { id: 'steer', title: 'Steer', View: SteerView },
  { id: 'link', title: 'Link', View: LinkView },
  { id: 'log', title: 'Log', View: LogView },
  { id: 'calibrate', title: 'Calibrate', View: CalibrateView },
  { id: 'setup', title: 'Set up', View: SetUpView },
] as const;

export function App({ connection }: { connection: Connection }): JSX.Element {
  const [, setChangeCount] = useState(0);
  useLayoutEffect(() => {
    connection.onChange = () => setChangeCount((count) => count + 1);
    addEventListener('hashchange', connection.onChange);
  }, [connection]);
  const shown = VIEWS.find(({ id }) => location.hash === `#${id}`) ?? VIEWS[0];
  useEffect(() => scrollTo(0, 0), [shown]);
  const notices = noticesOf(connection);
  const alarms = alarmTitlesOf(notices);
  const title = [...alarms.map((one) => `⚠ ${one}`), shown.title, 'espar'].join(' · ');
  useLayoutEffect(() => void (document.title = title), [title]);

  const { reach, paces } = connection;
  const isLocked = reach === 'locked';
  return (
    <>
      <header>
        <div class="bar">
          <span class="brand">
            <img src="icon.svg" alt="" width={26} height={26} />
            <span>espar</span>
          </span>
          {!isLocked && (
            <nav aria-label="Views">
              {VIEWS.map(({ id, title }) => (
                <a href={`#${id}`} aria-current={id === shown.id ? 'page' : undefined}>
                  <Icon name={id} />
                  {title}
                </a>
              ))}
            </nav>
          )}
          {!isLocked && <Flags connection={connection} hasAlarm={alarms.length > 0} />}
          <ThemeSwitch />
        </div>
        {!isLocked && <StatusLine connection={connection} notices={notices} />}
      </header>
      <main class={reach === 'live' || isLocked ? undefined : 'stale'}>
        {isLocked && <SignIn connection={connection} />}
        {!isLocked && paces && (
          <>
            <h1 class="unseen">{shown.title}</h1>
            <fieldset disabled={reach === 'lost'}>
              {shown.id === 'steer' && <NextStep connection={connection} {...paces} />}
              <shown.View connection={connection} {...paces} />
            </fieldset>
          </>
        )}
      </main>
    </>
  );
}
