import { InputError } from '../common/errors.js';
import { indices, mean, roundTo, sum } from '../common/numbers.js';
import { parseInput } from '../common/schema.js';
import type { BiasScale, VoltRange } from './bias-scale.js';
import { boardProfileSchema } from './profile-schema.js';
import { scaleOf, valueFor, type BoardProfile } from './profile.js';

export interface TrimReading {
  /** What the board was set to, under the profile being trimmed. */
  readonly askedV: number;
  readonly meteredV: number;
}

// Past these it is not tolerance but a wrong part, a wrong wire or a slip of the finger.
const MAX_GAIN_ERROR = 0.2;
const MAX_OFFSET_ERROR_V = 0.5;
const MAX_RESIDUAL_V = 0.1;
/** The least share of an element's reach that its readings must span. */
const MIN_SPAN = 0.25;
/** Kept below the upper limit while metering, for the error of the readings. */
const HEADROOM_V = 0.3;

/** Volts worth metering: far apart, yet clear of the rails, where an amplifier is not linear. */
export const trimPointsV = ({ minV, maxV }: VoltRange): number[] =>
  [0.1, 0.5, 0.9].map((share) => roundTo(minV + share * (maxV - minV), 2));

/** @throws InputError if no trim could account for this one reading */
export function checkReading({ askedV, meteredV }: TrimReading, element: number): void {
  const allowedV = MAX_GAIN_ERROR * askedV + MAX_OFFSET_ERROR_V + MAX_RESIDUAL_V;
  if (Math.abs(meteredV - askedV) <= allowedV) return;
  throw new InputError(
    'TRIM',
    `Element ${element + 1} has a reading of ${meteredV} V where ${askedV} V is set, which is too far off to trim. ` +
      'Check what was typed, that the meter is on this element, and the board and its gain.',
  );
}

/**
 * The volts to meter next at one element (from 0), or undefined once it has all its readings. They
 * rise only while the readings so far are sound, and less where the amplifier's gain is too high.
 * @throws InputError if the readings cannot be trimmed by
 */
export function nextTrimPointV(
  { reach }: BiasScale,
  element: number,
  readings: readonly TrimReading[],
): number | undefined {
  for (const reading of readings) checkReading(reading, element);
  const pointV = trimPointsV(reach[element]).at(readings.length);
  if (pointV === undefined) fitLine(readings, reach[element], element);
  if (pointV === undefined || readings.length === 0) return pointV;
  // From one reading, all of its error is taken for gain; from two, the line is known.
  const [from, to] = [{ askedV: 0, meteredV: 0 }, ...readings].slice(-2);
  const slope = (to.meteredV - from.meteredV) / (to.askedV - from.askedV);
  const roomV = reach[element].maxV - HEADROOM_V - to.meteredV;
  const safeV = slope > 0 ? roundTo(to.askedV + roomV / slope, 2) : pointV;
  return Math.max(Math.min(pointV, safeV), to.askedV);
}

/**
 * The profile with each element's real gain and offset. With metered = a·asked + b fitted by least
 * squares, the gain becomes a·gain and the offset a·offset + b.
 * @param readings two or more for each element, starting with element 1
 */
export function trim(
  profile: BoardProfile,
  readings: readonly (readonly TrimReading[])[],
): BoardProfile {
  const scale = scaleOf(profile, readings.length);
  const lowestV = scale.reach.map(({ minV }) => minV);
  const lines = indices(readings.length).map((k) => {
    const points = readings[k].map(({ askedV, meteredV }) => ({
      askedV: scale.quantise(lowestV.with(k, askedV))[k],
      meteredV,
    }));
    return fitLine(points, scale.reach[k], k);
  });
  const gain = lines.map(({ slope }, k) => roundTo(slope * valueFor(profile.gain, k), 5));
  const offsetV = lines.map(({ slope, interceptV }, k) =>
    roundTo(slope * valueFor(profile.offsetV, k) + interceptV, 4),
  );
  return parseInput(boardProfileSchema, { ...profile, gain, offsetV }, 'The trimmed board');
}

function fitLine(
  points: readonly TrimReading[],
  { minV, maxV }: VoltRange,
  element: number,
): { slope: number; interceptV: number } {
  const refusal = (text: string): InputError =>
    new InputError('TRIM', `Element ${element + 1} ${text}`);
  const asked = points.map(({ askedV }) => askedV);
  const metered = points.map(({ meteredV }) => meteredV);
  if (!metered.every(Number.isFinite)) {
    throw refusal('has a reading that is not a number. Give the volts that the meter shows.');
  }
  const minSpanV = MIN_SPAN * (maxV - minV);
  if (Math.max(...asked) - Math.min(...asked) < minSpanV) {
    throw refusal(
      `needs two readings at least ${roundTo(minSpanV, 1)} V apart. ` +
        `Meter it at ${trimPointsV({ minV, maxV }).join(', ')} V.`,
    );
  }

  const centred = asked.map((askedV) => askedV - mean(asked));
  const slope = sum(centred.map((x, i) => x * metered[i])) / sum(centred.map((x) => x * x));
  const interceptV = mean(metered) - slope * mean(asked);
  const residualV = Math.max(...asked.map((x, i) => Math.abs(metered[i] - slope * x - interceptV)));

  if (residualV > MAX_RESIDUAL_V) {
    throw refusal(
      `has a reading ${roundTo(residualV, 2)} V off the line through the rest. ` +
        'Meter it again, and check that the amplifier is not clipping.',
    );
  }
  // Written so as to refuse the NaN that readings too large to square would give.
  if (!(Math.abs(slope - 1) <= MAX_GAIN_ERROR)) {
    throw refusal(
      `moves ${roundTo(slope, 3)} V for each volt asked, which is too far from 1 to trim. ` +
        'Check that the meter is on this element and reads volts, and board.gain.',
    );
  }
  if (Math.abs(interceptV) > MAX_OFFSET_ERROR_V) {
    throw refusal(
      `is offset by ${roundTo(interceptV, 2)} V, which is too much to trim. ` +
        "Check the meter's ground, and board.offsetV.",
    );
  }
  return { slope, interceptV };
}
