/**
 * What the tracker is doing. It is `following` fresh reports, `searching` with probes for a robot that
 * it cannot hear, `holding` the last bearing with nothing to search by, or `waiting` with no bearing either.
 */
export const ACTIVITIES = ['following', 'searching', 'holding', 'waiting'] as const;
export type Activity = (typeof ACTIVITIES)[number];
