import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { MAX_ENTRIES } from '../client/trail.js';
import { useFetched } from '../parts/hooks.js';
import { Signal } from './signal.js';
import { Sources } from './sources.js';
import { Survey } from './survey.js';
import { Sweep } from './sweep.js';
import { Track } from './track.js';

const REDRAW_MS = 500;

export function LinkView(props: ViewProps): JSX.Element {
  const { state, connection } = props;
  const { trail } = connection;
  const filled = useFetched(async () => {
    trail.backfill((await ask('GET record', { last: MAX_ENTRIES })).entries);
  }, [trail]);
  // Thousands of points, which a phone should not redraw with every state.
  const plots = useMemo(
    () => (
      <>
        <Signal state={state} trail={trail} />
        <Track state={state} trail={trail} />
      </>
    ),
    [Math.floor(state.timeMs / REDRAW_MS), filled],
  );
  return (
    <div class="halves">
      {plots}
      <Survey {...props} />
      <Sweep {...props} />
      <Sources sources={state.sources} />
    </div>
  );
}
