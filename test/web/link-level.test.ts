import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import { linkLevelOf, pitchHz } from '../../src/web/client/link-level.js';

const state = { timeMs: 30_000, radio: { sensitivityDbm: -92, minSinrDb: 6 }, interference: null };
/** Falling by 0.4 dB a second to −72 dBm, with every fifth a deep probe. */
const levels = indices(300).map((n) => {
  const isProbe = n % 5 === 0;
  return { timeMs: 100 * (n + 1), rssiDbm: -60 - 0.04 * n - (isProbe ? 15 : 0), isProbe };
});

it('gives the level, margin and trend of the beam, and passes over probes', () => {
  const { levelDbm, marginDb, changeDb, seconds } = linkLevelOf(levels, state);
  expect([levelDbm, marginDb, changeDb].map((db) => Math.round(db!))).toEqual([-72, 20, -10]);
  expect(Math.min(...seconds.map(([, dbm]) => dbm))).toBeGreaterThan(-72.1);
});

it('takes the margin from the SINR where that is less', () => {
  expect(linkLevelOf(levels, { ...state, interference: { sinrDb: 9 } }).marginDb).toBe(3);
});

it('gives no level once the robot is unheard, and no trend from a few seconds', () => {
  expect(linkLevelOf(levels, { ...state, timeMs: 36_000 }).levelDbm).toBeUndefined();
  expect(linkLevelOf(levels.slice(-60), state).changeDb).toBeUndefined();
  expect(linkLevelOf([], state)).toEqual({ seconds: [] });
});

it('raises the pitch with the level, within hearing', () => {
  expect([-200, -92, -76, 0].map((dbm) => Math.round(pitchHz(dbm)))).toEqual([156, 220, 440, 3520]);
});
