import { InputError } from '../../../common/errors.js';
import { firstRunOf, type FirstRun } from '../../tasks/first-run.js';
import { POSTED } from '../state-schema.js';
import type { Station } from '../station.js';
import { isTracking } from '../steering/orders.js';

export const stepsOf = ({ setup, pilot, senses, keeper, world }: Station): FirstRun =>
  firstRunOf(setup, {
    isTracking: isTracking(pilot.orders.mode),
    isDemo: world !== undefined,
    hasPosts: senses.inputs.views.some(({ label, ageS }) => label === POSTED && ageS !== null),
    hasCompass: senses.mount.compassDeg !== undefined,
    boardFault: keeper.fault?.message,
  });

/** A demonstration promises to touch no hardware. */
export function refuseInDemo({ world }: Station, what: string): void {
  if (!world) return;
  throw new InputError(
    'DEMO',
    `A demonstration keeps its simulated ${what}. Stop it, and run "espar serve".`,
  );
}
