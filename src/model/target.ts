import * as z from 'zod';
import { InputError } from '../../common/errors.js';
import { roundTo } from '../../common/numbers.js';
import type { SiteSettings } from '../home/station-settings.js';
import type { Fix } from '../tracking/fix.js';
import { lookAt, type LatLon } from '../tracking/geodesy.js';
import { MIN_RANGE_M } from '../tracking/track-view.js';
import { positionOf } from './heading.js';

/** A parked receiver shows less. */
const MAX_PARKED_MPS = 1;

export const targetViewSchema = z.object({
  latitudeDeg: z.number(),
  longitudeDeg: z.number(),
  bearingDeg: z.number().nullable().describe("Null while the antenna's position is unknown."),
  rangeM: z.number().nullable(),
});

export type TargetView = z.infer<typeof targetViewSchema>;

/** A fixed target, as seen from the site. */
export function targetViewOf(target: LatLon | undefined, site: SiteSettings): TargetView | null {
  if (!target) return null;
  const position = positionOf(site);
  const look = position && lookAt(position, target);
  return {
    ...target,
    bearingDeg: look ? roundTo(look.bearingDeg, 2) % 360 : null,
    rangeM: look ? roundTo(look.rangeM, 1) : null,
  };
}

/** @param why a sentence on the robot's source, if it has one */
export const noRobotFix = (
  why = 'Add its source first, on the page or with "espar sources", or post its position to a running station.',
): InputError =>
  new InputError('SITE_NO_FIX', `The robot has given no fresh fix to take the site from. ${why}`);

/** The site, from the fix of a robot that stands beside the antenna. */
export function siteFrom({ latitudeDeg, longitudeDeg, speedMps = 0 }: Fix): LatLon {
  if (speedMps <= MAX_PARKED_MPS)
    return { latitudeDeg: roundTo(latitudeDeg, 7), longitudeDeg: roundTo(longitudeDeg, 7) };
  throw new InputError(
    'SITE_MOVING',
    `The robot is moving at ${roundTo(speedMps, 1)} m/s. Park it beside the antenna, and try again.`,
  );
}

/** Beyond any link, as when north and east are swapped. */
const MAX_RANGE_M = 100_000;

export function targetWarning(target: TargetView | null): string | undefined {
  const rangeM = target?.rangeM ?? MIN_RANGE_M;
  if (rangeM > MAX_RANGE_M)
    return `The target is ${Math.round(rangeM / 1000)} km from the site. Check the order and the signs of both positions.`;
  return rangeM < MIN_RANGE_M
    ? `The target is within ${MIN_RANGE_M} m of the site, so its bearing means little. Check both positions.`
    : undefined;
}
