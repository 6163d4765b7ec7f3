import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../common/errors.js';
import type { SourceSettings } from '../../home/station-settings.js';
import { flagOf, SOURCE_ROLES, withoutSecrets, type SourceRole } from '../../sources/flags.js';
import { ownPortOf } from '../../sources/own-port.js';
import { POSITION_ROLES } from '../../sources/position/reports.js';
import { namedIn, type SourcesRequest, type SourcesView } from './schemas.js';

interface Condition {
  readonly role: SourceRole;
  readonly status: string;
  readonly detail: string;
}

export const changedRoles = (request: SourcesRequest): SourceRole[] =>
  SOURCE_ROLES.filter((role) => request[role] !== undefined);

/** A request as a change of the configuration's `sources`. */
export const sourcesChange = (request: SourcesRequest): Partial<SourceSettings> =>
  Object.fromEntries(changedRoles(request).map((role) => [role, request[role] ?? undefined]));

/** @throws InputError if a source of the request needs a port that another of `all` has */
export function checkPorts(request: SourcesRequest, all: Partial<SourceSettings>): void {
  for (const role of POSITION_ROLES) {
    const port = ownPortOf(request[role] ?? undefined);
    const owner =
      port && POSITION_ROLES.find((one) => one !== role && ownPortOf(all[one]) === port);
    if (!owner) continue;
    throw new InputError(
      'SOURCE_SHARED',
      `The ${owner} source has ${port} already. Give the ${role} source another port, or remove ` +
        'one of them: a site source gives the heading too.',
    );
  }
}

export function sourcesViewOf(
  inForce: SourceSettings,
  stored: SourceSettings | undefined,
  conditions: readonly Condition[] = [],
): SourcesView {
  const { robot = null, site = null, heading = null, signal } = inForce;
  const details = namedIn(inForce).map(([role, settings]) => {
    const { status = null, detail = null } = conditions.find((one) => one.role === role) ?? {};
    const isStored = isDeepStrictEqual(settings, stored?.[role]);
    return { role, flag: flagOf(settings), isStored, status, detail };
  });
  return { robot, site, heading, signal: signal ? withoutSecrets(signal) : null, details };
}
