import { clamp, mean } from '../../../common/numbers.js';
import type { StationState } from '../../server/api-types.js';
import type { Level } from './trail.js';

export const TREND_S = 30;
/** A reading older than this is no longer the level now. */
export const FRESH_S = 5;
/** Fading is averaged over this long for the level, and over the second for each end of the trend. */
const [LEVEL_MS, TREND_END_MS] = [700, 5000];

export interface LinkLevel {
  /** Undefined while the robot is not heard. */
  readonly levelDbm?: number;
  /** Over the radio's sensitivity or, if that is nearer, over the least SINR. */
  readonly marginDb?: number;
  /** From the start of the span to now. Undefined until the two are well apart. */
  readonly changeDb?: number;
  /** The mean of each second that has readings, by seconds from now. */
  readonly seconds: readonly [timeS: number, levelDbm: number][];
}

type Heard = Level & { readonly rssiDbm: number };

/** Probes count only where there is nothing else, as they read low. */
function meanDbm(levels: readonly Heard[]): number {
  const served = levels.filter(({ isProbe }) => !isProbe);
  return mean((served.length > 0 ? served : levels).map(({ rssiDbm }) => rssiDbm));
}

/** @param levels of the last {@link TREND_S} */
export function linkLevelOf(
  levels: readonly Level[],
  { timeMs, radio, interference }: Pick<StationState, 'timeMs' | 'radio' | 'interference'>,
): LinkLevel {
  const heard = levels.filter((level): level is Heard => level.rssiDbm !== null);
  const near = (atMs: number, withinMs: number): Heard[] =>
    heard.filter((level) => Math.abs(level.timeMs - atMs) <= withinMs);
  const seconds = [...new Set(heard.map((level) => Math.floor(level.timeMs / 1000)))].map(
    (s): [number, number] => [
      Math.min(s + 1 - timeMs / 1000, 0),
      meanDbm(near(1000 * s + 500, 500)),
    ],
  );
  const fresh = near(timeMs, 1000 * FRESH_S);
  const last = fresh.findLast(({ isProbe }) => !isProbe) ?? fresh.at(-1);
  if (!last) return { seconds };
  const levelDbm = meanDbm(near(last.timeMs, LEVEL_MS));
  const overSinrDb = (interference?.sinrDb ?? Infinity) - radio.minSinrDb;
  const firstMs = heard[0].timeMs;
  return {
    levelDbm,
    marginDb: Math.min(levelDbm - radio.sensitivityDbm, overSinrDb),
    changeDb:
      last.timeMs - firstMs < 2 * TREND_END_MS
        ? undefined
        : meanDbm(near(last.timeMs, TREND_END_MS)) - meanDbm(near(firstMs, TREND_END_MS)),
    seconds,
  };
}

/** An octave for each 16 dB, which makes 1 dB easy to hear: 220 Hz at −92 dBm, and 3,520 Hz from −28. */
export const pitchHz = (levelDbm: number): number => 220 * 2 ** (clamp(levelDbm + 92, -8, 64) / 16);
