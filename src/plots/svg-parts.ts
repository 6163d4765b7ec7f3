import { roundTo } from '../../common/numbers.js';
import { printable } from '../../common/text.js';
import type { Point } from './figure.js';

export const escaped = (text: string): string =>
  printable(text).replace(/[&<>"'\ufffe\uffff]/g, (c) =>
    c > '\xff' ? '?' : `&#${c.charCodeAt(0)};`,
  );

export const pair = ([x, y]: Point): string => `${roundTo(x, 1)},${roundTo(y, 1)}`;

export const text = ([x, y]: Point, content: string, style = 'text-anchor="middle"'): string =>
  `<text x="${roundTo(x, 1)}" y="${roundTo(y + 4, 1)}" ${style}>${escaped(content)}</text>`;

export const line = (points: readonly Point[], style: string): string =>
  `<polyline points="${points.map(pair).join(' ')}" ${style}/>`;
