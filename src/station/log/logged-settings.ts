import { VERSION } from '../../home/build-info.js';
import type { Config } from '../../home/config.js';
import type { Rig } from '../../model/rig.js';
import type { LoggedAlert } from '../../tasks/log/records.js';

/**
 * A log is passed around, so it takes only what is named here: nothing of the server, and of a source
 * only its kind, since a command's arguments may hold a password.
 */
export function loggedSettings(config: Config, { basis }: Rig): Record<string, unknown> {
  const { site, target, tracking, radio, sources } = config;
  return {
    version: VERSION,
    ...basis,
    site,
    target,
    tracking,
    radio,
    sources: {
      robot: sources.robot?.kind,
      site: sources.site?.kind,
      heading: sources.heading?.kind,
      signal: sources.signal?.kind,
      signalIntervalMs: sources.signalIntervalMs,
    },
  };
}

/** An alert may quote what a signal command printed, which may repeat its arguments. */
export const loggedAlert = ({ code, message }: LoggedAlert): LoggedAlert => ({
  code,
  message: message.replace(/\b(saying|printed) ".*"/s, '$1 "…"'),
});
