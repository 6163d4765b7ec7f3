import { isDeepStrictEqual } from 'node:util';
import type { Node } from 'jsonc-parser';
import { isObject } from './json.js';
import { parseLooseJson, type LooseJson, type Span } from './loose-json.js';
import { foldedName } from './respell.js';
import type { NamedText } from './text.js';

type Fields = Record<string, unknown>;

interface Edit extends Span {
  readonly content: string;
}

/**
 * Changes only the values that differ, so every comment and the rest of the layout stay.
 * jsonc-parser's own `modify` deletes the comments in and around whatever it replaces.
 * @param was what the file holds, in the same spelling as `now`
 */
export const patchedJson = (file: NamedText, was: unknown, now: unknown): string =>
  new Patch(file.text, parseLooseJson(file)).apply(was, now);

const endOf = ({ offset, length }: Node): number => offset + length;

/** In ASCII, which every encoding can hold. */
const spelt = (value: unknown): string =>
  JSON.stringify(value, null, 1)
    .replace(/\n */g, ' ')
    .replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

class Patch {
  readonly #edits: Edit[] = [];

  constructor(
    private readonly text: string,
    private readonly json: LooseJson,
  ) {}

  apply(was: unknown, now: unknown): string {
    this.#change(this.json.root, was, now);
    let [result, at] = ['', 0];
    for (const { start, end, content } of this.#edits.sort((a, b) => a.start - b.start)) {
      result += this.text.slice(at, start) + content;
      at = end;
    }
    return result + this.text.slice(at);
  }

  #change(node: Node, was: unknown, now: unknown): void {
    if (isDeepStrictEqual(was, now)) return;
    if (isObject(was) && isObject(now)) this.#changeFields(node, was, now);
    else if (Array.isArray(was) && Array.isArray(now) && was.length === now.length) {
      node.children?.forEach((child, i) => this.#change(child, was[i], now[i]));
    } else this.#replace(node.offset, endOf(node), spelt(now));
  }

  #changeFields(node: Node, was: Fields, now: Fields): void {
    const { children: properties = [] } = node;
    const keys = new Map(Object.keys(was).map((key) => [foldedName(key), key]));
    let lastKept: Node | undefined;
    for (const property of properties) {
      const { children: [name, value] = [] } = property;
      const written = String(name.value);
      const key = Object.hasOwn(was, written)
        ? written
        : (keys.get(foldedName(written)) ?? written);
      if (Object.hasOwn(now, key)) {
        this.#change(value, was[key], now[key]);
        lastKept = property;
      } else this.#remove(property);
    }
    const added = Object.keys(now)
      .filter((key) => !Object.hasOwn(was, key))
      .map((key) => `${spelt(key)}: ${spelt(now[key])}`);
    if (added.length === 0) return;
    if (lastKept && this.#afterComma(lastKept) === undefined) this.#insert(endOf(lastKept), ',');
    // After the last line's comment, which belongs to the setting beside it.
    const at = this.text.slice(0, endOf(node) - 1).trimEnd().length;
    const isTall = this.text.slice(at, endOf(node)).includes('\n');
    const gap = isTall ? `\n${this.#indentAt(endOf(node) - 1)}  ` : ' ';
    this.#insert(at, added.map((property) => gap + property).join(','));
  }

  #remove(property: Node): void {
    this.#replace(property.offset, this.#afterComma(property) ?? endOf(property), '');
  }

  #afterComma(node: Node): number | undefined {
    const comma = /\s*,/y;
    comma.lastIndex = endOf(node);
    return comma.test(this.json.plain) ? comma.lastIndex : undefined;
  }

  #insert(at: number, content: string): void {
    this.#edits.push({ start: at, end: at, content });
  }

  /** Comments inside what goes are kept, ahead of what comes. */
  #replace(start: number, end: number, content: string): void {
    const kept = this.json.comments
      .filter((comment) => comment.start >= start && comment.end <= end)
      .map((comment) => this.text.slice(comment.start, comment.end));
    const gap = kept.length > 0 ? `\n${this.#indentAt(start)}` : '';
    this.#edits.push({ start, end, content: [...kept, content].join(gap) });
  }

  #indentAt(offset: number): string {
    const line = this.text.slice(this.text.lastIndexOf('\n', offset) + 1, offset);
    return /^[ \t]{0,80}/.exec(line)?.[0] ?? '';
  }
}
