// The steps of the first run, as last heard. They are kept between views, so that the Steer view knows
// whether it has a pointer before it is first drawn.

import { useEffect, useState } from 'preact/hooks';
import type { FirstRun, StepId } from '../../server/api-types.js';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';

/** A station that is slower than this does not hold up the page. */
const PATIENCE_MS = 1500;

interface Known {
  readonly firstRun?: FirstRun;
  /** The step that the Set up view shows in place of its sections. */
  readonly openId?: StepId;
}

let known: Known = {};
let [askCount, keptTurn] = [0, 0];
const listeners = new Set<(known: Known) => void>();

function publish(change: Known): void {
  known = { ...known, ...change };
  for (const listener of listeners) listener(known);
}

export const openStep = (openId: StepId | undefined): void => publish({ openId });

/** An answer that comes after that of a later request is not kept. */
export async function takeSteps(answer: Promise<FirstRun>): Promise<FirstRun> {
  const turn = ++askCount;
  const firstRun = await answer;
  if (turn < keptTurn) return firstRun;
  keptTurn = turn;
  publish({ firstRun });
  return firstRun;
}

/** Never rejects: the connection reports a station that is lost or locked. */
export const loadSteps = (): Promise<unknown> =>
  Promise.race([
    takeSteps(ask('GET setup')).catch(() => undefined),
    new Promise((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);

/** Asks again whenever the state shows a change that may have done a step. */
export function useSteps({ connection, state }: ViewProps): Known {
  const [, setKnown] = useState(known);
  const { board, site, sources, calibration, mode, target } = state;
  useEffect(() => {
    listeners.add(setKnown);
    return () => listeners.delete(setKnown);
  }, []);
  useEffect(
    () => void loadSteps(),
    [
      connection.streamCount,
      board.name,
      board.fault === null,
      site.latitudeDeg === null,
      site.headingDeg === 0,
      sources.map(({ role }) => role).join(),
      target === null,
      calibration,
      mode,
    ],
  );
  return known;
}
