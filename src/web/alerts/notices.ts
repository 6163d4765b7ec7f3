import type { Connection } from '../client/connection.js';
import { ageWords } from '../words.js';

/** One thing that the operator is told. */
export interface Told {
  /** Only an alarm has one. It sounds, and shows in the tab's title. */
  readonly title?: string;
  readonly message: string;
}

/** By the code of the station's alert. */
const ALARM_TITLES: Partial<Record<string, string>> = {
  BOARD_FAULT: 'Board fault',
  ROBOT_LOST: 'Robot lost',
  SOURCE_DEAD: 'Source dead',
  EIRP_OVER_LIMIT: 'EIRP over the limit',
};

/** The alarms first. */
export function noticesOf({ reach, paces, refusal, silenceS }: Connection): Told[] {
  if (reach === 'lost') {
    const heard = paces ? ` Last heard ${ageWords(silenceS)}.` : '';
    const message = `${refusal ?? ''} Trying again.${heard}`.trim();
    return [{ title: 'The station is out of reach', message }];
  }
  if (reach !== 'live' || !paces) return [];
  const { alerts, warnings } = paces.state;
  const alarms = alerts.flatMap(({ code, message }) => {
    const title = ALARM_TITLES[code];
    return title ? [{ title, message }] : [];
  });
  const others = warnings.filter((warning) => !alarms.some(({ message }) => message === warning));
  return [...alarms, ...others.map((message) => ({ message }))];
}

export const alarmTitlesOf = (notices: readonly Told[]): string[] =>
  notices.flatMap(({ title }) => title ?? []);
