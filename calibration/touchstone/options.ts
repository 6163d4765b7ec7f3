import { LINE_OHM } from '../../common/radio.js';
import { parseDecimal, quoted } from '../../common/text.js';
import { MAX_REFERENCE_OHM, MIN_REFERENCE_OHM } from './limits.js';
import { faultAt, type Line } from './lines.js';

/** What the line that starts with `#` says. */
export interface Options {
  readonly unitHz: number;
  readonly parameter: 'S' | 'Z' | 'Y';
  readonly format: 'MA' | 'DB' | 'RI';
  readonly referenceOhm: number;
}

export const DEFAULT_OPTIONS: Options = {
  unitHz: 1e9,
  parameter: 'S',
  format: 'MA',
  referenceOhm: LINE_OHM,
};

const WORDS = new Map<string, Partial<Options>>([
  ['HZ', { unitHz: 1 }],
  ['KHZ', { unitHz: 1e3 }],
  ['MHZ', { unitHz: 1e6 }],
  ['GHZ', { unitHz: 1e9 }],
  ['S', { parameter: 'S' }],
  ['Z', { parameter: 'Z' }],
  ['Y', { parameter: 'Y' }],
  ['MA', { format: 'MA' }],
  ['DB', { format: 'DB' }],
  ['RI', { format: 'RI' }],
]);

/** Reads the options in any order and case; those left out keep their defaults. */
export function parseOptions(line: Line): Options {
  const given: Partial<Options> = {};
  // R takes its value with it, so that "R 50", "R50" and "R = 50 ohm" are each one word.
  const words = /R(?![A-Z])[\s=]*([^\sΩ]*?)(?:\s*(?:OHMS?|Ω)|(?=\s|$))|\S+/giu;
  for (const [word, reference] of line.content.slice(1).matchAll(words)) {
    const option = WORDS.get(word.toUpperCase()) ?? otherOption(line, word, reference);
    if (contradicts(option, given)) {
      const cause = `the option ${quoted(word)} contradicts one before it.`;
      throw faultAt(line, 'OPTION', `${cause} Remove the wrong one.`);
    }
    Object.assign(given, option);
  }
  return { ...DEFAULT_OPTIONS, ...given };
}

export const contradicts = (a: Partial<Options>, b: Partial<Options>): boolean =>
  (Object.keys(a) as (keyof Options)[]).some((key) => key in b && a[key] !== b[key]);

function otherOption(line: Line, word: string, reference: string | undefined): Partial<Options> {
  if (reference !== undefined) return { referenceOhm: parseReferenceOhm(line, reference) };
  throw faultAt(
    line,
    'OPTION',
    `${quoted(word)} is not an option of a one-port file. Give Hz, kHz, MHz or GHz; S, Z or Y; ` +
      'MA, DB or RI; and R with the reference, as in "# MHz S RI R 50".',
  );
}

export function parseReferenceOhm(line: Line, text: string): number {
  const referenceOhm = parseDecimal(text);
  if (referenceOhm >= MIN_REFERENCE_OHM && referenceOhm <= MAX_REFERENCE_OHM) return referenceOhm;
  throw faultAt(
    line,
    'REFERENCE',
    `the reference impedance is ${text ? quoted(text) : 'missing'}. Give the one that the ` +
      `analyser was calibrated to, usually 50: one number from ${MIN_REFERENCE_OHM} to ` +
      `${MAX_REFERENCE_OHM} Ω.`,
  );
}
