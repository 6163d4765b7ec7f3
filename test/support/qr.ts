import jsqr from 'jsqr';

const PIXELS = 4;
const PALETTE: Record<string, number> = { 16: 0, 231: 255 };

/** Draws printed text as a terminal of these colours would, and reads the QR code in the picture. */
export function scanTerminal(printed: string, theme: 'light' | 'dark') {
  const usual = theme === 'light' ? { ink: 0, paper: 255 } : { ink: 255, paper: 0 };
  const lines = ['', ...printed.split('\n'), ''];
  const [width, height] = [80 * PIXELS, 2 * lines.length * PIXELS];
  const picture = new Uint8ClampedArray(4 * width * height).fill(usual.paper);
  const paint = (x: number, y: number, shade: number) => {
    for (let row = y * PIXELS; row < (y + 1) * PIXELS; row++)
      picture.fill(shade, 4 * (row * width + x * PIXELS), 4 * (row * width + (x + 1) * PIXELS));
  };
  let { ink, paper } = usual;
  for (const [y, line] of lines.entries()) {
    let x = 0;
    for (const [n, part] of line.split('\x1b[').entries()) {
      const colours = n > 0 ? part.slice(0, part.indexOf('m') + 1) : '';
      if (colours === '0m') ({ ink, paper } = usual);
      ink = PALETTE[/38;5;(\d+)/.exec(colours)?.[1] ?? ''] ?? ink;
      paper = PALETTE[/48;5;(\d+)/.exec(colours)?.[1] ?? ''] ?? paper;
      for (const cell of part.slice(colours.length, colours.length + 80)) {
        paint(x, 2 * y, '▀█'.includes(cell) ? ink : paper);
        paint(x++, 2 * y + 1, '▄█'.includes(cell) ? ink : paper);
      }
    }
  }
  // Many a phone reads no code that is light on dark.
  const read = jsqr as unknown as typeof jsqr.default;
  return read(picture, width, height, { inversionAttempts: 'dontInvert' })?.data;
}
