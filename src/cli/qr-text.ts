/** Black on white from the fixed part of the palette, which no terminal's theme changes. */
const BLACK_ON_WHITE = '\x1b[38;5;16;48;5;231m';
const RESET = '\x1b[0m';
/** The margin that the standard asks for. */
const QUIET_MODULES = 4;
/** By whether the upper and the lower half are dark. */
const CELLS = [' ', '▄', '▀', '█'];

/** A QR code for a terminal, two rows of modules to a line so that they are square. */
export async function qrLines(text: string): Promise<string[]> {
  const { encode } = await import('uqr');
  const { data } = encode(text, { ecc: 'M', border: QUIET_MODULES });
  return data.flatMap((upper, y) => {
    if (y % 2 === 1) return [];
    const lower = data.at(y + 1);
    const cells = upper.map((isDark, x) => CELLS[(isDark ? 2 : 0) + (lower?.[x] ? 1 : 0)]);
    return `${BLACK_ON_WHITE}${cells.join('')}${RESET}`;
  });
}
