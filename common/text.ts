import { InputError, messageOf } from './errors.js';

/** Text with the name that errors should call it by. */
export interface NamedText {
  readonly name: string;
  readonly text: string;
}

/** Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, and ends every line with a bare line feed. */
export function decodeText(bytes: Uint8Array, name: string): NamedText {
  const text = decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (run) => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length)));
  if (text.includes('\0') || text.startsWith('PK\x03\x04')) {
    throw new InputError(
      'NOT_TEXT',
      `${name} is not a text file. If it is a workbook, save it as CSV and try again.`,
    );
  }
  // DOS tools end a file with Ctrl-Z.
  return { name, text: text.endsWith('\x1a') ? text.slice(0, -1) : text };
}

function decode(bytes: Uint8Array): string {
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
    return new TextDecoder('windows-1252').decode(bytes);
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
export const printable = (text: string): string => text.replace(/[\p{Cc}\u202a-\u202e]/gu, '?');

/** A user's text for a message: printable, cut short, and in quotes. */
export function quoted(text: string, mark = '"', most = 40): string {
  return mark + printable(text.length > most ? `${text.slice(0, most)}…` : text) + mark;
}

/** Reads a decimal number with a point or a comma; NaN for anything else, an empty text included. */
export function parseDecimal(text: string): number {
  const plain = text.trim().replace(/[−–]/g, '-').replace(',', '.');
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function parseJson({ name, text }: NamedText): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position ? `, line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(
      'JSON_SYNTAX',
      `${name}${line}: not valid JSON (${printable(message)}). ` +
        'Look for a missing or extra comma, quote or bracket.',
    );
  }
}
