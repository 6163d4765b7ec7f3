import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { ask } from '../client/api.js';
import type { ViewProps } from '../client/connection.js';
import { FRESH_S, linkLevelOf, pitchHz, TREND_S, type LinkLevel } from '../client/link-level.js';
import { Tone } from '../client/sound.js';
import { linePath } from '../parts/drawing.js';
import { useFetched } from '../parts/hooks.js';
import { runsOf } from '../parts/runs.js';
import { fixed, UNKNOWN } from '../words.js';

/** Fading alone takes a moving link this far down now and then. */
const THIN_DB = 10;
const STEADY_DB = 3;
const REDRAW_MS = 250;
/** Thirty seconds of readings and probes, at ten a second. */
const BACKFILLED = 700;
const PLOT = { width: 90, height: 30, minSpanDb: 20 };

function trendWords(changeDb: number | undefined): string {
  if (changeDb === undefined) return UNKNOWN;
  if (Math.abs(changeDb) < STEADY_DB) return 'steady';
  return `${changeDb > 0 ? '+' : ''}${fixed(changeDb, 0)} dB`;
}

function Sparkline({ seconds }: Pick<LinkLevel, 'seconds'>): JSX.Element {
  const { width, height, minSpanDb } = PLOT;
  const levelsDbm = seconds.map(([, dbm]) => dbm);
  const [lowDbm, highDbm] = [Math.min(...levelsDbm), Math.max(...levelsDbm)];
  const yOf = (dbm: number): number =>
    height * (0.5 - (dbm - (lowDbm + highDbm) / 2) / Math.max(highDbm - lowDbm, minSpanDb));
  const paths = runsOf(seconds, FRESH_S).map((run) =>
    linePath(run.map(([timeS, dbm]) => [width * (1 + timeS / TREND_S), yOf(dbm)])),
  );
  return (
    <svg viewBox={`0 -2 ${width} ${height + 4}`} preserveAspectRatio="none" aria-hidden="true">
      <path d={paths.join('')} />
    </svg>
  );
}

function ToneButton({ levelDbm }: Pick<LinkLevel, 'levelDbm'>): JSX.Element {
  const [tone, setTone] = useState<Tone>();
  useLayoutEffect(() => () => tone?.stop(), [tone]);
  useLayoutEffect(
    () => tone?.play(levelDbm === undefined ? undefined : pitchHz(levelDbm)),
    [tone, levelDbm],
  );
  return (
    <button
      type="button"
      class="square"
      title="A tone that rises with the level, for aiming by ear"
      aria-pressed={tone !== undefined}
      onClick={() => setTone(tone ? undefined : new Tone())}
    >
      Tone
    </button>
  );
}

/** The link in one line, under the rose. */
export function LinkStrip({ state, connection }: ViewProps): JSX.Element {
  const { trail, reach } = connection;
  const filled = useFetched(async () => {
    trail.backfill((await ask('GET record', { last: BACKFILLED })).entries);
  }, [trail]);
  const { levelDbm, marginDb, changeDb, seconds } = useMemo(
    () => linkLevelOf(trail.levelsSince(state.timeMs - 1000 * TREND_S), state),
    [Math.floor(state.timeMs / REDRAW_MS), filled],
  );
  return (
    <div class="link-strip" role="group" aria-label="Link">
      <dl>
        <div>
          <dt>Level</dt>
          <dd class="live">
            {fixed(levelDbm, 0)} <small>dBm</small>
          </dd>
        </div>
        <div>
          <dt>Margin</dt>
          <dd class={(marginDb ?? Infinity) < THIN_DB ? 'live caution' : 'live'}>
            {fixed(marginDb, 0)} <small>dB</small>
          </dd>
        </div>
        <div>
          <dt class="live">
            {TREND_S} s: {trendWords(changeDb)}
          </dt>
          <dd>
            <Sparkline seconds={seconds} />
          </dd>
        </div>
      </dl>
      <ToneButton levelDbm={reach === 'live' ? levelDbm : undefined} />
    </div>
  );
}
