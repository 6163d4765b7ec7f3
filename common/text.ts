import { decodeWindows1252 } from './code-page.js';
import { InputError } from './errors.js';

/** Text with the name that errors should call it by. */
export interface NamedText {
  readonly name: string;
  readonly text: string;
  /** It was not Unicode, so its letters beyond ASCII are a guess. */
  readonly isCodePage?: boolean;
}

/** Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, and ends every line with a bare line feed. */
export function decodeText(bytes: Uint8Array, name: string): NamedText {
  const unicode = decodeUnicode(bytes);
  const text = (unicode ?? decodeWindows1252(bytes))
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (run) => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length)));
  if (text.includes('\0') || text.startsWith('PK\x03\x04')) {
    throw new InputError(
      'NOT_TEXT',
      `${name} is not a text file. If it is a workbook, save it as CSV and try again.`,
    );
  }
  // DOS tools end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return { name, text: body, ...(unicode === undefined && { isCodePage: true }) };
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (bytes.length % 4 === 0 && third === 0 && fourth === 0 && first === 0xff && second === 0xfe) {
    return decodeUtf32(bytes);
  }
  // With no byte-order mark, UTF-16 shows by the zero beside its first Latin letter.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeUtf32(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    text += String.fromCodePoint(Math.min(view.getUint32(at, true), 0x10ffff));
  }
  return text;
}

/** Text that cannot move a terminal's cursor or forge a line of output. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, '?');

/** A user's text for a message: printable, cut short, and in quotes. */
export function quoted(text: string, mark = '"', most = 40): string {
  return mark + printable(text.length > most ? `${text.slice(0, most)}…` : text) + mark;
}

/** Reads a decimal number with a point or a comma; NaN for anything else, an empty text included. */
export function parseDecimal(text: string): number {
  const plain = text
    .trim()
    .replace(/[−–]/g, '-')
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(',', '.');
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The number of the line on which this character stands, from 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (text[at] === '\n') line++;
  return line;
}
