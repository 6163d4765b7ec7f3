import { dropped, type Dropped } from '../../tracking/fix.js';
import type { LatLon } from '../../tracking/geodesy.js';
import { checkedHeading, type Basis, type Heading } from './reports.js';

const M_PER_MINUTE = 1852;
const MPS_PER_KNOT = M_PER_MINUTE / 3600;

/**
 * GGA's qualities that are measurements, each with a typical error in metres at an HDOP of 1:
 * plain, differential, precise, RTK fixed, RTK float, and some makers' SBAS.
 */
const ERROR_M_BY_QUALITY: Partial<Record<string, number>> = {
  1: 4,
  2: 2,
  3: 4,
  4: 0.05,
  5: 0.5,
  9: 2,
};

/** Its others: dead reckoning, manual input, and a simulation. */
const BASIS_BY_QUALITY: Partial<Record<string, Basis>> = {
  6: 'estimated',
  7: 'entered',
  8: 'estimated',
};

/** The mode letters of a measurement; the rest are estimated, manual, simulated or not valid. */
const MEASURED_MODE = /[ADFPR]/;

const basisOfMode = (letters: string): Basis =>
  MEASURED_MODE.test(letters)
    ? 'measured'
    : letters.includes('M')
      ? 'entered'
      : /[ES]/.test(letters)
        ? 'estimated'
        : 'none';

/** A heading that is measured as true is better than one that a compass makes so, or leaves magnetic. */
export const HEADING_RANKS = { true: 3, varied: 2, deviated: 1, magnetic: 0 };

export interface Motion {
  readonly speedMps: number;
  readonly courseDeg: number;
}

/** What one of RMC, GGA, GLL and GNS says. A number that it leaves empty is NaN. */
export interface PlaceSentence extends LatLon {
  readonly kind: 'place';
  /** The talker and the type, such as `GPGGA`. */
  readonly address: string;
  /** Since midnight. It names the epoch. */
  readonly timeS: number;
  readonly hasWholeSeconds: boolean;
  /** Undefined if the sentence does not say whether its position is valid. */
  readonly basis: Basis | undefined;
  /** What the last digit of the latitude is worth. */
  readonly resolutionM: number;
  /** How many of the latitude and the longitude have all the digits of their degrees. */
  readonly fullFieldCount: number;
  readonly accuracyM?: number;
  readonly motion?: Motion;
}

export type Sentence =
  | PlaceSentence
  | { readonly kind: 'motion'; readonly motion: Motion }
  | { readonly kind: 'accuracy'; readonly accuracyM: number }
  | { readonly kind: 'other' }
  | Heading
  | Dropped;

export interface ParsedLine {
  readonly sentence: Sentence;
  /** Such as `GGA`, for a sound sentence. */
  readonly type?: string;
  /** For a position that failed its checksum: its address, with nothing else. */
  readonly standIn?: PlaceSentence;
}

/** Reads the NMEA 0183 sentence that ends the line; binary messages often come before it. */
export function parseSentence(line: string): ParsedLine {
  const parts = /[$!]([^$!*]*)\*([\da-f]{2})$/i.exec(line);
  if (!parts) {
    const reason = 'the input is not NMEA with a checksum; check the baud rate or port';
    return { sentence: dropped(reason) };
  }
  const [, body, checksum] = parts;
  const fields = body.split(',');
  // A maker's own sentence starts with P, and may end in any letters: PGRMC is no RMC.
  const isStandard = /^[A-OQ-Z][A-Z\d][A-Z]{3}$/.test(fields[0]);
  if (Buffer.from(body, 'latin1').reduce((sum, byte) => sum ^ byte, 0) !== parseInt(checksum, 16)) {
    const empty = isStandard ? interpret([fields[0]]) : undefined;
    const standIn = empty?.kind === 'place' ? empty : undefined;
    return { sentence: dropped('a sentence failed its checksum'), standIn };
  }
  return isStandard
    ? { sentence: interpret(fields), type: fields[0].slice(2) }
    : { sentence: { kind: 'other' } };
}

function interpret(fields: readonly string[]): Sentence {
  const text = (at: number): string => fields.at(at) ?? '';
  const number = (at: number): number => decimalOf(text(at));
  const eastwardDeg = (at: number): number => number(at) * signOf(text(at + 1), 'E', 'W');
  /** Sentences older than NMEA 2.3 have no mode. */
  const isMeasured = (at: number): boolean => text(at) === '' || MEASURED_MODE.test(text(at));
  const motion = (speedAt: number, courseAt: number): Motion => ({
    speedMps: number(speedAt) * MPS_PER_KNOT,
    courseDeg: number(courseAt),
  });
  /** The standard has the status say V for any position that is not measured. */
  const basisOfStatus = (statusAt: number, modeAt: number): Basis | undefined => {
    if (!isMeasured(modeAt)) return basisOfMode(text(modeAt));
    return text(statusAt) === '' ? undefined : text(statusAt) === 'A' ? 'measured' : 'none';
  };
  const heading = (
    readingDeg: number,
    rank: keyof typeof HEADING_RANKS,
    correctionDeg?: number,
  ): Heading | Dropped => {
    const reference = rank === 'true' || rank === 'varied' ? 'true' : 'magnetic';
    const origin = { name: `${text(0)} ${rank}`, rank: HEADING_RANKS[rank] };
    return checkedHeading(readingDeg, reference, origin, correctionDeg);
  };
  const place = (timeAt: number, at: number, basis: Basis | undefined): PlaceSentence => ({
    kind: 'place',
    address: text(0),
    timeS: secondsOf(number(timeAt)),
    hasWholeSeconds: !text(timeAt).includes('.'),
    basis,
    resolutionM: M_PER_MINUTE / 10 ** (text(at).split('.').at(1)?.length ?? 0),
    fullFieldCount: Number(/^\d{4}\b/.test(text(at))) + Number(/^\d{5}\b/.test(text(at + 2))),
    latitudeDeg: degreesOf(text(at)) * signOf(text(at + 1), 'N', 'S'),
    longitudeDeg: degreesOf(text(at + 2)) * signOf(text(at + 3), 'E', 'W'),
  });

  switch (text(0).slice(2)) {
    case 'RMC':
      return { ...place(1, 3, basisOfStatus(2, 12)), motion: motion(7, 8) };
    case 'GGA': {
      const errorM = /^\d$/.test(text(6)) ? ERROR_M_BY_QUALITY[text(6)] : undefined;
      const other = /^\d$/.test(text(6)) ? (BASIS_BY_QUALITY[text(6)] ?? 'none') : undefined;
      return {
        ...place(1, 2, errorM === undefined ? other : 'measured'),
        accuracyM: number(8) * (errorM ?? NaN),
      };
    }
    case 'GLL':
      return place(5, 1, basisOfStatus(6, 7));
    case 'GNS':
      return place(1, 2, text(6) === '' ? undefined : basisOfMode(text(6)));
    case 'VTG':
      return text(2) === 'T' && isMeasured(9)
        ? { kind: 'motion', motion: motion(5, 1) }
        : { kind: 'other' };
    case 'GST':
      return { kind: 'accuracy', accuracyM: Math.hypot(number(6), number(7)) };
    case 'HDT':
      return heading(number(1), 'true');
    case 'THS':
      return heading(text(2) === 'A' ? number(1) : NaN, 'true');
    case 'HDM':
      return heading(number(1), 'magnetic');
    case 'HDG': {
      const deviationDeg = number(2) === 0 || text(2) === '' ? 0 : eastwardDeg(2);
      // A compass that was never told the variation sends it empty, or as zero.
      return number(4) === 0 || text(4) === ''
        ? heading(number(1), 'deviated', deviationDeg)
        : heading(number(1), 'varied', deviationDeg + eastwardDeg(4));
    }
    default:
      return { kind: 'other' };
  }
}

const decimalOf = (field: string): number => (/^\d+(\.\d*)?$/.test(field) ? Number(field) : NaN);

/** From hhmmss.ss. */
const secondsOf = (time: number): number =>
  3600 * Math.floor(time / 10_000) + 60 * (Math.floor(time / 100) % 100) + (time % 100);

const signOf = (letter: string, plus: string, minus: string): number =>
  letter === plus ? 1 : letter === minus ? -1 : NaN;

/** From dddmm.mmmm. */
function degreesOf(field: string): number {
  const parts = /^(\d{1,3})([0-5]\d(?:\.\d*)?)$/.exec(field);
  return parts ? Number(parts[1]) + Number(parts[2]) / 60 : NaN;
}
