import { roundTo } from '../../common/numbers.js';
import { positionOf } from '../model/heading.js';
import { lookAt } from '../tracking/geodesy.js';
import type { StationState } from './state-schema.js';
import type { Station } from './station.js';

/** Where to look for a robot that has gone quiet. Neither report is ever dropped for its age. */
export function lastSeenOf({ pilot, senses, clock }: Station): StationState['lastSeen'] {
  const { lastFix } = pilot.tracker;
  const { lastHeard } = pilot.tracker.watch;
  const { reported, target } = senses.robot;
  const ageS = (atMs: number): number => roundTo((clock.nowMs() - atMs) / 1000, 1);
  // The tracker's has passed its test of speed, but may be a fixed target, or lost with its settings.
  const fix = (target ? undefined : lastFix) ?? (reported && { ...reported.fix, ...reported });
  const site = positionOf(senses.mount.site);
  const look = site && fix && lookAt(site, fix);
  return {
    fix: fix
      ? {
          latitudeDeg: fix.latitudeDeg,
          longitudeDeg: fix.longitudeDeg,
          bearingDeg: look ? roundTo(look.bearingDeg, 1) % 360 : null,
          rangeM: look ? roundTo(look.rangeM, 1) : null,
          ageS: ageS(fix.atMs),
        }
      : null,
    signal: lastHeard
      ? { bearingDeg: roundTo(lastHeard.bearingDeg, 1) % 360, ageS: ageS(lastHeard.atMs) }
      : null,
  };
}
