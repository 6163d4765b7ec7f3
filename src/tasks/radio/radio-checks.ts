import * as z from 'zod';
import { passed, skipped } from '../../../boards/diagnosis-check.js';
import type { Check } from '../../../boards/diagnosis.js';
import { HardwareError } from '../../../common/errors.js';
import { median, roundTo } from '../../../common/numbers.js';
import { BeamBook } from '../../tracking/beam-book.js';
import { isSlow, lagWords, responseS, SLOW_FROM_S, type RadioLag } from '../../tracking/lag/lag.js';
import { locate, scanPlan, type Reading } from '../../tracking/locate.js';
import { statedLag } from '../../tracking/settings.js';
import type { Rig } from '../../model/rig.js';
import { LinkReader, type LinkParts } from './link-reader.js';
import { measureLag } from './measure-lag.js';

const [LAG, SWING] = ['Radio lag', 'Beam swing'];
const BEAM_COUNT = 12;
/** The robot may be this far from where so few beams put it. */
const AROUND_DEG = [-5, 5];
const PAIR_COUNT = 3;
/** For the swing, an average is read for two time constants. */
const SETTLED_SHARE = 2;
/** A whip gives about 2 dBi. A beam that faces away stays under this, even with a yard's reflections. */
const WHIP_FROM_DBI = -0.5;
/** What an uncalibrated antenna's rear may give over the predicted. */
const REAR_ERROR_DB = 3;
const STATED_WITHIN = 0.6;
const [DEAF_UNDER_DB, AMPLE_DB] = [2.5, 11.5];

export const radioProgressSchema = z.object({
  step: z.enum(['lag', 'bearing', 'swing']).describe('What is being measured, in this order.'),
  readingCount: z.int().describe('Since the test began. How many it needs depends on the radio.'),
});

export type RadioProgress = z.infer<typeof radioProgressSchema>;
export type OnRadioProgress = (progress: RadioProgress) => void;

export const radioSkipped = (why: string): Check[] =>
  [LAG, SWING].map((name) => skipped(name, why));

/** How the level lags a change of beam, and how far it swings between opposite beams. */
export const checkRadio = (
  rig: Rig,
  parts: LinkParts,
  onProgress?: OnRadioProgress,
): Promise<Check[]> =>
  measured(rig, parts, onProgress).catch((error: unknown) => {
    if (!(error instanceof HardwareError)) throw error;
    return radioSkipped(error.message);
  });

async function measured(
  rig: Rig,
  parts: LinkParts,
  onProgress?: OnRadioProgress,
): Promise<Check[]> {
  let progress: RadioProgress = { step: 'lag', readingCount: 0 };
  const advance = (change: Partial<RadioProgress>): void => {
    progress = { ...progress, ...change };
    onProgress?.(progress);
  };
  advance({ step: 'lag' });
  const { tracking } = rig.setup.config;
  const table = rig.table();
  const book = new BeamBook(table);
  const beams = scanPlan(book, BEAM_COUNT);
  const reader = new LinkReader(parts, () => advance({ readingCount: progress.readingCount + 1 }));
  await measureLag(reader, () => beams);
  advance({ step: 'bearing' });
  const readings: Reading[] = [];
  for (const { volts, gainsDb } of beams)
    readings.push({ gainsDb, rssiDbm: await reader.readThrough(volts) });
  const { azimuthDeg, heardCount } = locate(readings);
  if (heardCount === 0)
    return radioSkipped('The robot is not heard. Park it in sight, and keep it sending.');
  advance({ step: 'swing' });
  const front = book.beam(azimuthDeg);
  // A second antenna fills the null of any opposite beam. An error in the patterns seldom fills two.
  const backs = [{ nullsDeg: AROUND_DEG.map((offDeg) => azimuthDeg + offDeg) }, {}].map((shape) =>
    table.volts(azimuthDeg + 180, shape),
  );
  const backDbi = book.through(backs[0])[front.azimuthDeg];
  const mostBackDbi = Math.max(WHIP_FROM_DBI, backDbi + REAR_ERROR_DB);
  const leastDb = Math.min(front.gainsDb[front.azimuthDeg] - mostBackDbi, AMPLE_DB);
  const levelDbm = async (volts: readonly number[]): Promise<number> =>
    (await reader.readThrough(volts, SETTLED_SHARE)) ?? tracking.sensitivityDbm;
  let swingDb = 0;
  for (const back of backs) {
    const swingsDb: number[] = [];
    while (swingDb < leastDb && swingsDb.length < PAIR_COUNT)
      swingsDb.push((await levelDbm(front.volts)) - (await levelDbm(back)));
    if (swingsDb.length > 0) swingDb = Math.max(swingDb, median(swingsDb));
  }
  const lag =
    swingDb < DEAF_UNDER_DB
      ? skipped(LAG, 'The level moves too little to tell.')
      : lagCheck(reader.lag, statedLag(tracking));
  return [lag, swingCheck(swingDb, leastDb)];
}

function lagCheck(lag: RadioLag, stated?: RadioLag): Check {
  const detail = `The radio ${lagWords(lag)}.`;
  const json = JSON.stringify(lag, (_, value: unknown) =>
    typeof value === 'number' ? roundTo(value, 2) : value,
  );
  const [foundS, statedS] = [lag, stated ?? lag].map(responseS);
  if (
    stated &&
    Math.abs(foundS - statedS) > STATED_WITHIN * Math.max(foundS, statedS, SLOW_FROM_S)
  ) {
    const mend = `Remove tracking.radioLag from the settings, or make it ${json}.`;
    return {
      name: LAG,
      status: 'warn',
      detail: `${detail} The settings say that it ${lagWords(stated)}.`,
      mend,
    };
  }
  if (!isSlow(lag)) return passed(LAG, detail);
  return {
    name: LAG,
    status: 'warn',
    detail: `${detail} Its driver is slow, or whatever hands the level on.`,
    mend:
      'That is allowed for, but slows tracking by signal, sweeps and calibration. A monitor or pcap ' +
      `source gives a level for every frame. To skip the test before each sweep, set tracking.radioLag to ${json}.`,
  };
}

function swingCheck(swingDb: number, leastDb: number): Check {
  const detail = `The level swings by ${roundTo(swingDb, 1)} dB between the beam on the robot and the opposite one`;
  if (swingDb >= leastDb) return passed(SWING, `${detail}.`);
  const second =
    'The radio may also hear the robot through a second antenna: take that off, or name the chain that this one is on, as in iw:wlan1?chain=0.';
  return {
    name: SWING,
    status: 'warn',
    detail: `${detail}, and should by ${roundTo(leastDb, 1)} dB or more.`,
    mend:
      swingDb < DEAF_UNDER_DB
        ? `${second} Or the bias does not reach the diodes, or the driver reports a fixed level.`
        : `${second} Strong reflections or a poor calibration do the same, so try again in the open.`,
  };
}
