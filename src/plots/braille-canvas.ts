import { indices } from '../../common/numbers.js';
import type { Point } from './figure.js';

const BLANK = 0x2800;
/** The bit of each of a cell's dots, by row and then column. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

/** A grid of Braille characters, two dots wide and four high each, which makes dots about square. */
export class BrailleCanvas {
  readonly #dots: Uint8Array;
  readonly #letters = new Map<number, string>();

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.#dots = new Uint8Array(columns * rows);
  }

  dot(point: Point): void {
    const [x, y] = point.map(Math.round);
    if (!(x >= 0 && x < 2 * this.columns && y >= 0 && y < 4 * this.rows)) return;
    this.#dots[(y >> 2) * this.columns + (x >> 1)] |= DOT_BITS[2 * (y & 3) + (x & 1)];
  }

  line(points: readonly Point[]): void {
    points.forEach(([x1, y1], i) => {
      const [x0, y0] = points[Math.max(i - 1, 0)];
      const steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1));
      for (let step = 1; step <= steps; step++) {
        this.dot([x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps]);
      }
    });
  }

  /** Centres text on a point, over any dots there. */
  write([x, y]: Point, text: string): void {
    const row = Math.min(Math.max(Math.round(y) >> 2, 0), this.rows - 1);
    const centred = Math.round(x / 2 - text.length / 2);
    const first = Math.min(Math.max(centred, 0), this.columns - text.length);
    for (let i = 0; i < text.length; i++)
      this.#letters.set(row * this.columns + first + i, text[i]);
  }

  get lines(): string[] {
    const cell = (at: number): string =>
      this.#letters.get(at) ?? (this.#dots[at] ? String.fromCharCode(BLANK + this.#dots[at]) : ' ');
    return indices(this.rows).map((row) =>
      indices(this.columns)
        .map((column) => cell(row * this.columns + column))
        .join(''),
    );
  }
}
