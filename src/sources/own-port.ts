import { addressText } from './endpoint.js';
import type { PositionSourceSettings } from './settings.js';

/** Names the port, for a source that must have it to itself. */
export function ownPortOf(settings: PositionSourceSettings | undefined): string | undefined {
  if (settings && 'path' in settings) return settings.path;
  return settings?.kind.endsWith('+udp') ? addressText(settings) : undefined;
}
