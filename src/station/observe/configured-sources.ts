import type { Clock } from '../../../common/clock.js';
import { ownPortOf } from '../../sources/own-port.js';
import { openPositionFeed } from '../../sources/position/open-position-feed.js';
import { POSITION_ROLES } from '../../sources/position/reports.js';
import { openSignalSource } from '../../sources/signal/open-signal-source.js';
import type { SourceOpeners } from './inputs.js';

export const configuredSources = (clock: Clock): SourceOpeners => ({
  position(role, sources, onReport) {
    const [one, port] = [sources[role], ownPortOf(sources[role])];
    const owner = port && POSITION_ROLES.find((each) => ownPortOf(sources[each]) === port);
    const takenBy = owner && owner !== role ? `sources.${owner}` : undefined;
    return (
      one && openPositionFeed(one, onReport, { clock, role, setting: `sources.${role}`, takenBy })
    );
  },
  signal: ({ signal }) => signal && openSignalSource(signal, { clock, setting: 'sources.signal' }),
});
