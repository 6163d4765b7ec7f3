/** Cuts a stream into lines. Of one that is too long it keeps the end, for a parser to refuse. */
export class Lines {
  #pending = '';

  /** @param ending a global pattern for the last characters of a line */
  constructor(
    private readonly maxCharacters: number,
    private readonly ending: RegExp,
  ) {}

  /** @returns the lines that these bytes complete, trimmed; none is empty */
  push(bytes: Uint8Array): string[] {
    const text = this.#pending + Buffer.from(bytes).toString('latin1');
    const lines: string[] = [];
    let start = 0;
    for (const match of text.matchAll(this.ending)) {
      const end = match.index + match[0].length;
      lines.push(text.slice(start, end).slice(-this.maxCharacters).trim());
      start = end;
    }
    this.#pending = text.slice(start).slice(-this.maxCharacters);
    return lines.filter((line) => line !== '');
  }
}

/** Undefined for anything but JSON. */
export function jsonOf(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
