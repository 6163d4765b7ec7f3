import type { LogItem } from './reader.js';
import type { LoggedAlert, RecordOf } from './records.js';

/** How things stand at one point of a log. */
export class Situation {
  mode?: RecordOf<'mode'>['mode'];
  site?: RecordOf<'site'>['site'];
  beam?: RecordOf<'beam'>;
  fix?: RecordOf<'fix'>;
  /** Each stays the same object for as long as it is in force. */
  alerts: readonly LoggedAlert[] = [];

  take(item: LogItem): void {
    if (item.kind === 'mode') this.mode = item.mode;
    else if (item.kind === 'site') this.site = item.site;
    else if (item.kind === 'beam') this.beam = item;
    else if (item.kind === 'fix') this.fix = item;
    else if (item.kind === 'gap') this.fix = undefined;
    else if (item.kind === 'alerts') {
      const was = this.alerts;
      this.alerts = item.alerts.map((is) => was.find(({ code }) => code === is.code) ?? is);
    }
  }
}

/** Those of `alerts` that are not among `others`. */
export const besides = (
  alerts: readonly LoggedAlert[],
  others: readonly LoggedAlert[],
): LoggedAlert[] => alerts.filter((alert) => !others.includes(alert));
