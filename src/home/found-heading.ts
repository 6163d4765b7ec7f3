import * as z from 'zod';
import { roundTo } from '../../common/numbers.js';

/** Where the mount's heading came from, if it was found and not typed. espar keeps this itself. */
export const foundHeadingSchema = z.strictObject({
  headingDeg: z.number(),
  /** The heading that it replaced. */
  beforeDeg: z.number(),
  /** The calibration that found it; 0 if none was stored. */
  calibration: z.int().min(0),
  simulated: z.boolean(),
});
export type FoundHeading = z.infer<typeof foundHeadingSchema>;

interface Headed {
  readonly site: { readonly headingDeg: number };
  readonly foundHeading?: FoundHeading;
}

/** Undefined once the heading has been set to another. */
export const foundHeadingOf = ({ site, foundHeading }: Headed): FoundHeading | undefined =>
  foundHeading?.headingDeg === site.headingDeg ? foundHeading : undefined;

/** The change of settings that takes a heading which was found. */
export function headingChange(
  present: Headed,
  found: Omit<FoundHeading, 'beforeDeg'>,
): Required<Headed> {
  const last = foundHeadingOf(present);
  // One rehearsal must not pass off another's heading as the real one.
  const beforeDeg = last?.simulated ? last.beforeDeg : present.site.headingDeg;
  return { site: { headingDeg: found.headingDeg }, foundHeading: { ...found, beforeDeg } };
}

export const rehearsedHeadingWords = ({ headingDeg, beforeDeg }: FoundHeading): string =>
  `The heading of ${roundTo(headingDeg, 1)}° was found in a rehearsal, so this board uses the ` +
  `${roundTo(beforeDeg, 1)}° from before it. Set the true one with "espar site --heading".`;
