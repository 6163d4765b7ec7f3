import type { Clock } from '../../../common/clock.js';
import { openPositionFeed } from '../../sources/position/open-position-feed.js';
import { openSignalSource } from '../../sources/signal/open-signal-source.js';
import type { SourceOpeners } from './inputs.js';

export const configuredSources = (clock: Clock): SourceOpeners => ({
  position: (role, { [role]: one }, onReport) =>
    one && openPositionFeed(one, onReport, { clock, role, setting: `sources.${role}` }),
  signal: ({ signal }) => signal && openSignalSource(signal, { clock, setting: 'sources.signal' }),
});
