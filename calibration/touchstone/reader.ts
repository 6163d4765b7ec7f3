import { RAD_PER_DEG } from '../../common/angles.js';
import {
  abs,
  add,
  complex,
  divide,
  ONE,
  polar,
  scale,
  subtract,
  type Complex,
} from '../../common/complex.js';
import { LINE_OHM, reflectionOf } from '../../common/radio.js';
import type { NamedText } from '../../common/text.js';
import { parseDocument, type Document } from './document.js';
import { MAX_FILE_FREQUENCY_MHZ, MAX_MAGNITUDE } from './limits.js';
import { faultAt } from './lines.js';
import type { Options } from './options.js';
import type { Row } from './rows.js';

export interface ReflectionPoint {
  readonly frequencyMhz: number;
  /** Against 50 Ω. */
  readonly s11: Complex;
}

/**
 * Reads a one-port file of Touchstone 1 or 2.
 * @returns at least one point, in rising frequency; those of one frequency keep the file's order
 */
export function readTouchstone(file: NamedText): ReflectionPoint[] {
  const document = parseDocument(file);
  return document.rows
    .map((row) => ({
      frequencyMhz: frequencyMhzOf(row, document.options),
      s11: s11Of(row, document),
    }))
    .sort((a, b) => a.frequencyMhz - b.frequencyMhz);
}

function frequencyMhzOf({ line, values: [frequency] }: Row, { unitHz }: Options): number {
  // Fifteen digits drop the product's rounding, so that 2.437 GHz and 2437 MHz are equal.
  const frequencyMhz = Number(((frequency * unitHz) / 1e6).toPrecision(15));
  if (frequencyMhz >= 0 && frequencyMhz <= MAX_FILE_FREQUENCY_MHZ) return frequencyMhz;
  throw faultAt(
    line,
    'FREQUENCY',
    `the frequency comes to ${frequencyMhz} MHz, outside 0 to ${MAX_FILE_FREQUENCY_MHZ}. ` +
      'Check the unit on the option line, as in "# Hz S RI R 50": with none, it is GHz.',
  );
}

function s11Of(row: Row, document: Document): Complex {
  const s11 = againstLine(valueOf(row, document.options), document);
  const magnitude = abs(s11);
  if (magnitude <= MAX_MAGNITUDE) return s11;
  const shown = Number.isFinite(magnitude) ? Number(magnitude.toPrecision(3)) : 'infinity';
  const { parameter, format } = document.options;
  throw faultAt(
    row.line,
    'MAGNITUDE',
    `|S11| comes to ${shown}, but a passive load gives at most 1. Check that the data really ` +
      `are "${parameter} ${format}", or calibrate the analyser and measure again.`,
  );
}

function valueOf({ line, values: [, first, second] }: Row, { format }: Options): Complex {
  if (format === 'RI') return complex(first, second);
  if (format === 'DB') return polar(10 ** (first / 20), second * RAD_PER_DEG);
  if (first >= 0) return polar(first, second * RAD_PER_DEG);
  throw faultAt(
    line,
    'MAGNITUDE',
    `the magnitude ${first} is negative. If the data are DB or RI, say so on the option line, ` +
      'as in "# MHz S DB R 50".',
  );
}

/** No form here passes through an infinite impedance, so an ideal open reads as 1. */
function againstLine(value: Complex, { version, options }: Document): Complex {
  const { parameter, referenceOhm } = options;
  // Version 1 holds Z/R and Y·R; version 2 holds ohms and siemens.
  const unitOhm = version === 1 ? referenceOhm : 1;
  switch (parameter) {
    case 'S': {
      // Γ = (S + ρ)/(1 + ρ·S), where ρ is the reflection of the file's reference on the line.
      const rho = (referenceOhm - LINE_OHM) / (referenceOhm + LINE_OHM);
      return divide(add(value, complex(rho)), add(ONE, scale(value, rho)));
    }
    case 'Z':
      return reflectionOf(scale(value, unitOhm));
    case 'Y': {
      // Γ = (1 − y)/(1 + y), where y = Y·Z₀.
      const y = scale(value, LINE_OHM / unitOhm);
      return divide(subtract(ONE, y), add(ONE, y));
    }
  }
}
