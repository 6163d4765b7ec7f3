import { abs, complex, type Complex } from '../../common/complex.js';
import { mean } from '../../common/numbers.js';
import { BadReply } from './retry.js';

/** A passive load has |S11| ≤ 1. A drifted calibration or a noisy point adds a little. */
const MAX_CORRECTED_MAGNITUDE = 1.5;
/** A raw reading also carries the bridge's own gain, which can come near 2. */
const MAX_RAW_MAGNITUDE = 4;
/** Above this a number comes from an overflow or a division by zero. */
const OVERFLOW_MAGNITUDE = 1000;

/** One reading from the points of a sweep, all of which must be believable. */
export function readingOf(points: readonly Complex[], isRaw: boolean): Complex {
  const largest = Math.max(...points.map(abs));
  if (largest <= (isRaw ? MAX_RAW_MAGNITUDE : MAX_CORRECTED_MAGNITUDE)) {
    return complex(midmean(points.map(({ re }) => re)), midmean(points.map(({ im }) => im)));
  }
  throw new BadReply(
    'ANALYSER_ABSURD',
    largest < OVERFLOW_MAGNITUDE ? `|S11| = ${largest.toFixed(2)}` : 'an overflowed value',
    isRaw
      ? 'Its receiver is probably overloaded, or its source has not locked. Switch off any ' +
          'transmitter near the antenna, charge the analyser, and switch it off and on.'
      : 'Its calibration is probably bad, or for other frequencies: reset it and calibrate ' +
          'again. Also switch off any transmitter near the antenna.',
  );
}

/** The mean of the middle half, which a point hit by a Wi-Fi burst does not pull. */
function midmean(values: readonly number[]): number {
  const quarter = Math.floor(values.length / 4);
  return mean(values.toSorted((a, b) => a - b).slice(quarter, values.length - quarter));
}
