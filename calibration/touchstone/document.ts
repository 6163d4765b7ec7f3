import { InputError } from '../../common/errors.js';
import { parseDecimal, quoted, type NamedText } from '../../common/text.js';
import { MAX_POINTS } from './limits.js';
import { faultAt, linesOf, tooLarge, type Line } from './lines.js';
import {
  contradicts,
  DEFAULT_OPTIONS,
  parseOptions,
  parseReferenceOhm,
  type Options,
} from './options.js';
import { numbersOf, rowOf, SAVE_ONE_PORT, type Row } from './rows.js';

/** A file's contents, before any arithmetic. */
export interface Document {
  readonly version: 1 | 2;
  readonly options: Options;
  /** At least one. */
  readonly rows: readonly Row[];
}

export const parseDocument = (file: NamedText): Document => new Parser(file).parse();

/** `[Number of Ports] 1` has the key `numberofports` and the argument `1`. */
function keywordOf({ content }: Line): { key: string; argument: string } {
  const [whole, name] = /^\[([^\]]*)\]/.exec(content) ?? ['', ''];
  return {
    key: name.toLowerCase().replace(/[\s_-]/g, ''),
    argument: content.slice(whole.length).trim(),
  };
}

class Parser {
  readonly #lines: Generator<Line, void>;
  readonly #rows: Row[] = [];
  #version?: 1 | 2;
  #options?: Options;
  /** From `[Reference]`, which outranks the option line. */
  #referenceOhm?: number;
  #promised?: { readonly line: Line; readonly count: number };

  constructor(private readonly file: NamedText) {
    this.#lines = linesOf(file);
  }

  parse(): Document {
    for (let line = this.#next(); line; line = this.#next()) {
      if (line.content.startsWith('#')) this.#readOptions(line);
      else if (line.content.startsWith('[')) this.#readKeyword(line);
      else this.#readRow(line);
    }
    this.#checkCount();
    const options = this.#options ?? DEFAULT_OPTIONS;
    return {
      version: this.#version ?? 1,
      options: { ...options, referenceOhm: this.#referenceOhm ?? options.referenceOhm },
      rows: this.#rows,
    };
  }

  #next(): Line | undefined {
    const next = this.#lines.next();
    return next.done ? undefined : next.value;
  }

  #readOptions(line: Line): void {
    const options = parseOptions(line);
    const inForce = this.#options ?? (this.#rows.length > 0 ? DEFAULT_OPTIONS : options);
    // The standard ignores a later option line, which would misread two files joined together.
    if (contradicts(options, inForce)) {
      throw faultAt(
        line,
        'OPTION',
        'these options differ from those in force above. Keep one option line, before the data.',
      );
    }
    this.#options = options;
  }

  #readKeyword(line: Line): void {
    const { key, argument } = keywordOf(line);
    // Version 1 has no keywords.
    this.#version ??= 2;
    switch (key) {
      case 'version': {
        this.#readVersion(line, argument);
        return;
      }
      case 'numberofports':
        if (this.#count(line, argument) === 1) return;
        throw faultAt(line, 'PORTS', `the file does not have one port. ${SAVE_ONE_PORT}`);
      case 'numberoffrequencies':
        this.#promised = { line, count: this.#count(line, argument) };
        return;
      case 'reference': {
        const value = this.#valueOf(line, argument);
        this.#referenceOhm = parseReferenceOhm(value, value.content);
        return;
      }
      case 'matrixformat':
      case 'twoportdataorder':
        // Every layout of a 1 × 1 matrix is the same.
        return;
      case 'begininformation': {
        this.#skipInformation(line);
        return;
      }
      case 'networkdata':
        if (argument) this.#readRow({ ...line, content: argument });
        return;
      case 'end':
        this.#expectEnd();
        return;
      case 'numberofnoisefrequencies':
      case 'noisedata':
      case 'mixedmodeorder':
        throw faultAt(line, 'PORTS', `this keyword is for two ports or more. ${SAVE_ONE_PORT}`);
      default:
        throw faultAt(
          line,
          'KEYWORD',
          `${quoted(line.content)} is not a Touchstone keyword. Mend its spelling, or remove it.`,
        );
    }
  }

  /** A keyword's value stands beside it, or on the next line. */
  #valueOf(line: Line, argument: string): Line {
    const value = argument ? { ...line, content: argument } : this.#next();
    if (value && !/^[[#]/.test(value.content)) return value;
    throw faultAt(line, 'KEYWORD', `${quoted(line.content)} has no value. Add it.`);
  }

  #count(line: Line, argument: string): number {
    const value = this.#valueOf(line, argument);
    const count = parseDecimal(value.content);
    if (Number.isInteger(count) && count > 0) return count;
    const cause = `${quoted(value.content)} is not a count.`;
    throw faultAt(value, 'KEYWORD', `${cause} Give a whole number above 0.`);
  }

  #readVersion(line: Line, argument: string): void {
    const { content } = this.#valueOf(line, argument);
    const version = Math.floor(parseDecimal(content));
    if (version !== 1 && version !== 2) {
      const cause = `version ${quoted(content)} is unknown.`;
      throw faultAt(line, 'KEYWORD', `${cause} Save the file as Touchstone 1 or 2.`);
    }
    this.#version = version;
  }

  #skipInformation(start: Line): void {
    for (let line = this.#next(); line; line = this.#next()) {
      if (keywordOf(line).key === 'endinformation') return;
    }
    throw faultAt(start, 'KEYWORD', 'this block never ends. Add [End Information] after it.');
  }

  #expectEnd(): void {
    const line = this.#next();
    if (!line) return;
    throw faultAt(
      line,
      'KEYWORD',
      'this follows [End]. Remove it, or put it in a file of its own.',
    );
  }

  #readRow(line: Line): void {
    const numbers = numbersOf(line);
    // A spreadsheet's empty row is all separators.
    if (numbers.length === 0) return;
    // Version 2 lets a point run over several lines, but the next point starts on its own.
    while (this.#version === 2 && numbers.length < 3) {
      const next = this.#next();
      const more = next && !/^[[#]/.test(next.content) ? numbersOf(next) : undefined;
      if (!more || numbers.length + more.length > 3) break;
      numbers.push(...more);
    }
    if (this.#rows.length === MAX_POINTS) throw tooLarge(this.file.name, `${MAX_POINTS} points`);
    this.#rows.push(rowOf(line, numbers));
  }

  #checkCount(): void {
    const { length } = this.#rows;
    if (this.#promised && this.#promised.count !== length) {
      throw faultAt(
        this.#promised.line,
        'COUNT',
        `[Number of Frequencies] is ${this.#promised.count}, but the file has ${length}. ` +
          'Save the file again if it was cut short, or mend the number.',
      );
    }
    if (length === 0) {
      throw new InputError(
        'TOUCHSTONE_EMPTY',
        `${this.file.name} has no data. Save the sweep again as a one-port file (.s1p).`,
      );
    }
  }
}
