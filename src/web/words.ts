import { wholeDeg } from '../../common/angles.js';
import { roundTo } from '../../common/numbers.js';
import type { Mode, Outcome, StationState } from '../server/api-types.js';

export const UNKNOWN = '—';
const STALE_S = 6;

/** With a true minus sign, which is as wide as a figure. */
export const signed = (text: string): string => text.replace(/^-/, '−');

export const fixed = (value: number | null | undefined, decimals = 1): string =>
  typeof value === 'number' ? signed(roundTo(value, decimals).toFixed(decimals)) : UNKNOWN;

/** In three figures, as bearings are spoken. */
export const bearingWords = (bearingDeg: number | null): string =>
  bearingDeg === null ? UNKNOWN : `${String(wholeDeg(bearingDeg)).padStart(3, '0')}°`;

export const uncertaintyWords = (uncertaintyDeg: number | null): string =>
  `±${Math.ceil(uncertaintyDeg ?? 0)}°`;

export const rangeWords = (rangeM: number): string =>
  rangeM < 1000 ? `${fixed(rangeM, 0)} m` : `${fixed(rangeM / 1000, 2)} km`;

export function ageWords(ageS: number): string {
  if (ageS < 1) return 'just now';
  if (ageS < 120) return `${Math.floor(ageS)} s ago`;
  return ageS < 7200 ? `${Math.floor(ageS / 60)} min ago` : `${Math.floor(ageS / 3600)} h ago`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const isTracking = (mode: Mode): boolean => mode !== 'manual' && mode !== 'omni';

/** Every bearing by signal is then out by the heading's error, which its uncertainty leaves out. */
export const isHeadingWrong = ({ alerts }: StationState): boolean =>
  alerts.some(({ code }) => code === 'HEADING_WRONG');

export const isRobotLost = ({ alerts }: StationState): boolean =>
  alerts.some(({ code }) => code === 'ROBOT_LOST');

/** Out of tracking no alert says that the robot has gone, so the age of its bearing must. */
export function staleForS({ activity, target, track, lastSeen }: StationState): number | undefined {
  const ageS = Math.min(lastSeen.fix?.ageS ?? Infinity, lastSeen.signal?.ageS ?? Infinity);
  const isShown = !activity && !target && track.bearingDeg !== null;
  return isShown && ageS > STALE_S && ageS < Infinity ? ageS : undefined;
}

export const isBearingInDoubt = (state: StationState): boolean =>
  isHeadingWrong(state) || isRobotLost(state) || staleForS(state) !== undefined;

export const BASIS_WORDS: Record<StationState['track']['basis'], string> = {
  position: 'by position',
  'dead-reckoning': 'by dead reckoning',
  signal: 'by signal',
  both: 'by position and signal',
  searching: 'not found',
};

export const METHOD_WORDS: Record<Outcome['method'], string> = {
  feed: 'At the feed',
  drive: 'One lap',
  link: 'Over the air',
  bench: 'On the bench',
};

/** Each method's residual has its own unit; a reflection coefficient has none. */
export const residualWords = (method: Outcome['method'], residual: number): string =>
  method === 'feed'
    ? fixed(residual, 4)
    : `${fixed(residual, 2)} ${method === 'bench' ? 'Ω' : 'dB'}`;
