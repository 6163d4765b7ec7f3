import { InputError } from '../../common/errors.js';
import type { Site } from './instrument.js';
import { MAX_SITES, MIN_A_SITE, type FieldMethod, type Reading } from './readings.js';

export const MAX_FIT_READINGS = 20_000;
const MAX_FREQUENCIES = 14;
/** Readings for each element: those that a run takes, and the fewest that a fit can use. */
const READINGS_AN_ELEMENT = {
  feed: { usual: 200 / 7, least: 6 },
  link: { usual: 600 / 7, least: 20 },
  drive: { usual: 3600 / 7, least: 20 },
};
const MIN_SPAN_V = 2;

export const usualReadingCount = (method: FieldMethod, elementCount: number): number =>
  Math.round(READINGS_AN_ELEMENT[method].usual * elementCount);

export const minReadingCount = (method: FieldMethod, elementCount: number): number =>
  READINGS_AN_ELEMENT[method].least * elementCount;

function refuse(code: string, message: string): never {
  throw new InputError(code, message);
}

/** Refuses readings from which no fit could learn the antenna, before any time is spent on them. */
export function checkCoverage(method: FieldMethod, readings: readonly Reading[]): void {
  if (readings.length === 0) {
    refuse('FIT_TOO_FEW', 'No reading heard the robot. Check that it is sending, and near enough.');
  }
  if (readings.length > MAX_FIT_READINGS) {
    refuse(
      'TOO_LARGE',
      `There are ${readings.length} readings, but a fit takes at most ${MAX_FIT_READINGS}. Use fewer.`,
    );
  }
  const elementCount = readings[0].volts.length;
  const least = minReadingCount(method, elementCount);
  const stateCount = new Set(readings.map(({ volts }) => volts.join())).size;
  if (readings.length < least || stateCount < minReadingCount('feed', elementCount)) {
    refuse(
      'FIT_TOO_FEW',
      `Too few readings: ${readings.length}, through ${stateCount} different bias states. A fit ` +
        `needs at least ${least}, and does well with ${usualReadingCount(method, elementCount)}. ` +
        (method === 'drive'
          ? 'Drive more slowly. Of a level that the radio holds, only each renewal counts.'
          : 'Take more, as "espar calibrate plan" lists them.'),
    );
  }
  const frequencyCount = new Set(readings.map(({ frequencyMhz }) => frequencyMhz)).size;
  if (frequencyCount > MAX_FREQUENCIES) {
    refuse(
      'TOO_LARGE',
      `The readings are at ${frequencyCount} frequencies, but a fit takes at most ` +
        `${MAX_FREQUENCIES}. Keep the rows of a few; one is enough.`,
    );
  }
  for (let k = 0; k < elementCount; k++) {
    const volts = [...new Set(readings.map((reading) => reading.volts[k]))];
    if (volts.length >= 3 && Math.max(...volts) - Math.min(...volts) >= MIN_SPAN_V) continue;
    refuse(
      'FIT_UNMOVED',
      `The bias of element ${k + 1} hardly varies in these readings, so they cannot tell its ` +
        'curve. Step through the states that "espar calibrate plan" lists.',
    );
  }
}

export function checkSites(sites: readonly Site[]): void {
  const readingCount = sites.flatMap((site) => site.readings).length;
  if (sites.length <= Math.min(MAX_SITES, readingCount / MIN_A_SITE)) return;
  refuse(
    'FIT_SCATTERED',
    `The readings fall into ${sites.length} groups by frequency, bearing and visit, each with ` +
      `an unknown level. Use at most ${MAX_SITES} groups, of ${MIN_A_SITE} or more readings: park the robot. ` +
      'The rows of a drive must be in the order that they were taken.',
  );
}
